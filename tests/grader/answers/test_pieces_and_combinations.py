from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from perno.grader.answers.base import Unclear
from perno.grader.answers.combination import CombinationAnswer, SparseVectorAnswer
from perno.grader.answers.piecewise import LineAnswer, PiecesAnswer
from perno.solver.interval import Interval
from perno.solver.parametric import Line, Piece

number = st.fractions(-20, 20, max_denominator=7)
line = st.builds(Line, number, number)
interval = st.tuples(st.none() | number, st.none() | number).map(
    lambda ends: Interval(*(ends if None in ends else sorted(ends)))
)
piece = st.builds(Piece, interval, line | st.sampled_from(["unbounded", "infeasible"]))
term = st.tuples(number, st.tuples(number, number))
VALUES = {
    LineAnswer(): line,
    PiecesAnswer(): st.lists(piece, min_size=1, max_size=4).map(tuple),
    CombinationAnswer(2): st.lists(term, min_size=1, max_size=4).map(tuple),
    SparseVectorAnswer(("y1", "y2", "y3"), True): st.lists(number, max_size=3).map(tuple),
}
WORDS = [*"()[]{}+-*/=:;,|< \nλtz01", "y1", "for", "se", "in", "inf", "2.5", "unbounded", "   "]
quick = settings(max_examples=150, deadline=None, derandomize=True)


@pytest.mark.parametrize("answer", VALUES)
@quick
@given(data=st.data(), language=st.sampled_from(["en", "it"]))
def test_what_is_written_reads_back(answer, data, language):
    value = data.draw(VALUES[answer])
    assert answer.read(answer.write(value, language), language) == value


@pytest.mark.parametrize("answer", VALUES)
@quick
@given(text=st.lists(st.sampled_from(WORDS), min_size=1, max_size=14).map("".join) | st.text())
def test_any_text_is_read_or_unclear(answer, text):
    with suppress(Unclear):
        assert answer.write(answer.read(text, "it"), "en")


def test_an_infinite_value_depends_on_the_sense():
    beyond = Interval(Fraction(3), None, low_open=True)
    assert PiecesAnswer("z", "min").read("t > 3: -inf", "en") == (Piece(beyond, "unbounded"),)
    assert PiecesAnswer("z", "max").read("t > 3: -inf", "en") == (Piece(beyond, "infeasible"),)
