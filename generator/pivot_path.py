"""Plants a path of simplex pivots, and derives max cx, Ax <= b, x >= 0 from it.

Columns are invented when the path needs them. A new one gets a cost that wins the present step
and lost every earlier one, and leaves a basis of determinant at most 4, which bounds every
denominator. The optimum is chosen last and gives b. All of it is integer arithmetic on adj(B).
"""

from dataclasses import dataclass
from operator import mul
from typing import Literal

from perno.generator.friendly import LARGEST_NUMERATOR, Level, varied
from perno.generator.rng import Rng
from perno.solver.model import Model
from perno.solver.simplex import Rule

Ending = Literal["optimal", "multiple", "degenerate", "unbounded"]

_ENTRIES = (1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 5, 0, 0, 0, -1, -1)
# A ray, and a long path in few dimensions, need signs of both kinds.
_MIXED_ENTRIES = (1, 1, 1, 2, 2, 3, 4, 0, 0, -1, -1, -2, -3)
_LARGEST_DETERMINANT = {"integer": 1, "friendly": 4, "any": 12}
_COLUMN_TRIES = 40
_B_TRIES = 12


@dataclass(frozen=True)
class _Column:
    a: list[int]
    cost: int


@dataclass(frozen=True)
class _Basis:
    """B⁻¹ is adjugate / det and the dual solution is y / det. `members` index the columns."""

    members: list[int]
    adjugate: list[list[int]]
    y: list[int]
    det: int

    def image(self, a: list[int]) -> list[int]:
        return [sum(map(mul, row, a)) for row in self.adjugate]

    def price(self, a: list[int]) -> int:
        return sum(map(mul, self.y, a))

    def gain(self, column: _Column) -> int:
        return column.cost * self.det - self.price(column.a)

    def after(self, row: int, index: int, column: _Column) -> "_Basis":
        image, gain, lead = self.image(column.a), self.gain(column), self.adjugate[row]

        def combined(line: list[int], factor: int) -> list[int]:
            pairs = zip(line, lead, strict=True)
            return [(p * image[row] - factor * q) // self.det for p, q in pairs]

        rows = enumerate(self.adjugate)
        adjugate = [lead if i == row else combined(line, image[i]) for i, line in rows]
        members = [*self.members[:row], index, *self.members[row + 1 :]]
        return _Basis(members, adjugate, combined(self.y, -gain), image[row])


def plant_pivots(
    rng: Rng,
    variables: int,
    constraints: int,
    pivots: int,
    level: Level,
    ending: Ending = "optimal",
    rule: Rule = "dantzig",
) -> Model | None:
    """One attempt. The caller confirms the path with the real solver."""
    path = _Path(rng, variables, constraints, level, rule)
    path.mixed = pivots + (ending == "multiple") > min(variables, constraints) and rng.chance(1, 2)
    for left in range(pivots, 0, -1):
        if not path.step(last=left == 1 and ending != "unbounded"):
            return None
    if not path.finish(ending):
        return None
    columns = path.columns[constraints:]
    if rule == "dantzig":
        columns = rng.shuffled(columns)
    a = [[column.a[i] for column in columns] for i in range(constraints)]
    entries = [entry for row in a for entry in row]
    if 2 * sum(entry > 0 for entry in entries) < len(entries) or not varied(a):
        return None
    b = path.right_hand_side(degenerate=ending == "degenerate")
    return None if b is None else Model.canonical([column.cost for column in columns], a, b)


class _Path:
    """The first m columns are the slacks."""

    def __init__(self, rng: Rng, n: int, m: int, level: Level, rule: Rule) -> None:
        self.rng, self.n, self.m, self.level, self.rule = rng, n, m, level, rule
        units = [[int(i == j) for j in range(m)] for i in range(m)]
        self.columns = [_Column(a, 0) for a in units]
        self.bases = [_Basis(list(range(m)), units, [0] * m, 1)]
        # At each step so far, the gain that a column invented later must stay under.
        self.ceilings: list[int | None] = []
        self.pivot_rows: list[int] = []
        self.largest_cost = rng.choice((6, 9, 9, 12, 20))
        self.mixed = False

    @property
    def room(self) -> int:
        return self.n + self.m - len(self.columns)

    def step(self, last: bool) -> bool:
        basis = self.bases[-1]
        gains = [basis.gain(column) for column in self.columns]
        improving = [j for j, gain in enumerate(gains) if gain > 0]
        in_order = sorted(improving, key=lambda j: (j < self.m, j))
        forced = self.rule == "bland" and any(j >= self.m for j in improving)
        if improving and (forced or not self.room or self.rng.chance(1, 2)):
            index = in_order[0] if self.rule == "bland" else max(improving, key=gains.__getitem__)
            return self._enter(index, self.columns[index], last)
        to_beat = max(gains) if self.rule == "dantzig" else 0
        for _try in range(_COLUMN_TRIES if self.room else 0):
            a = self._entries(self.mixed)
            column = self._with_cost(a, (basis.price(a) + to_beat) // basis.det + 1, None)
            if column and self._enter(len(self.columns), column, last):
                self.columns.append(column)
                return True
        return False

    def _enter(self, index: int, column: _Column, last: bool) -> bool:
        basis, largest = self.bases[-1], _LARGEST_DETERMINANT[self.level]
        image = basis.image(column.a)
        rows = [i for i, entry in enumerate(image) if 0 < entry <= largest]
        if last and self.level != "integer" and all(each.det == 1 for each in self.bases):
            rows = [i for i in rows if image[i] > 1]
        # Mostly a slack leaves, as in a textbook.
        if self.rng.chance(2, 3):
            rows = [i for i in rows if basis.members[i] < self.m] or rows
        if not rows:
            return False
        row = self.rng.choice(rows)
        after = basis.after(row, index, column)
        left_out = (c for j, c in enumerate(self.columns) if j not in after.members)
        if last and any(after.gain(each) > 0 for each in left_out):
            return False
        self.bases.append(after)
        self.pivot_rows.append(row)
        bland_ceiling = 1 if index < self.m else None
        self.ceilings.append(basis.gain(column) if self.rule == "dantzig" else bland_ceiling)
        return True

    def finish(self, ending: Ending) -> bool:
        """Fill in the columns that never enter; the first may carry the ending."""
        basis = self.bases[-1]
        gains = [basis.gain(c) for j, c in enumerate(self.columns) if j not in basis.members]
        top = max(gains)
        wanted = {"multiple": top < 0, "unbounded": top <= 0}.get(ending, False)
        if wanted and not self.room:
            return False
        while self.room:
            found = (
                self._idle_column(ending if wanted else "optimal") for _ in range(_COLUMN_TRIES)
            )
            column = next(filter(None, found), None)
            if column is None:
                return False
            self.columns.append(column)
            wanted = False
        return True

    def _idle_column(self, ending: Ending) -> _Column | None:
        basis = self.bases[-1]
        a = self._entries(self.mixed or ending == "unbounded")
        price = basis.price(a)
        if ending == "unbounded":
            ray = max(basis.image(a)) <= 0
            return self._with_cost(a, price // basis.det + 1, None) if ray else None
        if ending == "multiple":
            return self._with_cost(a, -(-price // basis.det), price // basis.det)
        return self._with_cost(a, -3, (price - 1) // basis.det)

    def _entries(self, mixed: bool) -> list[int]:
        return self.rng.choices(_MIXED_ENTRIES if mixed else _ENTRIES, self.m)

    def _with_cost(self, a: list[int], low: int, high: int | None) -> _Column | None:
        """A cost in the range that also loses every step so far; positive where it can be."""
        high = self.largest_cost if high is None else min(high, self.largest_cost)
        for basis, ceiling in zip(self.bases, self.ceilings, strict=False):
            if ceiling is not None:
                high = min(high, (basis.price(a) + ceiling - 1) // basis.det)
        if not self.ceilings:
            low = max(low, high // 2)
        if high > 0:
            low = max(low, 1)
        elif self.rng.chance(3, 4):
            return None
        else:
            low, high = max(low, -5), min(high, -1)
        return _Column(a, self.rng.between(low, high)) if low <= high and any(a) else None

    def right_hand_side(self, degenerate: bool) -> list[int] | None:
        """b = B x for a whole x. Ratio tests go as planted if every basis is strictly feasible."""
        *earlier, final = self.bases
        idle = [i for i in range(self.m) if i not in self.pivot_rows]
        for _try in range(_B_TRIES):
            top = self.rng.choice((4, 6, 9, 12))
            x = [self.rng.between(1, top + 4 * (j < self.m)) for j in final.members]
            if degenerate:
                x[self.rng.choice([i for i in range(self.m) if i != self.pivot_rows[-1]])] = 0
            basic = [self.columns[j].a for j in final.members]
            b = [sum(map(mul, row, x)) for row in zip(*basic, strict=True)]
            for i in idle:
                # A row that never leaves only needs room at every vertex of the path.
                short = max(-each.image(b)[i] // each.det for each in earlier)
                if short >= 0 and x[i]:
                    b[i] += short + self.rng.between(1, 4)
            if max(b) <= LARGEST_NUMERATOR and all(min(each.image(b)) > 0 for each in earlier):
                return b
        return None
