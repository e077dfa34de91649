import doctest
import re
from pathlib import Path

import pytest

import perno
from perno.exam.schema import ExamFields, ExerciseFields, RubricFields, keys_of

DOCS = Path(__file__).parents[2] / "docs"
EXAM_PAGE = (DOCS / "exam-file.md").read_text(encoding="utf-8")


def test_the_python_example_runs():
    result = doctest.testfile(str(DOCS / "commands.md"), module_relative=False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0


@pytest.mark.parametrize("example", re.findall(r"```yaml\n(.*?)```", EXAM_PAGE, re.S))
def test_the_exam_examples_build(tmp_path, example):
    (tmp_path / "exam.yaml").write_text(example, encoding="utf-8")
    assert perno.build(tmp_path / "exam.yaml", tmp_path, variants=2, engine="none").papers == 2


def test_every_setting_is_explained():
    keys = [key for schema in (ExamFields, ExerciseFields, RubricFields) for key in keys_of(schema)]
    assert [key for key in keys if f"`{key}`" not in EXAM_PAGE] == []
