"""A number, or the word that stands for an optimal value that does not exist."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from perno.grader.answers.reader import Reader
from perno.grader.reading import words
from perno.grader.reading.numbers import number, written
from perno.grader.reading.pieces import (
    decimal_commas,
    has,
    is_group,
    is_label,
    split,
    trimmed,
    unlabelled,
)
from perno.grader.reading.tokens import Tokens, unclear
from perno.templates.text import Text, _, plain

Value = Fraction | Literal["+inf", "-inf", "unbounded", "infeasible"]

_AROUND = words.FILLERS | words.vocabulary(
    "optimal optimum ottimo ottima vale equals z w max min about circa euro euros eur dollars"
)


def outcome_word(outcome: str, language: str) -> str:
    said = {"unbounded": _("unbounded"), "infeasible": _("infeasible"), "none": _("none")}
    return plain(said.get(outcome, outcome), language)


@dataclass(frozen=True)
class NumberAnswer(Reader[Value]):
    def parse(self, tokens: Tokens, language: str) -> Value:
        outcome = words.outcome(tokens)
        if outcome == "none":
            raise unclear(tokens, _("This does not say why there is no value."))
        if outcome:
            return outcome
        tokens = _without_point(words.without_aside(tokens))
        label, *limit = split(tokens, "->")
        value = limit[0] if len(limit) == 1 and is_label(label) else unlabelled(tokens)
        value = _without_words(trimmed(value)) or tokens
        return words.infinity(value) or number(decimal_commas(value, language))

    def write(self, value: Value, language: str) -> str:
        return outcome_word(value, language) if isinstance(value, str) else written(value)

    def how(self) -> Text:
        return _(
            "Type a number, such as -7/3 or -2.33; where there is none, unbounded or infeasible."
        )


def _without_point(tokens: Tokens) -> Tokens:
    """The value in "36 at (2, 6)" and "z = 36, x = (2, 6)"."""
    for k, token in enumerate(tokens[1:40], 1):
        if token.word in ("at", "in", "for", "per", "with", "con") or token.text == "x":
            where = unlabelled(tokens[k + (token.text != "x") :])
            if is_group(where) and has(where, ",", ";") and has(tokens[:k], "number"):
                return trimmed(tokens[:k])
    return tokens


def _without_words(tokens: Tokens) -> Tokens:
    """The number in "the optimal value is 36 euro"."""
    start = next((k for k, token in enumerate(tokens) if token.word not in _AROUND), len(tokens))
    if start and start < len(tokens) and not tokens[start].gap:
        return tokens
    has_unit = bool(tokens) and tokens[-1].word in ("euro", "euros", "eur", "dollars")
    return tokens[start : len(tokens) - has_unit]
