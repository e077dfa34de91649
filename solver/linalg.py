"""Exact linear algebra by Gauss-Jordan elimination."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from perno.solver.model import ONE, ZERO, Exact, Matrix, Vector, dot, unit
from perno.solver.tableau import Row
from perno.solver.work import spend

Rows = Sequence[Sequence[Exact]]


def transpose(a: Iterable[Sequence[Fraction]]) -> Matrix:
    return tuple(zip(*a, strict=True))


def identity(size: int) -> Matrix:
    return tuple(unit(size, i) for i in range(size))


def times_column(a: Rows, x: Sequence[Exact]) -> Vector:
    """Ax."""
    return tuple(dot(row, x) for row in a)


def row_times(y: Sequence[Exact], a: Rows) -> Vector:
    """yA."""
    return tuple(dot(y, column) for column in zip(*a, strict=True))


def product(a: Rows, b: Rows) -> Matrix:
    return tuple(row_times(row, b) for row in a)


def rank(a: Rows) -> int:
    return len(_eliminate(a, len(a[0]))[1]) if a else 0


def determinant(a: Rows) -> Fraction:
    _rows, leads, scale = _eliminate(a, len(a))
    return scale if len(leads) == len(a) else ZERO


def inverse(a: Rows) -> Matrix | None:
    """None for a singular matrix."""
    size = len(a)
    rows, leads, _scale = _eliminate([(*row, *unit(size, i)) for i, row in enumerate(a)], size)
    return tuple(row.entries()[size:] for row in rows) if len(leads) == size else None


def solve_system(a: Rows, b: Sequence[Exact]) -> Vector | None:
    """A solution of Ax = b, with any unknown that is not determined at 0; None if there is none."""
    size = len(a[0])
    rows, leads, _scale = _eliminate([(*row, rhs) for row, rhs in zip(a, b, strict=True)], size)
    if any(row.numerators[-1] for row in rows[len(leads) :]):
        return None
    known = {
        j: Fraction(row.numerators[-1], row.denominator)
        for j, row in zip(leads, rows, strict=False)
    }
    return tuple(known.get(j, ZERO) for j in range(size))


def _eliminate(a: Rows, columns: int) -> tuple[list[Row], list[int], Fraction]:
    """The reduced rows, their leading columns, and the signed product of the pivots."""
    rows = [Row.of(row) for row in a]
    leads: list[int] = []
    scale = ONE
    for j in range(columns):
        top = len(leads)
        found = next((i for i in range(top, len(rows)) if rows[i].numerators[j]), None)
        if found is None:
            continue
        spend(len(rows) * len(rows[0].numerators))
        rows[top], rows[found] = rows[found], rows[top]
        numerators, denominator = rows[top]
        scale *= Fraction(numerators[j] if found == top else -numerators[j], denominator)
        divided = Row.reduced(numerators, numerators[j])
        rows = [divided if i == top else row.cleared(divided, j) for i, row in enumerate(rows)]
        leads.append(j)
    return rows, leads, scale
