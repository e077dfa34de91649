"""One exercise, whole: what was asked, in which notation and language."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from perno.exercise_bank.shared.kind import Kind
from perno.exercise_bank.shared.options import parse_options, suggestion
from perno.exercise_bank.shared.registry import kind_named
from perno.generator.rng import Rng
from perno.grader.marks import Marks, mark_parts, part_points
from perno.grader.part import Marking, Part
from perno.solver.errors import InputError, NotApplicable
from perno.solver.model import Exact, Model
from perno.templates.nodes import Node
from perno.templates.style import Style


@dataclass(frozen=True)
class Exercise:
    kind_name: str
    instance: Any
    style: Style = field(default_factory=Style)
    language: str = "en"

    def __reduce__(self) -> tuple[Any, ...]:
        # Parts hold closures; another process builds its own.
        return Exercise, (self.kind_name, self.instance, self.style, self.language)

    @property
    def kind(self) -> Kind[Any, Any]:
        return kind_named(self.kind_name)

    @property
    def model(self) -> Model | None:
        return self.kind.model(self.instance)

    @cached_property
    def parts(self) -> Sequence[Part[Any]]:
        return self.kind.parts(self.instance, self.style)

    def statement(self) -> Sequence[Node]:
        return self.kind.statement(self.instance, self.style)

    def solution(self) -> Sequence[Node]:
        return self.kind.solution(self.instance, self.style)

    def answers(self) -> dict[str, str]:
        """A full-marks answer to each part, as a student would type it."""
        return {part.name: part.answer.write(part.key, self.language) for part in self.parts}

    def mark(
        self,
        answers: Mapping[str, str],
        marking: Marking | None = None,
        points: Exact | None = None,
        weights: Mapping[str, Fraction] | None = None,
    ) -> Marks:
        worth = part_points(self.parts, points, weights)
        for name in (*answers, *(weights or ())):
            if name not in worth:
                raise InputError(f"there is no part '{name}'; {suggestion(name, list(worth))}")
        marking = marking or Marking()
        earlier = marking.facts
        taken = {fact.name: earlier[fact.name] for fact in self.kind.takes if fact.name in earlier}
        marks = mark_parts(self.parts, answers, self.language, replace(marking, facts=taken), worth)
        # The first result stands: a later exercise may be about a changed problem.
        return replace(marks, facts={**marks.facts, **earlier})


def draw_exercise(
    kind_name: str,
    options: Mapping[str, object],
    rng: Rng,
    style: Style | None = None,
    language: str = "en",
    problem: str | None = None,
) -> Exercise:
    """A fresh exercise, or with `problem` the instructor's own, which promises nothing."""
    kind, style = kind_named(kind_name), style or Style()
    if problem is None:
        instance = kind.draw(parse_options(kind.options, options), rng, style)
    else:
        chosen = parse_options(kind.options, {"numbers": "any", **options})
        instance = kind.from_text(problem, chosen, rng, style)
        if not kind.written(instance).keeps(chosen.numbers):
            raise NotApplicable(
                f"this problem does not keep the promise of numbers={chosen.numbers}; "
                "leave that option out"
            )
    return Exercise(kind_name, instance, style, language)
