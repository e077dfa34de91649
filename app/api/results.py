"""The marks of one exercise, with their feedback as plain text."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from perno.grader.marks import MarkLine, Marks, PartMark, Verdict
from perno.templates.text import plain


@dataclass(frozen=True, kw_only=True)
class FeedbackLine:
    """`step` and the (row, column) of `cells` count from 1, in the student's own layout."""

    score: Fraction
    max: Fraction
    text: str
    step: int | None
    cells: tuple[tuple[int, int], ...]


@dataclass(frozen=True, kw_only=True)
class PartResult:
    verdict: Verdict
    score: Fraction
    max: Fraction
    read_as: str | None
    feedback: str
    mistake: str | None
    lines: tuple[FeedbackLine, ...]


@dataclass(frozen=True, kw_only=True)
class Result:
    score: Fraction
    max: Fraction
    parts: Mapping[str, PartResult]


def result_of(marks: Marks, language: str) -> Result:
    parts = {name: _part(mark, language) for name, mark in marks.parts.items()}
    return Result(score=marks.score, max=marks.max, parts=parts)


def _part(mark: PartMark, language: str) -> PartResult:
    lines = tuple(_line(line, language) for line in mark.lines)
    return PartResult(
        verdict=mark.verdict,
        score=mark.score,
        max=mark.max,
        read_as=mark.read_as,
        feedback="\n".join(line.text for line in lines),
        mistake=mark.mistake,
        lines=lines,
    )


def _line(line: MarkLine, language: str) -> FeedbackLine:
    text = plain(line.text, language)
    return FeedbackLine(score=line.score, max=line.max, text=text, step=line.step, cells=line.cells)
