"""Linked exercises: one model carried through several kinds, friendly in all of them."""

from collections.abc import Mapping, Sequence

from perno.exercise_bank.shared.exercise import Exercise, draw_exercise
from perno.exercise_bank.shared.options import parse_options
from perno.exercise_bank.shared.registry import kind_named
from perno.generator.rng import Rng
from perno.solver.errors import InputError, NotApplicable
from perno.solver.model import Model
from perno.templates.style import Style

Request = tuple[str, Mapping[str, object]]

MODELS_TRIED = 200
# A follower draws things of its own, such as the point to test, so it gets several tries a model.
TRIES_EACH = 4


def draw_linked(
    requests: Sequence[Request],
    rng: Rng,
    style: Style,
    language: str,
    problem: str | None = None,
) -> tuple[Exercise, ...]:
    """The first request draws the model; the others take it, and its `numbers` unless they say."""
    (leader, options), *followers = requests
    inherited = {"numbers": options.get("numbers", "friendly" if problem is None else "any")}
    refusal = None
    for _attempt in range(MODELS_TRIED if problem is None else 1):
        first = draw_exercise(leader, options, rng, style, language, problem)
        if first.model is None:
            raise InputError(f"'{leader}' has no model for other exercises to be linked to")
        try:
            return first, *(
                _follow(first.model, name, {**inherited, **own}, rng, style, language)
                for name, own in followers
            )
        except NotApplicable as error:
            refusal = error
    raise InputError(f"these exercises cannot share one model: {refusal}")


def _follow(
    model: Model, name: str, options: Mapping[str, object], rng: Rng, style: Style, language: str
) -> Exercise:
    kind = kind_named(name)
    chosen = parse_options(kind.options, options)
    for _attempt in range(TRIES_EACH):
        instance = kind.from_model(model, chosen, rng, style)
        if kind.written(instance).keeps(chosen.numbers):
            return Exercise(name, instance, style, language)
    raise NotApplicable(f"its numbers are not {chosen.numbers} in '{name}'; set numbers=any there")
