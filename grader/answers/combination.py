"""A sum of vectors with their weights; and multipliers, of which the zeros may be left out."""

from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from perno.grader.answers.reader import Reader
from perno.grader.answers.vector import VectorAnswer, written_point
from perno.grader.reading import words
from perno.grader.reading.linear import constant
from perno.grader.reading.numbers import numbers, written
from perno.grader.reading.pieces import (
    CLOSING,
    SIGNS,
    check_steps,
    cut,
    decimal_commas,
    first_reading,
    has,
    is_group,
    split,
    unlabelled,
    without,
)
from perno.grader.reading.tokens import Tokens, tokenise, unclear
from perno.solver.model import ONE, Vector
from perno.templates.text import Text, _

Term = tuple[Fraction, Vector]


@dataclass(frozen=True)
class CombinationAnswer(Reader[tuple[Term, ...]]):
    size: int

    def parse(self, tokens: Tokens, language: str) -> tuple[Term, ...]:
        # The point itself may stand on either side of an equals sign.
        body = max(split(without(unlabelled(tokens), "\n", "ᵀ"), "="), key=len)
        terms = cut(body, lambda previous, t: t.kind in SIGNS and previous.kind not in SIGNS)
        if not terms:
            raise unclear(tokens, _("A value is missing."))
        check_steps(len(terms), tokens)
        return tuple(self._term(term[term[0].kind == "+" :] or term, language) for term in terms)

    def _term(self, term: Tokens, language: str) -> Term:
        *before, last = cut(term, lambda p, t: t.kind in CLOSING or p.kind in CLOSING.values())
        if not is_group(last):
            raise unclear(term, _("Each term is a weight and then a vector in brackets."))
        weight = [token for piece in before for token in piece]
        weight = weight[:-1] if weight and weight[-1].kind == "*" else weight
        vector = numbers(last, [self.size], language)
        if not weight or (len(weight) == 1 and weight[0].kind == "-"):
            return -ONE if weight else ONE, vector
        return constant(decimal_commas(weight, language)), vector

    def write(self, value: tuple[Term, ...], language: str) -> str:
        return " + ".join(f"{written(weight)} {written_point(each)}" for weight, each in value)

    def how(self) -> Text:
        ones = ", ".join("7" * self.size)
        example = f"2/7 ({ones}) + 5/7 ({ones.replace('7', '9')})"
        return _("Type a sum of weights times vectors, such as {example}.", example=example)


@dataclass(frozen=True)
class SparseVectorAnswer(Reader[Vector]):
    """A name left out is 0; a list of values may be `shorter`; "none" is the empty vector."""

    names: tuple[str, ...]
    shorter: bool = False

    def parse(self, tokens: Tokens, language: str) -> Vector:
        if words.is_empty(tokens):
            return ()
        whole = VectorAnswer(self.names)
        readings = [partial(whole.parse, tokens, language)]
        if has(tokens, "="):
            padded = [*tokens, *tokenise(" ; others = 0", "en")]
            readings.append(partial(whole.parse, padded, language))
        sizes = range(len(self.names) - 1, 0, -1) if self.shorter else ()
        readings += [partial(numbers, tokens, [size], language) for size in sizes]
        return first_reading(readings)

    def write(self, value: Vector, language: str) -> str:
        return written_point(value) if value else "none"

    def how(self) -> Text:
        return VectorAnswer(self.names).how()
