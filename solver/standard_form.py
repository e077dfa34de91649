"""Any LP as equations over nonnegative columns, with a first basis."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from perno.solver.errors import NotApplicable
from perno.solver.linalg import solve_system
from perno.solver.model import ZERO, Exact, Model, Vector
from perno.solver.tableau import Column, Role, Row, Tableau

_ROLES: dict[str, tuple[Role, ...]] = {
    ">=": ("original",),
    "<=": ("negated",),
    "free": ("plus", "minus"),
}
_SIGN = {"original": 1, "plus": 1, "negated": -1, "minus": -1}


@dataclass(frozen=True)
class StandardForm:
    """Row i is the model's row times flips[i], with a slack, a surplus or an artificial added."""

    model: Model
    flips: tuple[int, ...]

    @classmethod
    def of(cls, model: Model) -> "StandardForm":
        """With b >= 0, and so with an artificial in each row whose slack cannot start basic."""
        return cls(
            model,
            tuple(
                -1 if row.b < 0 or (row.relation == ">=" and row.b == 0) else 1
                for row in model.constraints
            ),
        )

    @classmethod
    def with_slack_basis(cls, model: Model) -> "StandardForm":
        """Every row turned to <=, whatever that does to the sign of b."""
        if any(row.relation == "=" for row in model.constraints):
            raise NotApplicable("an equality has no slack; write it as two inequalities")
        return cls(model, tuple(-1 if row.relation == ">=" else 1 for row in model.constraints))

    @cached_property
    def slack_signs(self) -> tuple[int, ...]:
        """1 for a slack, -1 for a surplus, 0 for an equality."""
        rows = zip(self.model.constraints, self.flips, strict=True)
        return tuple({"<=": 1, ">=": -1, "=": 0}[row.relation] * flip for row, flip in rows)

    @cached_property
    def structural(self) -> tuple[Column, ...]:
        variables = enumerate(self.model.variables)
        return tuple(Column(role, j) for j, v in variables for role in _ROLES[v.sign])

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        signs = list(enumerate(self.slack_signs))
        return (
            *self.structural,
            *(Column("slack", i) for i, sign in signs if sign),
            *(Column("artificial", i) for i, sign in signs if sign != 1),
        )

    @property
    def artificials(self) -> tuple[int, ...]:
        return tuple(j for j, column in enumerate(self.columns) if column.role == "artificial")

    def spread(self, a: Sequence[Exact], factor: int = 1) -> list[Exact]:
        """Coefficients of the model's variables, as coefficients of the structural columns."""
        return [a[c.index] if _SIGN[c.role] == factor else -a[c.index] for c in self.structural]

    def objective_row(self, width: int) -> list[Exact]:
        """z - cx = constant, for the objective to maximise, over `width` columns."""
        model = self.model
        costs = self.spread(model.c, -model.direction)
        return [*costs, *[0] * (width - len(costs)), model.direction * model.constant]

    @cached_property
    def start(self) -> Tableau:
        """The slacks and artificials basic, under the model's own objective."""
        first = len(self.structural)
        added = self.columns[first:]
        lines, basis = [], []
        for i, (row, flip) in enumerate(zip(self.model.constraints, self.flips, strict=True)):
            sign = self.slack_signs[i]
            own = [0 if c.index != i else sign if c.role == "slack" else 1 for c in added]
            lines.append(Row.of([*self.spread(row.a, flip), *own, row.b if flip == 1 else -row.b]))
            basis.append(first + own.index(1))
        objective = Row.of(self.objective_row(len(self.columns)))
        return Tableau((*lines, objective), tuple(basis), self.columns)

    def at_basis(self, basis: Sequence[int]) -> Tableau:
        """The tableau, with no artificial columns, whose row i has basis[i] basic."""
        tableau, width = self.start, len(self.columns) - len(self.artificials)
        if len(set(basis)) != self.model.m or not all(0 <= j < width for j in basis):
            raise NotApplicable(
                f"a basis here is {self.model.m} different columns from 1 to {width}"
            )
        for j in basis:
            if j not in tableau.basis:
                rows = (i for i, basic in enumerate(tableau.basis) if basic not in basis)
                row = next((i for i in rows if tableau.entry(i, j)), None)
                if row is None:
                    raise NotApplicable("those columns are singular, so they are not a basis")
                tableau = tableau.pivot(row, j)
        lines = (*(tableau.lines[tableau.basis.index(j)] for j in basis), tableau.lines[-1])
        return Tableau(lines, tuple(basis), self.columns).without(columns=self.artificials)

    def point(self, values: Sequence[Exact]) -> Vector:
        """The model's variables, from a value for each column."""
        x = [ZERO] * self.model.n
        for column, value in zip(self.structural, values, strict=False):
            if value:
                x[column.index] += value * _SIGN[column.role]
        return tuple(x)

    def multipliers(self, tableau: Tableau, priced_from: Sequence[Exact]) -> Vector:
        """The y, one for each row of the model, with objective row = priced_from + y·(A | b)."""
        gained = tableau.lines[-1]
        y = [ZERO] * self.model.m
        for j, column in enumerate(tableau.columns):
            if column.role == "slack" and gained.numerators[j]:
                y[column.index] = tableau.entry(-1, j) * self.slack_signs[column.index]
        equalities = [i for i, sign in enumerate(self.slack_signs) if not sign]
        if equalities:
            # An equality has no slack to read its multiplier from.
            rows, used = self.start.rows, (*range(len(self.structural)), -1)
            rest = [
                tableau.entry(-1, j) - priced_from[j] - sum(y[i] * r[j] for i, r in enumerate(rows))
                for j in used
            ]
            found = solve_system([[rows[i][j] for i in equalities] for j in used], rest)
            assert found is not None
            for i, value in zip(equalities, found, strict=True):
                y[i] = value
        return tuple(v if flip == 1 else -v for v, flip in zip(y, self.flips, strict=True))
