"""Levels that a student understands, made from whichever options a kind has."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import product
from typing import Any, cast

from perno.exercise_bank.shared.exercise import Exercise, draw_exercise
from perno.exercise_bank.shared.kind import Kind
from perno.exercise_bank.shared.options import OptionInfo, describe, parse_options
from perno.exercise_bank.shared.registry import kind_named
from perno.generator.friendly import Level
from perno.generator.rng import Rng
from perno.solver.errors import InputError
from perno.templates.nodes import Paragraph
from perno.templates.style import Style
from perno.templates.text import Inline, Text, _, joined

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
_NUMBERS: tuple[Level, ...] = ("friendly", "integer", "any")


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
    seen["numbers"] = next(filter(written.keeps, _NUMBERS))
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
    return _same_task(exercise, next(fitting, size), rng)


def _same_task(exercise: Exercise, chosen: Chosen, rng: Rng) -> Exercise:
    """A variant, such as what changes in a reoptimisation, shows only in the wording."""

    def draw(*tries: Chosen) -> Exercise:
        style, language = exercise.style, exercise.language
        return _first_drawn(exercise.kind_name, [*tries], rng, style, language, exercise)

    first, task = draw(chosen, {}), _wording(exercise)
    if _wording(first) == task:
        return first
    for name, info in _known(exercise.kind).items():
        for value in () if name in chosen else _variants(info):
            with suppress(InputError):
                if _wording(other := draw(chosen | {name: value})) == task:
                    return other
    return first


def _wording(exercise: Exercise) -> list[str]:
    def messages(text: Inline) -> list[str]:
        if not isinstance(text, Text):
            return []
        return [text.message] * text.translated + [
            m for v in text.values.values() for m in messages(v)
        ]

    said = [node.text for node in exercise.statement() if isinstance(node, Paragraph)]
    return messages(joined([*said, *(part.prompt for part in exercise.parts)]))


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
        given = [known[name] for name in (*_LENGTHS, *_SIZES) if name in known]
        # Two at most: more would be longer to do, not harder.
        for info in [info for info in given if info.default is not None][:2] or given[:1]:
            yield info.name, range(_usual(info) + 1, (info.high or 0) + 1)
    elif level == "mixed":
        for info in sorted(known.values(), key=lambda info: info.name != "outcome"):
            if info.name != "numbers":
                yield info.name, rng.shuffled(_variants(info))


def _variants(info: OptionInfo) -> tuple[object, ...]:
    return (False, True) if info.type is bool else info.choices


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
