"""The promise about numbers, and the look of a textbook's data."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from typing import Literal

from perno.solver.model import Exact, Model
from perno.solver.tableau import Tableau

Level = Literal["integer", "friendly", "any"]

LARGEST_DENOMINATOR = {"integer": 1, "friendly": 4}
LARGEST_NUMERATOR = 99
LARGEST_OBJECTIVE = 999


@dataclass
class Written:
    """Everything that the student writes down on the reference path."""

    numbers: list[Exact] = field(default_factory=list)
    objective_values: list[Exact] = field(default_factory=list)
    # The final x and z, which are whole at both levels.
    results: list[Exact] = field(default_factory=list)
    pivots: list[Fraction] = field(default_factory=list)

    def add_tableaux(self, tableaux: Iterable[Tableau]) -> None:
        for tableau in tableaux:
            for row in tableau.rows:
                self.numbers += row
            self.numbers += tableau.objective[:-1]
            self.objective_values.append(tableau.value)

    def keeps(self, level: Level) -> bool:
        if level == "any":
            return True
        if level == "friendly" and self.pivots and all(abs(p) == 1 for p in self.pivots):
            return False
        return (
            all(result.denominator == 1 for result in self.results)
            and within(self.numbers, level)
            and within(self.objective_values, level, LARGEST_OBJECTIVE)
        )


def within(numbers: Iterable[Exact], level: Level, numerator: int = LARGEST_NUMERATOR) -> bool:
    if level == "any":
        return True
    largest = LARGEST_DENOMINATOR[level]
    return all(x.denominator <= largest and abs(x.numerator) <= numerator for x in numbers)


def proportional(u: Sequence[Exact], v: Sequence[Exact]) -> bool:
    lead = next((j for j, entry in enumerate(u) if entry), 0)
    return all(u[lead] * q == v[lead] * p for p, q in zip(u, v, strict=True))


def varied(rows: Sequence[Sequence[Exact]]) -> bool:
    """No empty, repeated or proportional rows or columns. A lone row or column is let be."""
    for lines in (rows, list(zip(*rows, strict=True))):
        if not all(any(line) for line in lines):
            return False
        if any(len(u) > 1 and proportional(u, v) for u, v in combinations(lines, 2)):
            return False
    return True


def like_a_textbook(model: Model) -> bool:
    """Whole, small and varied data, with something to optimise."""
    data = [*model.c, *model.b, *(entry for row in model.a for entry in row)]
    if not any(model.c) or not within(data, "integer"):
        return False
    return varied([[entry.numerator for entry in row] for row in model.a])
