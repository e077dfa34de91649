"""Zips, in memory and within limits. An entry's name is never used as a path."""

import io
import zipfile
import zlib
from collections.abc import Iterable

from perno.solver.errors import InputError, LimitError

MAX_ENTRIES = 50_000
MAX_UNPACKED = 500_000_000

# What zipfile raises for a damaged, encrypted or strangely compressed entry.
UNREADABLE = (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError)


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def open_zip(data: bytes, source: str, unpacked: int = MAX_UNPACKED) -> zipfile.ZipFile:
    """zipfile never gives more of an entry than its declared size, so these limits hold."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except UNREADABLE:
        raise InputError("the file is damaged or cut short; download it again", source) from None
    if len(archive.infolist()) > MAX_ENTRIES:
        raise LimitError(f"the zip has more than the limit of {MAX_ENTRIES:,} files", source)
    if sum(entry.file_size for entry in archive.infolist()) > unpacked:
        raise LimitError(f"it unpacks to more than the limit of {unpacked / 1e6:g} MB", source)
    return archive


def is_workbook(archive: zipfile.ZipFile) -> bool:
    return any(name.startswith(("xl/workbook.", "content.xml")) for name in archive.namelist())


def zip_bytes(entries: Iterable[tuple[str, bytes]], executable: Iterable[str] = ()) -> bytes:
    """The same entries give the same bytes, on every system."""
    data, scripts = io.BytesIO(), frozenset(executable)
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in entries:
            entry = zipfile.ZipInfo(name, (2000, 1, 1, 0, 0, 0))
            entry.create_system = 3
            entry.external_attr = (0o100755 if name in scripts else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return data.getvalue()
