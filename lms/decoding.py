"""From a file's bytes to its text, however it was saved."""

import codecs
import re
from pathlib import Path

from perno.solver.errors import InputError, LimitError

MAX_BYTES = 100_000_000

# UTF-32 comes first: its little-endian mark begins like that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path | str, limit: int = MAX_BYTES) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file; check the path", str(path)) from None
    except OSError as error:
        cause = "it is a folder" if Path(path).is_dir() else error.strerror
        raise InputError(f"cannot read this file: {cause}", str(path)) from None
    if len(data) > limit:
        raise LimitError(f"the file is larger than the limit of {limit / 1e6:g} MB", str(path))
    return data


def read_text(path: Path | str, limit: int = MAX_BYTES) -> str:
    """The file's text, with no byte-order mark and `\\n` for every newline."""
    return decode(read_bytes(path, limit), str(path))


def decode(data: bytes, source: str) -> str:
    try:
        text = data.decode(_wide_encoding(data) or "utf-8", "perno-windows-1252")
    except UnicodeDecodeError:
        raise InputError("the file is cut short or is not text; save it as UTF-8", source) from None
    text = text.rstrip("\0\x1a")
    # A stray control character spoils one answer at most; many mean a picture or a document.
    controls = len(re.findall("[\0-\x08\x0e-\x1a]", text[:2000]))
    if text.startswith("%PDF-") or controls > max(2, len(text[:2000]) // 100):
        raise InputError("this is not a text file; save it as plain text in UTF-8", source)
    return re.sub(r"\r\r\n|\r\n?", "\n", text.lstrip("\ufeff")).replace("\0", "\ufffd")


def is_unicode(data: bytes) -> bool:
    """If not, `decode` takes the file for Windows-1252, which it cannot be sure of."""
    return bool(_wide_encoding(data)) or data.decode("utf-8", "ignore").encode() == data


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Mostly Latin text in UTF-16 has a zero in every other byte.
    even, odd = data[:4000:2], data[1:4000:2]
    if 2 * odd.count(0) > len(odd) and 10 * even.count(0) < len(even):
        return "utf-16-le"
    if 2 * even.count(0) > len(even) and 10 * odd.count(0) < len(odd):
        return "utf-16-be"
    return None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Read bytes that are not UTF-8 one by one, so that a file pasted from both kinds works."""
    if not isinstance(error, UnicodeDecodeError) or error.encoding != "utf-8":
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("perno-windows-1252", _as_windows_1252)
