"""Finding `name = value` entries, and the headings and empty lines between them."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from perno.grader.reading.names import Names
from perno.grader.reading.pieces import AND, has, kinds, lines, split, trimmed, unflattened
from perno.grader.reading.spelling import compact, folded
from perno.grader.reading.tokens import WIDE, Token, Tokens, tokenise, unclear
from perno.grader.reading.words import FILLERS, HEADINGS, infinity, vocabulary
from perno.templates.text import _

_LONGEST_LABEL = 8
_UNBOUNDED = vocabulary("unbounded illimitato")
_CLOSING_WORDS = FILLERS | vocabulary(
    "optimal optimum stop end done basis solution ottimo ottima fine base soluzione and"
)


class Entry(NamedTuple):
    field: int
    label: Token
    value: Tokens
    after: Literal["nothing", "blank", "heading"]


class Labels:
    """The names of each field. Case and bars count only where two fields differ in no more."""

    def __init__(self, fields: Sequence[Sequence[str]]) -> None:
        self.count = len(fields)
        self.names = [names[0] for names in fields]
        self._tables: list[dict[str, set[int]]] = [{}, {}]
        for k, names in enumerate(fields):
            for name in names:
                for table, key in zip(self._tables, _keys(tokenise(name, "en")), strict=True):
                    table.setdefault(key, set()).add(k)

    def find(self, tokens: Tokens) -> int | None:
        for table, key in zip(self._tables, _keys(tokens), strict=True):
            if len(table.get(key, ())) == 1:
                return min(table[key])
        return None


def _keys(tokens: Tokens) -> tuple[str, str]:
    texts = [token.text for token in tokens if token.kind != "*"]
    exact, loose = "".join(map(compact, texts)), "".join(map(folded, texts))
    return exact.replace("_", ""), loose.replace("_", "")


def entries(tokens: Tokens, labels: Labels) -> list[Entry]:
    spans = _label_spans(tokens, labels)
    if not spans:
        return _table(tokens, labels)
    found = []
    before, after = _closing(tokens[: spans[0][1]], tokens[spans[0][1]], opening=True)
    if trimmed(before):
        raise Names(labels.names).unknown(trimmed(before)[0])
    for (field, start, end), following in zip(spans, [*spans[1:], None], strict=True):
        stop = following[1] if following else len(tokens)
        value, next_after = _closing(tokens[end:stop], tokens[stop] if following else None)
        found.append(Entry(field, tokens[start], value, after))
        after = next_after
    return found


def _label_spans(tokens: Tokens, labels: Labels) -> list[tuple[int, int, int]]:
    """Each field's index, where its label starts and where its value does."""
    spans: list[tuple[int, int, int]] = []
    for k, token in enumerate(tokens):
        if token.kind not in ("=", ":"):
            continue
        for start in range(max(k - _LONGEST_LABEL, spans[-1][2] if spans else 0), k):
            field = labels.find(tokens[start:k]) if _may_start(tokens, start) else None
            if field is not None:
                spans.append((field, start, k + 1))
                break
    return spans


def _may_start(tokens: Tokens, k: int) -> bool:
    """Not in the middle of a formula: the B of y = c B = (1, 2) starts no entry."""
    if tokens[k].kind == "*":
        return False
    if not k or tokens[k - 1].kind in ("\n", ";", ",", "|", "->") or tokens[k].gap >= WIDE:
        return True
    previous = tokens[k - 1]
    if previous.kind == ":":
        return k > 1 and (tokens[k - 2].kind == "number" or tokens[k - 2].word in HEADINGS)
    ended = previous.kind in ("number", ")", "]", "}", ".", "∞", "∅", "ᵀ")
    is_value = previous.kind == "name" and k > 1 and tokens[k - 2].kind in ("=", ":")
    is_word = is_value and (len(previous.text) > 1 and "_" not in previous.text)
    return tokens[k].gap > 0 and (ended or is_word or previous.word in AND)


def _closing(
    tokens: Tokens, following: Token | None, opening: bool = False
) -> tuple[Tokens, Literal["nothing", "blank", "heading"]]:
    """A value without the heading of the next step, and what parts it from the next entry."""
    for k in range(max(len(tokens) - 8, 0), len(tokens)):
        starts_line = not k or tokens[k - 1].kind == "\n" or tokens[k].gap >= WIDE
        said = " ".join(t.word for t in tokens[k:] if t.kind != "\n")
        stem = re.sub(r"\d+$", "", tokens[k].word)
        is_heading = stem in HEADINGS and re.fullmatch(r"\S+( [.#n°])*( \d+)?( [-:.)])*", said)
        is_number = starts_line and re.fullmatch(r"\d+ [):.]|\( \d+ \)", said)
        # The 4) that ends a matrix numbers no step.
        is_closed = kinds(tokens[:k]).count("(") == kinds(tokens[:k]).count(")")
        if is_heading or (is_number and is_closed and following and (k or opening)):
            return tokens[:k], "heading"
    end = len(tokens)
    while end > 1 and (tokens[end - 1].kind in ("|", "->") or tokens[end - 1].text in ("and", "e")):
        end -= 1
    is_blank = kinds(tokens[-2:]) == ["\n", "\n"]
    return tokens[:end], "blank" if is_blank else "nothing"


def without_remark(tokens: Tokens) -> Tokens:
    """Without a closing "optimal, stop"."""
    end = len(tokens)
    # λ = +inf, unbounded says the same thing twice.
    if end > 2 and infinity(trimmed(tokens[:-1])) and tokens[-1].word in _UNBOUNDED:
        return trimmed(tokens[:-1])
    marks = ("\n", ",", ";", ".", "!", "->", ":")
    while end and (tokens[end - 1].word in _CLOSING_WORDS or tokens[end - 1].kind in marks):
        end -= 1
    return tokens[:end] or tokens


def _table(tokens: Tokens, labels: Labels) -> list[Entry]:
    """The sheet's table typed as it stands: one row a line, with | between the fields."""
    order = list(range(labels.count))
    found = []
    for line in lines(unflattened(tokens)):
        if not has(line, "number", "name"):
            continue
        cells = split(line[line[0].kind == "|" :], "|", "&")
        cells = cells[:-1] if not cells[-1] else cells
        named = [labels.find(cell) for cell in cells]
        if None not in named:
            order = [field for field in named if field is not None]
        elif len(cells) > len(order) or (len(cells) == 1 and len(order) > 1):
            raise unclear(line, _("The values have no names."))
        else:
            found += [
                Entry(field, line[0], cell, "nothing" if k else "heading")
                for k, (field, cell) in enumerate(zip(order, cells, strict=False))
            ]
    if not found:
        raise unclear(tokens, _("A value is missing."))
    return found
