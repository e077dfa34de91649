"""Long text in an exercise code, deflated against a phrasebook so that the code stays short.

The phrasebook is part of the code's format: lines may be added at its end, and never changed.
Each is a JSON string. Text that is nearly one of them takes a few bytes; any other is still
stored whole.
"""

import json
import zlib
from functools import cache, lru_cache
from pathlib import Path
from typing import NewType

Prose = NewType("Prose", str)

PHRASEBOOK = Path(__file__).with_name("phrasebook.jsonl")
MOST_BYTES = 40_000
_RAW = -15  # no header and no checksum: the code has its own


@cache
def _phrasebook() -> list[bytes]:
    return [json.loads(line).encode() for line in PHRASEBOOK.read_bytes().splitlines()]


@lru_cache(maxsize=256)
def deflated(text: str) -> tuple[int, bytes]:
    """The line of the phrasebook that helps most, and the bytes."""
    tries = []
    for line, phrases in enumerate(_phrasebook()):
        packer = zlib.compressobj(9, wbits=_RAW, zdict=phrases)
        tries.append((line, packer.compress(text.encode()) + packer.flush()))
    return min(tries, key=lambda each: len(each[1]))


def inflated(line: int, data: bytes) -> Prose:
    """Raises ValueError for bytes that are not such a text."""
    try:
        unpacker = zlib.decompressobj(_RAW, zdict=_phrasebook()[line])
        text = unpacker.decompress(data, MOST_BYTES + 1)
    except (IndexError, zlib.error) as error:
        raise ValueError("not deflated text") from error
    if not unpacker.eof or len(text) > MOST_BYTES:
        raise ValueError("too long, or cut short")
    return Prose(text.decode())
