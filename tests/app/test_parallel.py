import os
import subprocess
import sys
from fractions import Fraction

import pytest

from perno import InputError, parallel
from perno.exercise_bank.shared.registry import kind_named


@pytest.fixture
def eager(monkeypatch):
    monkeypatch.setattr(parallel, "TRIAL", 1e-9)
    monkeypatch.setattr(parallel, "WORTHWHILE", 0)
    monkeypatch.setattr(parallel, "CHUNK", 0)
    monkeypatch.setattr(parallel, "_jobs", lambda: 2)


def test_a_small_batch_stays_in_this_process():
    assert set(parallel.ordered_map(lambda _: os.getpid(), range(100))) == {os.getpid()}


def test_workers_keep_the_order(eager):
    results = list(parallel.ordered_map(lambda k: (Fraction(k, 3), os.getpid()), range(40)))
    assert [value for value, _ in results] == [Fraction(k, 3) for k in range(40)]
    assert results[-1][1] != os.getpid()


def test_bad_input_in_a_worker_is_still_bad_input(eager):
    with pytest.raises(InputError, match="unknown kind 'nope'"):
        list(parallel.ordered_map(kind_named, ["dual", "dual", "nope"]))


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from perno import parallel\n"
        "parallel.TRIAL, parallel.WORTHWHILE, parallel._jobs = 1e-9, 0, lambda: 2\n"
        "print(sum(parallel.ordered_map(abs, range(-9, 1))))\n",
        encoding="utf-8",
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("45\n", "")
