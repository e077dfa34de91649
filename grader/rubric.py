"""The instructor's choices about marks."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor
from typing import Literal


@dataclass(frozen=True)
class Rubric:
    # The share of a step's marks that an arithmetic slip costs.
    slip: Fraction = Fraction(1, 2)
    follow_through: bool = True
    # With `exact`, a rounded decimal is not accepted for a fraction; 0.75 is still 3/4.
    exact: bool = False
    decimals: int = 2
    # A student's total is rounded to a multiple of `round_to`.
    round_to: Fraction = Fraction(1, 100)
    rounding: Literal["nearest", "up", "down"] = "nearest"

    def rounded(self, total: Fraction) -> Fraction:
        steps = total / self.round_to
        if self.rounding == "nearest":
            return floor(steps + Fraction(1, 2)) * self.round_to
        return (ceil(steps) if self.rounding == "up" else floor(steps)) * self.round_to
