"""A whole class as one PDF, from a few runs of either engine."""

import os
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from perno.solver.errors import InputError
from perno.templates import engines, glyphs
from perno.templates.document import Booklet, Document
from perno.templates.latex import LatexPrinter
from perno.templates.typst import TypstPrinter

if TYPE_CHECKING:
    from pypdf import PdfWriter

Engine = Literal["latex", "embedded"]
# Booklets in a run. It does not depend on the cores, so the bytes do not either.
CHUNK = 25
MOST_JOBS = 4  # a Typst run takes about 400 MB
_MISSING: dict[Engine, Callable[[str], list[str]]] = {
    "latex": glyphs.missing_in_latex,
    "embedded": engines.missing_in_typst,
}


@dataclass(frozen=True)
class Pdf:
    """`pages` counts from 0 and leaves out the blank pages between booklets."""

    data: bytes
    pages: tuple[range, ...]
    warnings: tuple[str, ...]
    engine: Engine

    def split(self) -> list[bytes]:
        """One PDF a booklet."""
        from pypdf import PdfReader, PdfWriter

        reader = PdfReader(BytesIO(self.data))
        files = []
        for pages in self.pages:
            writer = PdfWriter()
            for page in pages:
                writer.add_page(reader.pages[page])
            files.append(_written(writer))
        return files


def make_pdf(
    document: Document,
    engine: Literal["auto", "latex", "embedded"] = "auto",
    overrides: Path | None = None,
    jobs: int | None = None,
) -> Pdf:
    if not document.booklets:
        raise InputError("there is nothing to print")
    if engine != "auto":
        return _make(document, engine, overrides, jobs)
    if _preferred(document, overrides) == "embedded":
        return _make(document, "embedded", overrides, jobs)
    try:
        return _make(document, "latex", overrides, jobs)
    except engines.IncompleteTex as error:
        pdf = _make(document, "embedded", overrides, jobs)
        cause = error.cause.split(" Install")[0]
        return replace(pdf, warnings=(f"{cause} The embedded engine was used.", *pdf.warnings))


def _preferred(document: Document, overrides: Path | None) -> Engine:
    """TeX, unless the instructor's templates or the names are better served by the other."""
    if not engines.has_latex():
        return "embedded"
    overridden = _overridden(overrides)
    if len(overridden) == 1:
        return overridden[0]
    typed = [document.title, document.course, document.date, document.instructions]
    typed += [booklet.name + booklet.student_id for booklet in document.booklets]
    text = glyphs.tidy(" ".join(typed))
    # TeX has Greek only as mathematics, which makes a poor name.
    poor = [c for c in glyphs.beyond_ascii(text) if "\u0370" <= c <= "\u03ff"]
    lost = {*glyphs.missing_in_latex(text), *(poor if len(poor) > 3 else ())}
    return "embedded" if lost and len(engines.missing_in_typst(text)) < len(lost) else "latex"


def _overridden(overrides: Path | None) -> list[Engine]:
    patterns: dict[Engine, str] = {"latex": "*.tex.j2", "embedded": "*.typ.j2"}
    return [name for name, files in patterns.items() if overrides and any(overrides.glob(files))]


def _make(document: Document, engine: Engine, overrides: Path | None, jobs: int | None) -> Pdf:
    printer = (LatexPrinter if engine == "latex" else TypstPrinter)(document.language, overrides)
    run = engines.run_latex if engine == "latex" else engines.run_typst
    common = _MISSING[engine](printer.booklet(document, Booklet(())))
    warnings = list(_glyph_warning("The heading", common, engine))
    if (overridden := _overridden(overrides)) and engine not in overridden:
        warnings.append(f"The templates in {overrides} are not for the {engine} engine: not used.")
    with ThreadPoolExecutor(jobs or min(os.cpu_count() or 1, MOST_JOBS)) as pool:
        started = []
        for first in range(0, len(document.booklets), CHUNK):
            booklets = document.booklets[first : first + CHUNK]
            bodies = [printer.booklet(document, booklet) for booklet in booklets]
            for booklet, body in zip(booklets, bodies, strict=True):
                missing = [c for c in _MISSING[engine](body) if c not in common]
                warnings += _glyph_warning(_who(booklet), missing, engine)
            source = printer.document(document, bodies, document.padded)
            started.append(pool.submit(run, source, overrides))
        runs = [future.result() for future in started]
    lengths = [length for each in runs for length in each.lengths]
    if len(lengths) != len(document.booklets):
        raise InputError(
            "the templates do not mark where each booklet ends; keep the built-in booklet wrapper",
            str(overrides),
        )
    return Pdf(_joined(runs), _ranges(lengths, document.padded), tuple(warnings), engine)


def _who(booklet: Booklet) -> str:
    if booklet.name and booklet.student_id:
        return f"{booklet.name} ({booklet.student_id})"
    return booklet.name or booklet.student_id or booklet.tag or "The text"


def _glyph_warning(who: str, missing: Sequence[str], engine: Engine) -> Iterable[str]:
    remedy = "try --engine embedded" if engine == "latex" else "install a font for that script"
    if missing:
        yield f"{who}: no font here has {' '.join(missing)}, which will not print; {remedy}."


def _ranges(lengths: Sequence[int], padded: bool) -> tuple[range, ...]:
    ranges, start = [], 0
    for length in lengths:
        ranges.append(range(start, start + length))
        start += length + (length % 2 if padded else 0)
    return tuple(ranges)


def _joined(runs: Sequence[engines.Run]) -> bytes:
    if len(runs) == 1:
        return runs[0].data
    from pypdf import PdfReader, PdfWriter

    writer = PdfWriter()
    for run in runs:
        for page in PdfReader(BytesIO(run.data)).pages:
            writer.add_page(page)
    return _written(writer)


def _written(writer: "PdfWriter") -> bytes:
    file = BytesIO()
    writer.write(file)
    return file.getvalue()
