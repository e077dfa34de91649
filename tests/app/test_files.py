import os

import pytest

from perno import InputError
from perno.files import write_file, write_files


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_replaces_its_own_files_and_leaves_the_others(tmp_path):
    write_files(tmp_path, [("a", b"old"), ("stale", b"old"), ("sub/mine", b"mine")])
    write_files(tmp_path, [("a", b"new"), ("sub/b", b"new")], stale=["stale", "absent"])
    assert contents(tmp_path) == {"a": b"new", "sub/b": b"new", "sub/mine": b"mine"}
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "sub"]


def test_an_interrupted_set_leaves_not_even_its_folder(tmp_path):
    def files():
        yield "a", b"new"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path / "new" / "deeper", files())
    assert not list(tmp_path.iterdir())


def test_a_file_that_cannot_be_put_in_place_brings_the_old_ones_back(tmp_path):
    write_files(tmp_path, [("a", b"old"), ("stale", b"old"), ("b/mine", b"mine")])
    before = contents(tmp_path)
    with pytest.raises(InputError, match="cannot write"):
        write_files(tmp_path, [("a", b"new"), ("c", b"new"), ("b", b"new")], stale=["stale"])
    assert contents(tmp_path) == before


def test_a_file_in_the_way_of_the_folder_is_bad_input(tmp_path):
    write_file(tmp_path / "a", b"mine")
    with pytest.raises(InputError, match="cannot write"):
        write_file(tmp_path / "a" / "b", b"new")
    assert contents(tmp_path) == {"a": b"mine"}


def test_a_name_cannot_leave_the_folder(tmp_path):
    with pytest.raises(ValueError, match="not inside"):
        write_files(tmp_path / "out", [("../a", b"")])


def test_what_a_killed_run_left_goes_once_no_run_can_be_using_it(tmp_path):
    for name in (".perno-0123abcd", ".perno-89abcdef", ".perno-notes"):
        (tmp_path / name / "new").mkdir(parents=True)
    for name in (".perno-0123abcd", ".perno-notes"):
        os.utime(tmp_path / name, (1e9, 1e9))
    write_file(tmp_path / "a", b"new")
    assert {path.name for path in tmp_path.iterdir()} == {".perno-89abcdef", ".perno-notes", "a"}
