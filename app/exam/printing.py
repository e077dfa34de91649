"""The files that show an exam: sheets and keys as LaTeX and PDF, and the answer tables."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

from perno.exam.booklets import Side, booklet
from perno.exam.model import Exam
from perno.exam.tables import answers_csv
from perno.grading.feedback import feedback_name
from perno.lms.students import Student
from perno.parallel import ordered_map
from perno.templates.document import Booklet, Document
from perno.templates.latex import latex
from perno.templates.pdf import make_pdf

Engine = Literal["auto", "latex", "embedded", "none"]

BLANK_CSV, KEY_CSV = "answers-blank.csv", "answers-key.csv"
_STEMS: dict[Side, str] = {"sheet": "sheets", "key": "solutions"}


def printed_names(students: Iterable[Student]) -> list[str]:
    """The PDFs that a build for these students may have left."""
    own = ["", *(f"/{feedback_name(student.id)}" for student in students)]
    return [f"{stem}{each}.pdf" for stem in _STEMS.values() for each in own]


@dataclass(frozen=True)
class Printing:
    """`warnings` grows as the files are made."""

    exam: Exam
    engine: Engine
    split: bool
    paper: Literal["a4", "letter"]
    templates: Path | None
    warnings: list[str]

    def files(self) -> Iterator[tuple[str, bytes]]:
        exam = self.exam
        made = ordered_map(partial(_contents, exam), range(len(exam.papers)))
        sheets, keys, answers = zip(*made, strict=True)
        yield from self._side("sheet", sheets)
        yield from self._side("key", keys)
        key = {student.id: own for student, own in zip(exam.students, answers, strict=True)}
        yield BLANK_CSV, answers_csv({id_: dict.fromkeys(own, "") for id_, own in key.items()})
        yield KEY_CSV, answers_csv(key)

    def _side(self, side: Side, booklets: tuple[Booklet, ...]) -> Iterator[tuple[str, bytes]]:
        exam, stem = self.exam, _STEMS[side]
        heading = (exam.language, exam.course, exam.date, exam.instructions)
        document = Document(exam.title, booklets, *heading, kind=side, paper=self.paper)
        yield f"{stem}.tex", latex(document, self.templates).encode()
        if self.engine == "none":
            return
        pdf = make_pdf(document, self.engine, self.templates)
        self.warnings.extend(pdf.warnings)
        yield f"{stem}.pdf", pdf.data
        if self.split:
            for student, data in zip(exam.students, pdf.split(), strict=True):
                yield f"{stem}/{feedback_name(student.id)}.pdf", data


def _contents(exam: Exam, index: int) -> tuple[Booklet, Booklet, dict[str, str]]:
    paper = exam.papers[index]
    return booklet(exam, paper, "sheet"), booklet(exam, paper, "key"), paper.answers()
