"""perno check."""

from dataclasses import asdict
from fractions import Fraction
from typing import Annotated

import typer

import perno
from perno.cli.console import Json, read_input, say, say_json, shown


def check(
    code: Annotated[str, typer.Argument(metavar="CODE", help="The exercise's code, or its link.")],
    file: Annotated[
        str | None,
        typer.Argument(metavar="[ANSWERS.yaml]", help="`part: answer` lines; - is standard input."),
    ] = None,
    language: Annotated[
        str | None, typer.Option(metavar="LANG", help="en or it; by default the exercise's.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Mark answers to an exercise. With no file, ask for them."""
    from perno.api.exercises import opened
    from perno.cli.answerfile import read_answers
    from perno.cli.dialogue import Dialogue, report

    exercise = opened(code, language)
    if file is None:
        result = Dialogue(exercise, err=as_json).run()
    else:
        answers = read_answers(read_input(file), shown(file), [p.name for p in exercise.parts])
        result = perno.check(code, answers, language=language)
    if as_json:
        say_json(asdict(result, dict_factory=_with_numbers))
    elif file is not None:
        say(report(result, exercise.language))


def _with_numbers(pairs: list[tuple[str, object]]) -> dict[str, object]:
    return {key: _number(value) if isinstance(value, Fraction) else value for key, value in pairs}


def _number(score: Fraction) -> int | float:
    return int(score) if score.denominator == 1 else float(score)
