"""A kind's options: a frozen dataclass whose fields say what they accept."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from functools import cache
from typing import Any, Literal, TypeVar, cast, get_args, get_origin, get_type_hints

from perno.generator.friendly import Level
from perno.solver.errors import InputError

T = TypeVar("T")

_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


def option(default: T, about: str, low: int | None = None, high: int | None = None) -> T:
    """A field of type int (with its range), bool, str or Literal; None leaves it to the kind."""
    return field(default=default, metadata={"about": about, "low": low, "high": high})


@dataclass(frozen=True)
class Options:
    numbers: Level = option("friendly", "How easy the numbers are.")  # noqa: RUF009


O = TypeVar("O", bound=Options)  # noqa: E741


@dataclass(frozen=True)
class OptionInfo:
    name: str
    about: str
    default: object
    type: type
    choices: tuple[object, ...] = ()
    low: int | None = None
    high: int | None = None

    @property
    def accepts(self) -> str:
        if self.choices:
            return ", ".join(map(str, self.choices))
        if self.type is bool:
            return "true, false"
        return f"{self.low} to {self.high}" if self.type is int else "text"

    def parse(self, value: object) -> object:
        text = str(value).strip()
        if self.choices:
            found = {str(choice).lower(): choice for choice in self.choices}.get(text.lower())
        elif self.type is bool:
            found = _WORDS.get(text.lower())
        elif self.type is int:
            allowed = range(self.low or 0, (self.high or 0) + 1)
            found = next((number for number in allowed if str(number) == text), None)
        else:
            found = text
        if found is None:
            raise InputError(f"option '{self.name}' cannot be '{text}'; it takes {self.accepts}")
        return found


@cache
def describe(options: type[Options]) -> dict[str, OptionInfo]:
    hints = get_type_hints(options)
    described = {}
    for each in fields(options):
        hint: Any = hints[each.name]
        if type(None) in get_args(hint):
            hint = get_args(hint)[0]
        choices = get_args(hint) if get_origin(hint) is Literal else ()
        about, low, high = (each.metadata[key] for key in ("about", "low", "high"))
        described[each.name] = OptionInfo(
            each.name, about, each.default, str if choices else hint, choices, low, high
        )
    return described


def parse_options(options: type[O], given: Mapping[str, object]) -> O:
    """From values as a file, a flag or a program gives them."""
    known = describe(cast(type, options))
    parsed: dict[str, Any] = {}
    for key, value in given.items():
        name = key.replace("-", "_")
        if name not in known:
            raise InputError(f"unknown option '{key}'; {suggestion(name, list(known))}")
        if value is not None:
            parsed[name] = known[name].parse(value)
    return options(**parsed)


def suggestion(typed: str, known: list[str]) -> str:
    close = get_close_matches(typed, known, n=1)
    return f"did you mean '{close[0]}'?" if close else f"choose from {', '.join(known)}"
