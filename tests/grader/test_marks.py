from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from perno.grader.answers.number import NumberAnswer
from perno.grader.marks import mark_parts
from perno.grader.part import Finding, Judgement, Marking, Part
from perno.templates.text import phrase

LINES = st.lists(
    st.tuples(st.integers(1, 7), st.sampled_from([0, 1, 1, Fraction(1, 2), -1])),
    min_size=1,
    max_size=8,
)


@given(LINES, st.integers(100, 1000))
def test_lines_add_up_and_rounding_never_touches_one_that_is_all_right_or_all_wrong(lines, cents):
    total, points = sum(size for size, _won in lines), Fraction(cents, 100)
    findings = [
        Finding(phrase(""), won * Fraction(n, total), Fraction(n, total)) for n, won in lines
    ]
    judgement = Judgement(tuple(findings))
    part = Part("z", phrase(""), NumberAnswer(), 0, lambda _given, _marking: judgement)
    mark = mark_parts([part], {"z": "1"}, "en", Marking(), {"z": points}).parts["z"]
    assert 0 <= mark.score <= mark.max == points
    assert abs(mark.score - max(judgement.earned, 0) * points) <= Fraction(len(lines), 200)
    for line, (_size, won) in zip(mark.lines, lines, strict=False):
        assert won not in (0, 1) or line.score == won * line.max
