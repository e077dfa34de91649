"""Files that appear whole or not at all."""

import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path

from perno.solver.errors import InputError

StrPath = str | PathLike[str]


def write_file(path: StrPath, content: bytes) -> Path:
    target = Path(path)
    if target.name in ("", ".."):
        raise InputError("this is a folder; give the name of a file", str(path))
    return write_files(target.parent, [(target.name, content)])[0]


def write_files(
    folder: StrPath, files: Iterable[tuple[str, bytes]], stale: Iterable[str] = ()
) -> list[Path]:
    """Write all the files, named with `/` from the folder, or none; `files` may be a generator.

    `stale` names earlier output that must not outlive this one. Nothing else is touched.
    """
    root = Path(folder)
    with _writing(root):
        created = [each for each in (root, *root.parents) if not each.exists()]
        # Not mkdtemp: on Windows its private permissions would follow the files out.
        stage = root / f".perno-{secrets.token_hex(4)}"
        stage.mkdir(parents=True)
    try:
        names = _stage(root, stage, files)
        _swap(root, stage, names, stale)
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        _remove_empty(created)
    return [root / name for name in names]


def _stage(root: Path, stage: Path, files: Iterable[tuple[str, bytes]]) -> list[str]:
    names = []
    for name, content in files:
        if Path(name).anchor or ".." in Path(name).parts:
            raise ValueError(f"{name} is not inside the folder")
        with _writing(root / name):
            staged = stage / "new" / name
            staged.parent.mkdir(parents=True, exist_ok=True)
            # Exclusive, so that two names that the file system takes for one lose nothing.
            with staged.open("xb") as file:
                file.write(content)
        names.append(name)
    return names


def _swap(root: Path, stage: Path, names: list[str], stale: Iterable[str]) -> None:
    """Set the old files aside and move the new ones in; on any failure, move everything back."""
    moves: list[tuple[Path, Path]] = []
    old = [name for name in dict.fromkeys([*names, *stale]) if (root / name).is_file()]
    if len(names) == 1 and old == names:
        old = []  # a single rename replaces it in one step
    planned = [(root / name, stage / f"old{k}", name) for k, name in enumerate(old)]
    planned += [(stage / "new" / name, root / name, name) for name in names]
    try:
        for source, target, name in planned:
            with _writing(root / name):
                target.parent.mkdir(parents=True, exist_ok=True)
                moves.append((source, target))
                source.replace(target)
    except BaseException:
        for source, target in reversed(moves):
            if not source.exists():
                target.replace(source)
        raise


def _remove_empty(folders: Iterable[Path]) -> None:
    for folder in folders:
        with suppress(OSError):
            folder.rmdir()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            f"cannot write here ({error.strerror}); choose another place, "
            "or close the program that has it open",
            str(path),
        ) from error
