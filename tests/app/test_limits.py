"""Past each stated limit the refusal is clear, under a cap on memory and processor time."""

import random
import subprocess
import sys
import zipfile

import pytest

import perno

resource = pytest.importorskip("resource")
EXAM = "seed: 1\nexercises: [dual]\n"


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


def refusal(folder, *arguments):
    command = [sys.executable, "-m", "perno", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, preexec_fn=capped)
    assert done.returncode == 2, done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr


def test_aliases_that_multiply(tmp_path):
    lines = ["a0: &a0 [x, x, x, x, x, x, x, x, x]"]
    lines += [f"a{k}: &a{k} [{', '.join([f'*a{k - 1}'] * 9)}]" for k in range(1, 12)]
    (tmp_path / "exam.yaml").write_text("\n".join(lines))
    assert "20,000" in refusal(tmp_path, "build", "exam.yaml", "--out", "out")


def test_a_huge_roster(tmp_path):
    (tmp_path / "exam.yaml").write_text(EXAM)
    rows = "".join(f"{k},Sample {k}\n" for k in range(1_000_000))
    (tmp_path / "roster.csv").write_text("id,name\n" + rows)
    said = refusal(tmp_path, "build", "exam.yaml", "--roster", "roster.csv", "--out", "out")
    assert "100,000" in said


def dense(n):
    rng = random.Random(0)
    rows = (" + ".join(f"{rng.randint(1, 99)} x{j}" for j in range(1, n + 1)) for _ in range(n + 1))
    return f"max {next(rows)}\n" + "".join(f"{row} >= {50 * n}\n" for row in rows)


@pytest.mark.parametrize(
    "model",
    [
        dense(250),
        dense(600),
        "max " + " + ".join(f"x{j}" for j in range(50_000)),
        "max " + "9" * 9000 + " x1",
    ],
    ids=["too much work", "too long", "too many variables", "too many digits"],
)
@pytest.mark.parametrize(
    "command", [["solve"], ["generate", "two-phase", "--from"]], ids=lambda c: c[0]
)
def test_a_huge_model(tmp_path, model, command):
    (tmp_path / "model.txt").write_text(model)
    assert "model.txt" in refusal(tmp_path, *command, "model.txt")


def test_a_zip_that_unpacks_to_a_gigabyte(tmp_path):
    (tmp_path / "exam.yaml").write_text(EXAM)
    perno.build(tmp_path / "exam.yaml", tmp_path / "exam", variants=1, engine="none")
    with (
        zipfile.ZipFile(tmp_path / "big.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file,
        file.open("V01.txt", "w") as entry,
    ):
        for _megabyte in range(1000):
            entry.write(bytes(1_000_000))
    assert "500" in refusal(tmp_path, "grade", "exam", "big.zip", "--out", "marks")
