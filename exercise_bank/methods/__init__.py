"""The methods of `perno solve`: one module each, with a function `solve(model, settings)`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import import_module
from pkgutil import iter_modules
from typing import Literal

from perno.exercise_bank.shared.options import suggestion
from perno.solver.errors import InputError
from perno.solver.model import Model, Status, Vector
from perno.solver.simplex import Rule
from perno.templates.nodes import Node
from perno.templates.style import Style


@dataclass(frozen=True)
class Settings:
    """`basis` counts from 1, as it is typed. `limit` caps the nodes or cuts of a search."""

    rule: Rule = "dantzig"
    basis: tuple[int, ...] | None = None
    style: Style = field(default_factory=Style)
    limit: int | None = None


@dataclass(frozen=True)
class Solved:
    """`facts` are further JSON keys, with exact values as strings."""

    model: Model
    method: str
    status: Status | Literal["limit"]
    value: Fraction | None
    x: Vector | None
    trace: object
    facts: Mapping[str, object]
    explain: Callable[[], Sequence[Node]]


def method_names() -> tuple[str, ...]:
    return tuple(sorted(module.name.replace("_", "-") for module in iter_modules(__path__)))


def solve_with(model: Model, method: str | None, settings: Settings) -> Solved:
    method = method or ("branch-and-bound" if model.integers else "simplex")
    if method not in method_names():
        raise InputError(f"unknown method '{method}'; {suggestion(method, list(method_names()))}")
    solved: Solved = import_module(f"{__name__}.{method.replace('-', '_')}").solve(model, settings)
    return solved
