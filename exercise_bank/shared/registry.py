"""The kinds are the modules of exercise_bank, each imported when it is first used."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from perno import exercise_bank
from perno.exercise_bank.shared.kind import Kind
from perno.exercise_bank.shared.options import suggestion
from perno.solver.errors import InputError


@cache
def kind_names() -> tuple[str, ...]:
    modules = iter_modules(exercise_bank.__path__)
    return tuple(sorted(module.name.replace("_", "-") for module in modules if not module.ispkg))


def kind_named(name: str) -> Kind[Any, Any]:
    if name not in kind_names():
        raise InputError(f"unknown kind '{name}'; {suggestion(name, list(kind_names()))}")
    kind: Kind[Any, Any] = import_module(f"{exercise_bank.__name__}.{name.replace('-', '_')}").KIND
    return kind
