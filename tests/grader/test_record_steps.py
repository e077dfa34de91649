"""The marking of records, on a method that has nothing to do with the kinds: Euclid's."""

from fractions import Fraction

import pytest

from perno.grader.answers.number import NumberAnswer
from perno.grader.answers.records import Field
from perno.grader.answers.step_values import MemberAnswer
from perno.grader.part import Marking
from perno.grader.record_fields import NOTHING, Expected
from perno.grader.record_steps import RecordRules, records_part
from perno.templates.text import phrase, plain


class Euclid(RecordRules):
    """Each step has the quotient, the remainder and, if that is not zero, a move that is 1."""

    start = (Fraction(200), Fraction(58))
    fields = (
        Field("q", NumberAnswer(), optional=True),
        Field("r", NumberAnswer(), optional=True),
        Field("go", MemberAnswer(), optional=True),
    )

    def expect(self, state, name, own):
        if name == "q":
            return Expected((Fraction(state[0] // state[1]),))
        if name == "r":
            return Expected((state[0] - own["q"] * state[1],))
        blame = lambda _go: ("wrong-way", phrase("No."))  # noqa: E731
        return Expected((1,), "move", blame=blame) if own["r"] else NOTHING

    def after(self, state, own):
        return state[1], own["r"]

    def finished(self, state):
        return not state[1]

    def unfinished(self, state):
        return phrase("Go on.")

    reminder = unfinished


PART = records_part(Euclid(), phrase("Steps."))
ONE, TWO, THREE, LAST = "q=3; r=26; go=1", "q=2; r=6; go=1", "q=4; r=2; go=1", "q=3; r=0"


def judged(*lines):
    return PART.judge(PART.answer.read("\n".join(lines), "en"), Marking())


@pytest.mark.parametrize(
    ("lines", "earned", "mistake"),
    [
        ((ONE, TWO, THREE, LAST), 1, None),
        ((ONE, ONE, TWO, THREE, LAST, LAST), 1, None),
        ((ONE, TWO, THREE), "3/4", "stopped-early"),
        ((ONE, THREE, LAST), "3/4", "skipped-step"),
        ((ONE, "q=9; r=9; go=1", THREE, LAST), "3/4", None),
        ((ONE, "q=9; r=9; go=1"), "1/4", None),
        ((ONE, "q=2; r=6; go=2", THREE, LAST), "3/4", "wrong-way"),
        ((ONE, "q=2; r=6", THREE, LAST), "7/8", None),
        ((ONE, TWO, THREE, LAST, ONE, TWO), "3/4", "past-optimum"),
        (("q=5; r=0",), 0, None),
        (("q=0; r=0", "q=0; r=0", "q=1; r=0"), 0, None),
    ],
)
def test_what_a_route_earns(lines, earned, mistake):
    judgement = judged(*lines)
    assert judgement.earned == Fraction(earned)
    assert next((each.mistake for each in judgement.findings if each.mistake), None) == mistake


def test_a_slip_costs_the_same_whether_it_is_carried_on_or_not():
    carried = judged(ONE, "q=2; r=8; go=1", "q=3; r=2; go=1", "q=4; r=0")
    dropped = judged(ONE, "q=2; r=8; go=1", THREE, LAST)
    assert carried.earned == dropped.earned == Fraction(7, 8)
    assert [each.cells for each in carried.findings] == [(), ((1, 2),), (), ()]
    assert carried.findings[-1].follow_through
    assert not dropped.findings[-1].follow_through


def test_a_slip_that_ends_the_work_early_does_not_finish_it():
    assert judged(ONE, "q=2; r=0").earned == Fraction(3, 8)


def test_hints_go_on_from_the_last_right_step():
    assert plain(PART.hints(PART.key[:1])[-1]) == "The next step is: q = 2; r = 6; go = 1."
