"""Linked exercises: one model carried through several kinds, friendly in all of them.

They are on one sheet, so none may print what another asks for: see `Kind.asks` and `Kind.shows`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from perno.exercise_bank.shared.exercise import Exercise, draw_exercise
from perno.exercise_bank.shared.kind import Subject
from perno.exercise_bank.shared.options import parse_options
from perno.exercise_bank.shared.registry import kind_named
from perno.generator.rng import Rng
from perno.solver.errors import InputError, NotApplicable
from perno.templates.style import Style

Request = tuple[str, Mapping[str, object]]

MODELS_TRIED = 200
# A follower draws things of its own, such as the point to test, so it gets several tries a model.
TRIES_EACH = 4
_SUBJECTS: dict[Subject, str] = {
    "optimum": "the optimum",
    "dual": "the dual",
    "prices": "the dual optimum",
    "relaxation": "the optimum of the relaxation",
}


def draw_linked(
    requests: Sequence[Request],
    rng: Rng,
    style: Style,
    language: str,
    problem: str | None = None,
) -> tuple[Exercise, ...]:
    """The first request draws the model; the others take it, and its `numbers` unless they say."""
    leader, options = requests[0]
    inherited = {"numbers": options.get("numbers", "friendly" if problem is None else "any")}
    requests = [(name, {**inherited, **own}) for name, own in requests]
    if hidden := [name for name, _own in requests if kind_named(name).asks_for_model]:
        raise InputError(
            f"the others would print the model that '{hidden[0]}' asks for; "
            "take it out of the linked exercises"
        )
    refusal = None
    for _attempt in range(MODELS_TRIED if problem is None else 1):
        first = draw_exercise(leader, options, rng, style, language, problem)
        if first.model is None:
            raise InputError(f"'{leader}' has no model for other exercises to be linked to")
        try:
            return _chain(first, requests, rng)
        except NotApplicable as error:
            refusal = error
    raise InputError(f"these exercises cannot share one model: {refusal}")


def _chain(first: Exercise, requests: Sequence[Request], rng: Rng) -> tuple[Exercise, ...]:
    chain, asks = [first], [_asks(first)]
    for request in requests[1:]:
        chain.append(_follow(first, request, rng, frozenset().union(*asks)))
        asks.append(_asks(chain[-1]))
    # An exercise may also give away one that comes after it.
    for k, request in enumerate(requests):
        asked = frozenset[Subject]().union(*asks[:k], *asks[k + 1 :])
        if _shows(chain[k]) & asked:
            chain[k] = _follow(first, request, rng, asked)
        if given := sorted(_shows(chain[k]) & asked):
            other = next(requests[j][0] for j, own in enumerate(asks) if j != k and given[0] in own)
            raise InputError(
                f"'{request[0]}' would print {_SUBJECTS[given[0]]}, which '{other}' asks for; "
                "take one of the two out of the linked exercises"
            )
    return tuple(chain)


def _asks(exercise: Exercise) -> frozenset[Subject]:
    return exercise.kind.asks(exercise.instance, exercise.style)


def _shows(exercise: Exercise) -> frozenset[Subject]:
    return exercise.kind.shows(exercise.instance)


def _follow(first: Exercise, request: Request, rng: Rng, asked: frozenset[Subject]) -> Exercise:
    name, kind = request[0], kind_named(request[0])
    chosen = parse_options(kind.options, request[1])
    assert first.model is not None
    for _attempt in range(TRIES_EACH):
        try:
            instance = kind.following(first.model, chosen, rng, first.style, asked)
            if kind.written(instance).keeps(chosen.numbers):
                return replace(first, kind_name=name, instance=instance)
        except NotApplicable as error:
            raise NotApplicable(f"in '{name}', {error.cause}") from error
    raise NotApplicable(f"its numbers are not {chosen.numbers} in '{name}'; set numbers=any there")
