"""Intervals of the real line."""

from dataclasses import dataclass
from fractions import Fraction

from perno.solver.model import Exact


@dataclass(frozen=True)
class Interval:
    """None stands for an infinite end, which is never marked as open."""

    low: Fraction | None
    high: Fraction | None
    low_open: bool = False
    high_open: bool = False

    def __contains__(self, value: Exact) -> bool:
        above = self.low is None or value > self.low or (value == self.low and not self.low_open)
        below = (
            self.high is None or value < self.high or (value == self.high and not self.high_open)
        )
        return above and below
