"""perno demo and perno init."""

from pathlib import Path
from typing import Annotated

import typer

import perno
from perno.cli.build import Engine
from perno.cli.console import Json, Language, say, say_json, warn


def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write.")] = Path(
        "perno-demo"
    ),
    engine: Engine = "auto",
    language: Language = "en",
    as_json: Json = False,
) -> None:
    """Build a sample exam and mark sample answers to it."""
    done = perno.demo(out, engine=engine, language=language)
    warn(done.built.warnings)
    suffix = ".tex" if engine == "none" else ".pdf"
    places = {
        "exam": (done.exam, "the exam file it started from"),
        "sheets": (done.built.folder / f"sheets{suffix}", "a different paper for each student"),
        "solutions": (done.built.folder / f"solutions{suffix}", "the worked keys"),
        "answers": (done.answers, "sample answers, some with slips"),
        "grades": (done.grades / "grades.csv", "their marks"),
        "review": (done.grades / "review.csv", "answers set aside for a person to read"),
        "feedback": (done.grades / "feedback", "what each student is told"),
    }
    if as_json:
        say_json({name: str(path) for name, (path, _about) in places.items()})
        return
    say(f"Built and marked an exam for {done.built.papers} sample students:")
    width = max(len(str(path)) for path, _about in places.values())
    for path, about in places.values():
        say(f"  {path!s:{width}}  {about}")
    say("To start your own, run `perno init`.")


def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write.")] = Path(),
    as_json: Json = False,
) -> None:
    """Write a commented exam.yaml and a roster to start from."""
    exam, roster = perno.init(folder)
    if as_json:
        say_json({"exam": str(exam), "roster": str(roster)})
        return
    paths = [f'"{path}"' if " " in str(path) else path for path in (exam, roster, folder / "exam")]
    say(f"Edit {exam}, put your class in {roster}, then run:")
    say("  perno build {} --roster {} --out {}".format(*paths))
