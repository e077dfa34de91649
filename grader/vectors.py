"""What judges share when many vectors are right, so that there is no one key to compare with."""

from collections.abc import Iterable

from perno.grader.answers.base import Typed
from perno.grader.part import Judgement, Marking, wrong
from perno.solver.model import Vector
from perno.templates.text import _

# Two decimals tell fractions apart up to about this denominator.
_LARGEST_DENOMINATOR = 12


def unrounded(given: Vector, marking: Marking, known: Iterable[Vector] = ()) -> Vector:
    """The known vector, or else the simple fractions, that these decimals are a rounding of."""
    simple = tuple(
        each.limit_denominator(_LARGEST_DENOMINATOR) if isinstance(each, Typed) else each
        for each in given
    )
    return next((each for each in (*known, simple) if marking.same(given, each)), given)


def one_entry_off(given: Vector, key: Vector, marking: Marking) -> Judgement | None:
    """A slip: the zeros in the right places, and all but one of the other entries right."""
    off = [k for k, pair in enumerate(zip(given, key, strict=True)) if not marking.same(*pair)]
    if len(off) != 1 or not (key[off[0]] and given[off[0]]) or sum(map(bool, key)) < 2:
        return None
    return wrong(_("Entry {k} is wrong.", k=off[0] + 1), None, 1 - marking.rubric.slip)
