"""Sentences with $LaTeX$ mathematics, put into a language only when they are shown.

    _("The ratio {ratio} wins, so ${x}$ leaves.", ratio=Fraction(3, 2), x=variable("x4"))

Only the project's own messages are searched for `$` and `{name}`. A `str` value is literal text
wherever it goes, which is what keeps a student's name or answer from becoming markup.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from perno.templates import tex
from perno.templates.plain import plain_math
from perno.templates.translations import translate


@dataclass(frozen=True)
class Math:
    """LaTeX mathematics written by the project, never by a user."""

    tex: str


@dataclass(frozen=True)
class Text:
    message: str
    values: Mapping[str, "Inline"] = field(default_factory=dict, hash=False)
    translated: bool = True
    # Whether `values` holds one version for each language, in place of a message.
    by_language: bool = False


Inline = Text | Math | str | int | Fraction
Span = Math | str

# The group after \bar, \text and their like is their argument, not a placeholder.
_PLACEHOLDER = re.compile(r"(\\(?:bar|hat|tilde|text|math[a-z]+|begin|end))?\{([a-z_]\w*)\}", re.I)


def _(message: str, /, **values: Inline) -> Text:
    """A message to translate. It must be a string literal, so that it can be extracted."""
    return Text(message, values)


def phrase(pattern: str, /, **values: Inline) -> Text:
    """Like `_`, for a pattern with no words to translate."""
    return Text(pattern, values, translated=False)


def in_languages(versions: Mapping[str, Inline]) -> Text:
    """Text that comes with its own translations. The first stands in for any that is missing."""
    return Text("", versions, translated=False, by_language=True)


def variable(name: str) -> Math:
    return Math(tex.name(name))


def joined(items: Iterable[Inline], separator: str = ", ") -> Text:
    values = {f"v{k}": item for k, item in enumerate(items)}
    return Text(separator.join(f"{{{key}}}" for key in values), values, translated=False)


def spans(inline: Inline, language: str) -> Iterator[Span]:
    """Literal text and mathematics, in order: all that a template has to print."""
    if isinstance(inline, str | Math):
        yield inline
    elif not isinstance(inline, Text):
        yield Math(tex.number(inline))
    elif inline.by_language:
        versions = inline.values
        yield from spans(versions.get(language, next(iter(versions.values()))), language)
    else:
        message = translate(inline.message, language) if inline.translated else inline.message
        for is_math, pieces in _parsed(message, tuple(inline.values)):
            if is_math:
                yield Math("".join(_in_math(pieces, inline.values, language)))
                continue
            for k, piece in enumerate(pieces):
                if piece:
                    yield from spans(inline.values[piece], language) if k % 2 else (piece,)


def plain(inline: Inline, language: str = "en") -> str:
    """For a terminal, JSON or a spreadsheet."""
    return "".join(
        plain_math(span.tex) if isinstance(span, Math) else span for span in spans(inline, language)
    )


@cache
def _parsed(message: str, keys: tuple[str, ...]) -> list[tuple[bool, list[str]]]:
    """Runs of prose and mathematics, each as literal, key, literal, key, ..."""
    runs = []
    for k, run in enumerate(message.split("$")):
        pieces, start = [], 0
        for match in _PLACEHOLDER.finditer(run):
            if not match[1] and match[2] in keys:
                pieces += [run[start : match.start()], match[2]]
                start = match.end()
        runs.append((k % 2 == 1, [*pieces, run[start:]]))
    return runs


def _in_math(pieces: list[str], values: Mapping[str, Inline], language: str) -> Iterator[str]:
    for k, piece in enumerate(pieces):
        if k % 2 == 0:
            yield piece
            continue
        inner = spans(values[piece], language)
        body = "".join(s.tex if isinstance(s, Math) else _literal(s) for s in inner)
        is_argument = pieces[k - 1].endswith(("_", "^", r"\frac")) or (k > 1 and not pieces[k - 1])
        yield f"{{{body}}}" if is_argument else body


def _literal(text: str) -> str:
    if re.fullmatch(r"[ ,;:()+=<>/\d-]*", text):
        return text
    return rf"\text{{{''.join(ch if ch.isalnum() or ch in ' ,.-' else '?' for ch in text)}}}"
