"""Files that students handed in: the zip of Moodle or Canvas, or a folder of text files."""

import re
import zipfile
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from perno.lms.attempts import Attempt, Download, System, Writing
from perno.lms.decoding import decode, read_bytes
from perno.lms.markup import html_text, is_html
from perno.lms.people import Person
from perno.lms.zips import MAX_ENTRIES, UNREADABLE, is_zip
from perno.solver.errors import InputError, LimitError

MAX_TEXT = 200_000

_MOODLE = re.compile(r"(?:^|/)([^/]*?)_(\d+)_assignsubmission_")
_CANVAS = re.compile(r"(?:^|/)([^\W\d_]+)_(?:late_)?(\d+)_(?:text\.html$|\d+_)", re.I)
_LITTER = re.compile(r"(?:^|/)(?:\.(?!\./)|~\$|__MACOSX/|thumbs\.db$|desktop\.ini$)", re.I)

# A file's name with `/` between folders, and how to get its first bytes.
Entry = tuple[str, Callable[[], bytes]]


def read_zip(archive: zipfile.ZipFile, source: str) -> Download:
    def content(entry: zipfile.ZipInfo) -> bytes:
        with archive.open(entry) as file:
            return file.read(MAX_TEXT + 1)

    files = [entry for entry in archive.infolist() if not entry.is_dir()]
    return _download(source, [(e.filename.replace("\\", "/"), partial(content, e)) for e in files])


def read_folder(folder: Path) -> Download:
    return _download(str(folder), _entries(folder))


def read_single(path: Path) -> Download:
    return _download(str(path), [(path.name, partial(read_bytes, path, MAX_TEXT))])


def folder_writings(folder: Path) -> tuple[Writing, ...]:
    """All the files in one student's folder."""
    return tuple(_writing(*entry) for entry in _without_litter(_entries(folder)))


def _entries(folder: Path) -> list[Entry]:
    entries: list[Entry] = []
    for path in folder.rglob("*"):
        if path.is_file() and not path.is_symlink():
            entries.append(
                (path.relative_to(folder).as_posix(), partial(read_bytes, path, MAX_TEXT))
            )
        if len(entries) > MAX_ENTRIES:
            raise LimitError(f"it has more than the limit of {MAX_ENTRIES:,} files", str(folder))
    return entries


def _without_litter(entries: Iterable[Entry]) -> list[Entry]:
    return sorted((entry for entry in entries if not _LITTER.search(entry[0])), key=lambda e: e[0])


def _download(source: str, entries: Sequence[Entry]) -> Download:
    entries = _without_litter(entries)
    if not entries:
        raise InputError("there are no files in it", source)
    top = _common_folder([name for name, _ in entries])
    handed: dict[Person, list[Writing]] = {}
    for name, content in entries:
        handed.setdefault(_owner(name, top), []).append(_writing(name, content))
    attempts = tuple(
        Attempt(person, f"{Path(source).name}, {writings[0].title}", tuple(writings))
        for person, writings in handed.items()
    )
    systems: list[System] = ["moodle", "canvas"]
    found = (s for s in systems if any(person.account.startswith(s) for person in handed))
    return Download(source, next(found, "other"), "texts", attempts)


def _common_folder(names: Sequence[str]) -> str:
    """The folder that wraps everything, as when a folder is zipped, unless it is one student's."""
    top = names[0].partition("/")[0] + "/"
    is_id = re.fullmatch(r"[a-z]?\d+/|.*@.*", top, re.I) and len(names) == 1
    return top if not is_id and all(name.startswith(top) for name in names) else ""


def _owner(name: str, top: str) -> Person:
    if found := _MOODLE.search(name):
        return Person(name=found[1], account=f"moodle:{found[2]}")
    if found := _CANVAS.search(name):
        return Person((found[2],), name=found[1], account=f"canvas:{found[2]}")
    first, inside, _ = name.removeprefix(top).lstrip("./").partition("/")
    stem = first if inside else re.sub(r"\.[a-z]{2,4}$", "", first, flags=re.I)
    if "@" in stem:
        return Person((stem,), email=stem.lower())
    # Such as 123456, Anna Rossi, or 123456_Rossi_Anna.
    words = re.split(r"[\s_-]+", stem)
    ids = [word for word in words if re.search(r"\d{3}", word)]
    name = " ".join(word for word in words if not re.search(r"\d", word))
    return Person(tuple(dict.fromkeys([stem, *ids])) if name != " ".join(words) else (), name=name)


def _writing(name: str, content: Callable[[], bytes]) -> Writing:
    try:
        data = content()
        if len(data) > MAX_TEXT or is_zip(data) or data.startswith(b"{\\rtf"):
            raise InputError("not a small text file")
        text = decode(data, name)
    except UNREADABLE:
        fault = (
            f"{name} is not a plain text file of at most {MAX_TEXT // 1000} kB; open it yourself"
        )
        return Writing(name, "", fault=fault)
    if is_html(text):
        # Canvas puts the assignment's title and the student's name above a text entry.
        page = re.sub(r"<h1>[^<]*</h1>", "", text, count=1) if _CANVAS.search(name) else text
        text = html_text(page)
    return Writing(name, text.strip())
