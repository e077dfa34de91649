"""The graph of a piecewise-linear function, such as z(λ)."""

from collections.abc import Sequence
from fractions import Fraction

from perno.solver.model import Exact, Vector, vector
from perno.templates import tex
from perno.templates.figures.axes import Window, axes, bounds, ticks
from perno.templates.figures.labels import Placer, around
from perno.templates.nodes import Figure
from perno.templates.shapes import Circle, Line, Shape
from perno.templates.text import Inline, Math

WIDTH, HEIGHT = 9.0, 5.0  # centimetres, without the labels


def curve_figure(
    breakpoints: Sequence[Sequence[Exact]],
    left_slope: Exact | None,
    right_slope: Exact | None,
    x_name: Inline,
    y_name: Inline,
    description: Inline,
) -> Figure:
    """Breakpoints are (x, y) from left to right; with no slope, the curve ends at the last one."""
    corners = [vector(point) for point in breakpoints]
    low, high = bounds(corners)
    reach = (high[0] - low[0]) / 4 or Fraction(2)
    before = [] if left_slope is None else [_onwards(corners[0], left_slope, -reach)]
    after = [] if right_slope is None else [_onwards(corners[-1], right_slope, reach)]
    window = _window([*before, *corners, *after])
    places = [window.at(corner) for corner in corners]
    shapes: list[Shape] = axes(window, x_name, y_name)
    shapes += [Line(((x, 0), (x, y)), "faint", dashed=True) for x, y in places if x and y]
    shapes.append(Line(tuple(places), "accent"))
    for start, ends in ((places[0], before), (places[-1], after)):
        shapes += [Line((start, window.at(end)), "accent", arrow=True) for end in ends]
    shapes += [Circle(place, 0.055, "accent") for place in places]
    shapes += ticks(window, shapes)
    placer = Placer(shapes)
    for corner, place in zip(corners, places, strict=True):
        text = Math(tex.point(corner))
        shapes.append(placer.place(text, around(place, text, (0, 1 if place[1] >= 0 else -1))))
    return Figure(tuple(shapes), description)


def _onwards(start: Vector, slope: Exact, step: Fraction) -> Vector:
    return start[0] + step, start[1] + slope * step


def _window(points: list[Vector]) -> Window:
    low, high = bounds(points)
    sizes = [b - a or Fraction(4) for a, b in zip(low, high, strict=True)]
    low = tuple(a - size / 20 for a, size in zip(low, sizes, strict=True))
    high = tuple(a + size * Fraction(23, 20) for a, size in zip(low, sizes, strict=True))
    return Window(low, high, (WIDTH / float(high[0] - low[0]), HEIGHT / float(high[1] - low[1])))
