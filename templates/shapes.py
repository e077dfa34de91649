"""What a figure is drawn from. Centimetres, y upwards; floats only place ink."""

from dataclasses import dataclass
from typing import Literal

from perno.templates.text import Inline

Point = tuple[float, float]
# Inks differ in weight or shade as well as hue, so figures survive a black-and-white printer.
Ink = Literal["plain", "faint", "strong", "accent", "warning"]
Anchor = Literal["centre", "left", "right"]


@dataclass(frozen=True)
class Line:
    points: tuple[Point, ...]
    ink: Ink = "plain"
    dashed: bool = False
    arrow: bool = False


@dataclass(frozen=True)
class Area:
    """A lightly filled polygon with no outline."""

    points: tuple[Point, ...]
    ink: Ink = "accent"


@dataclass(frozen=True)
class Circle:
    """A solid dot, or a ring with white inside."""

    centre: Point
    radius: float = 0.06
    ink: Ink = "plain"
    solid: bool = True


@dataclass(frozen=True)
class Label:
    """One line of small text, centred on `at` vertically; `backed` puts white behind it."""

    at: Point
    text: Inline
    anchor: Anchor = "centre"
    ink: Ink = "plain"
    backed: bool = False


Shape = Line | Area | Circle | Label
