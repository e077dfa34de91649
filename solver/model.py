"""Linear and integer programs, as they are written on the blackboard."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from math import lcm
from typing import Literal

from perno.solver.errors import InputError

Exact = int | Fraction
Vector = tuple[Fraction, ...]
Matrix = tuple[Vector, ...]

Sense = Literal["max", "min"]
Relation = Literal["<=", ">=", "="]
Sign = Literal[">=", "<=", "free"]
Domain = Literal["real", "integer", "binary"]
Status = Literal["optimal", "infeasible", "unbounded"]

REVERSED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
ZERO, ONE = Fraction(0), Fraction(1)
# Exercises repeat the same few fractions, and looking one up is far quicker than making it.
fraction = lru_cache(maxsize=4096)(Fraction)


def vector(entries: Iterable[Exact]) -> Vector:
    return tuple(Fraction(entry) for entry in entries)


def matrix(rows: Iterable[Iterable[Exact]]) -> Matrix:
    return tuple(vector(row) for row in rows)


def unit(size: int, index: int) -> Vector:
    return tuple(ONE if j == index else ZERO for j in range(size))


def dot(u: Sequence[Exact], v: Sequence[Exact]) -> Fraction:
    # Summed in integers: Fraction would reduce after every product and every sum.
    top, bottom = 0, 1
    for p, q in zip(u, v, strict=True):
        (a, b), (c, d) = p.as_integer_ratio(), q.as_integer_ratio()
        if b * d == bottom:
            top += a * c
        elif a and c:
            common = lcm(bottom, b * d)
            top, bottom = top * (common // bottom) + a * c * (common // (b * d)), common
    return Fraction(top, bottom)


def scaled(u: Iterable[Fraction], factor: Exact) -> Vector:
    top, bottom = factor.as_integer_ratio()
    return tuple([fraction(e.numerator * top, e.denominator * bottom) for e in u])


def plus(u: Sequence[Fraction], v: Sequence[Fraction], times: Exact = 1) -> Vector:
    """u + times * v."""
    return tuple(p + times * q for p, q in zip(u, v, strict=True))


@dataclass(frozen=True)
class Constraint:
    a: Vector
    relation: Relation
    b: Fraction

    def holds(self, x: Sequence[Exact]) -> bool:
        slack = self.slack(x)
        return slack == 0 if self.relation == "=" else slack >= 0

    def slack(self, x: Sequence[Exact]) -> Fraction:
        """The room left at x: the surplus for a >= row."""
        gap = self.b - dot(self.a, x)
        return -gap if self.relation == ">=" else gap

    def times(self, factor: Exact) -> "Constraint":
        relation = REVERSED[self.relation] if factor.numerator < 0 else self.relation
        *a, b = scaled((*self.a, self.b), factor)
        return Constraint(tuple(a), relation, b)

    def normal(self) -> "Constraint":
        """The one form that all its multiples share: <= or =, and a first coefficient of ±1."""
        lead = next((entry for entry in (*self.a, self.b) if entry), ONE)
        top, bottom = lead.as_integer_ratio()
        if self.relation != "=":
            top = abs(top) if self.relation == "<=" else -abs(top)
        return self.times(fraction(bottom, top))


@dataclass(frozen=True)
class Variable:
    name: str
    sign: Sign = ">="
    domain: Domain = "real"

    def allows(self, value: Exact) -> bool:
        if self.domain == "binary":
            return value in (0, 1)
        if self.domain == "integer" and value.denominator != 1:
            return False
        return self.sign == "free" or (value >= 0 if self.sign == ">=" else value <= 0)


def numbered(
    count: int, letter: str = "x", sign: Sign = ">=", domain: Domain = "real"
) -> tuple[Variable, ...]:
    return tuple(Variable(f"{letter}{j + 1}", sign, domain) for j in range(count))


@dataclass(frozen=True)
class Model:
    sense: Sense
    c: Vector
    constraints: tuple[Constraint, ...]
    variables: tuple[Variable, ...]
    constant: Fraction = ZERO

    def __post_init__(self) -> None:
        n = len(self.variables)
        if len(self.c) != n or any(len(row.a) != n for row in self.constraints):
            raise InputError("every row of a model needs one coefficient for each variable")
        if len(set(self.names)) != n:
            raise InputError("two variables of the model have the same name")

    @classmethod
    def canonical(
        cls,
        c: Sequence[Exact],
        a: Iterable[Iterable[Exact]],
        b: Iterable[Exact],
        sign: Sign = ">=",
        domain: Domain = "real",
    ) -> "Model":
        """max cx subject to Ax <= b."""
        rows = (Constraint(row, "<=", rhs) for row, rhs in zip(matrix(a), vector(b), strict=True))
        return cls("max", vector(c), tuple(rows), numbered(len(c), "x", sign, domain))

    @property
    def n(self) -> int:
        return len(self.variables)

    @property
    def m(self) -> int:
        return len(self.constraints)

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.variables)

    @property
    def a(self) -> Matrix:
        return tuple(row.a for row in self.constraints)

    @property
    def b(self) -> Vector:
        return tuple(row.b for row in self.constraints)

    @property
    def direction(self) -> int:
        """The factor that turns the objective into one to maximise."""
        return 1 if self.sense == "max" else -1

    @property
    def integers(self) -> tuple[int, ...]:
        """The indices of the integer and binary variables."""
        return tuple(j for j, variable in enumerate(self.variables) if variable.domain != "real")

    def value(self, x: Sequence[Exact]) -> Fraction:
        return dot(self.c, x) + self.constant

    def feasible(self, x: Sequence[Exact]) -> bool:
        return all(v.allows(value) for v, value in zip(self.variables, x, strict=True)) and all(
            row.holds(x) for row in self.constraints
        )

    def with_rows(self, *rows: Constraint) -> "Model":
        return replace(self, constraints=self.constraints + rows)

    def negated(self) -> "Model":
        """The same problem in the other sense: max cx becomes min -cx."""
        sense: Sense = "min" if self.sense == "max" else "max"
        return replace(self, sense=sense, c=scaled(self.c, -1), constant=-self.constant)

    def relaxation(self) -> "Model":
        """Integrality dropped; a binary variable keeps its upper bound as a row."""
        binary = [j for j, v in enumerate(self.variables) if v.domain == "binary"]
        variables = tuple(
            Variable(v.name, ">=" if v.domain == "binary" else v.sign) for v in self.variables
        )
        bounds = (Constraint(unit(self.n, j), "<=", ONE) for j in binary)
        return replace(self, variables=variables).with_rows(*bounds)

    def signs_as_rows(self) -> "Model":
        """Every variable free, and each sign a <= row after the others."""
        signs = (
            Constraint(scaled(unit(self.n, j), -1 if v.sign == ">=" else 1), "<=", ZERO)
            for j, v in enumerate(self.variables)
            if v.sign != "free"
        )
        free = tuple(replace(v, sign="free") for v in self.variables)
        return replace(self, variables=free).with_rows(*signs)
