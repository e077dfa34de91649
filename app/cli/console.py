"""What the commands share: their common flags, and a terminal that any text is safe to reach."""

import codecs
import io
import json
import re
import sys
import unicodedata
from collections.abc import Iterable
from typing import Annotated

import typer

from perno.solver.errors import InputError, LimitError

Json = Annotated[bool, typer.Option("--json", help="Print one JSON object a line.")]
StyleName = Annotated[
    str,
    typer.Option(
        "--style", metavar="STYLE", help="tableau, dictionary, min-tableau, rows or a YAML file."
    ),
]
Language = Annotated[str, typer.Option("--language", metavar="LANG", help="en or it.")]

MAX_TEXT_BYTES = 1_000_000

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_IN_ASCII = {
    "≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "–": "-", "—": "-", "·": "*", "×": "x", "→": "->",
    "←": "<-", "⇒": "=>", "∞": "inf", "∈": "in", "∅": "{}", "…": "...", "•": "*", "’": "'",
    "⁻": "^-", "ᵀ": "^T", "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "\u0304": "~",
}  # fmt: skip


def say(text: str = "", err: bool = False, end: str = "\n") -> None:
    stream = sys.stderr if err else sys.stdout
    print(_CONTROL.sub("?", text), end=end, file=stream, flush=True)


def say_json(data: object) -> None:
    say(json.dumps(data))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}", err=True)


def complain(error: InputError) -> None:
    say(f"error: {error}", err=True)


def shown(file: str) -> str:
    return "standard input" if file == "-" else file


def read_input(file: str) -> str:
    """The text of a file, or for `-` of standard input."""
    from perno.lms.decoding import decode, read_text

    if file != "-":
        return read_text(file, MAX_TEXT_BYTES)
    data = sys.stdin.buffer.read(MAX_TEXT_BYTES + 1) if sys.stdin else b""
    if len(data) > MAX_TEXT_BYTES:
        raise LimitError(f"this is over the limit of {MAX_TEXT_BYTES:,} bytes", shown(file))
    return decode(data, shown(file))


def tolerate_any_encoding() -> None:
    codecs.register_error("perno-ascii", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="perno-ascii")
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="replace")


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end


def _in_ascii(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        word = name.split()[-1].replace("LAMDA", "LAMBDA")
        return word.lower() if letter.islower() else word.title()
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _IN_ASCII.get(letter) or bare or "?"
