"""Levels that a student understands, made from whichever options a kind has."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any, cast, get_args

from perno.exercise_bank.shared.exercise import Exercise, draw_exercise
from perno.exercise_bank.shared.kind import Kind
from perno.exercise_bank.shared.options import OptionInfo, describe, parse_options
from perno.exercise_bank.shared.registry import kind_named
from perno.generator.friendly import Level
from perno.generator.rng import Rng
from perno.solver.errors import InputError
from perno.templates.style import Style
from perno.templates.text import _

Chosen = dict[str, object]

LEVELS = {
    "easy": (_("Warm-up"), _("Smaller, in whole numbers where it can be")),
    "standard": (_("Standard"), _("The size of an exam question")),
    "hard": (_("Harder"), _("Larger, with more steps")),
    "mixed": (_("Surprise"), _("Special cases and variants too")),
}
# The options that make a problem larger, and those that make its solution longer.
_SIZES = ("variables", "constraints", "size", "nodes", "covers")
_LENGTHS = ("pivots", "cuts")


def options_in(query: Mapping[str, str], kind_name: str) -> dict[str, str]:
    """A lecturer's link may set any option of the kind, over those of the level."""
    return {name: query[name] for name in _known(kind_named(kind_name)) if name in query}


def draw_at(
    kind_name: str,
    level: str,
    fixed: Mapping[str, str],
    rng: Rng,
    style: Style,
    language: str,
    unlike: Exercise | None = None,
) -> Exercise:
    kind = kind_named(kind_name)
    steps: list[Chosen] = [dict(fixed)]
    parse_options(kind.options, fixed)
    for name, values in _wishes(kind, level, rng):
        wished = ({**steps[-1], name: value} for value in values if name not in fixed)
        steps += next(([chosen] for chosen in wished if _possible(kind, chosen)), [])
    # A failed draw is slow, so a level gives way quickly: to its first wish, then to none.
    tries = [steps[-1], *steps[1:-1][:1], *steps[:-1][:1]]
    return _first_drawn(kind_name, tries, rng, style, language, unlike)


def draw_like(exercise: Exercise, rng: Rng) -> Exercise:
    """For an exercise that came with no options, as a printed one does: they are read off it."""
    kind, instance, known = exercise.kind, exercise.instance, _known(exercise.kind)
    written = kind.written(instance)
    seen: Chosen = {name: getattr(instance, name, None) for name in known}
    seen["numbers"] = next(level for level in get_args(Level) if written.keeps(level))
    if model := exercise.model:
        seen |= {"variables": model.n, "constraints": model.m, "sense": model.sense}
    size: Chosen = {}
    for name, value in seen.items():
        is_option = name in known and (known[name].choices or known[name].type is not str)
        if is_option and value is not None and _possible(kind, {**size, name: value}):
            size[name] = value
    unseen = [known[n] for n in (*_SIZES, *_LENGTHS, "outcome") if n in known and n not in size]
    guesses = (
        size | {info.name: value for info, value in zip(unseen, values, strict=True)}
        for values in product(*map(_values, unseen))
    )
    fitting = (
        chosen
        for chosen in guesses
        if _possible(kind, chosen) and kind.as_asked(instance, parse_options(kind.options, chosen))
    )
    tries = [next(fitting, size), {}]
    return _first_drawn(kind.name, tries, rng, exercise.style, exercise.language, exercise)


def _first_drawn(
    name: str, tries: list[Chosen], rng: Rng, style: Style, language: str, unlike: Exercise | None
) -> Exercise:
    def draw(chosen: Chosen) -> Exercise:
        drawn = draw_exercise(name, chosen, rng, style, language)
        return draw_exercise(name, chosen, rng, style, language) if drawn == unlike else drawn

    for chosen in tries[:-1]:
        with suppress(InputError):
            return draw(chosen)
    return draw(tries[-1])


def _wishes(kind: Kind[Any, Any], level: str, rng: Rng) -> Iterator[tuple[str, Iterable[object]]]:
    """Each option that the level would change, with its values in order of preference."""
    known = _known(kind)
    if level == "easy":
        for info in (known[name] for name in _SIZES if name in known):
            yield info.name, range(_usual(info) - 1, (info.low or 0) - 1, -1)
        yield "numbers", ["integer"]
    elif level == "hard":
        for info in (known[name] for name in (*_LENGTHS, *_SIZES) if name in known):
            yield info.name, range(_usual(info) + 1, (info.high or 0) + 1)
    elif level == "mixed":
        for info in sorted(known.values(), key=lambda info: info.name != "outcome"):
            if info.name != "numbers" and (info.choices or info.type is bool):
                yield info.name, rng.shuffled(info.choices or (False, True))


def _usual(info: OptionInfo) -> int:
    return info.default if isinstance(info.default, int) else (info.low or 0) + 1


def _values(info: OptionInfo) -> list[object]:
    return [info.default, *(info.choices or range(info.low or 0, (info.high or 0) + 1))]


def _known(kind: Kind[Any, Any]) -> dict[str, OptionInfo]:
    return describe(cast(type, kind.options))


def _possible(kind: Kind[Any, Any], chosen: Chosen) -> bool:
    try:
        return not kind.impossible(parse_options(kind.options, chosen))
    except InputError:
        return False
