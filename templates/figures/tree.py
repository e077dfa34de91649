"""A tree of boxed nodes: top-down where that fits a page's width, and indented where not."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from perno.templates.figures.labels import HEIGHT, width
from perno.templates.nodes import Figure
from perno.templates.shapes import Area, Label, Line, Shape
from perno.templates.text import Inline

WIDEST = 20.0  # centimetres; shrunk to a 17 cm line, labels keep above 7.5 points
LEADING, PADDING, GAP, DROP = 0.48, 0.12, 0.3, 1.0


@dataclass(frozen=True)
class TreeNode:
    """`lines` go in the box, `edge` on the branch that leads to it, and `note` under it."""

    lines: tuple[Inline, ...]
    edge: Inline | None = None
    note: Inline | None = None
    highlight: bool = False
    children: tuple["TreeNode", ...] = ()


@dataclass
class _Subtree:
    """`outline` is the left and right end of each level, measured from the root's centre."""

    node: TreeNode
    outline: list[tuple[float, float]]
    children: list[tuple[float, "_Subtree"]] = field(default_factory=list)


def tree_figure(root: TreeNode, description: Inline) -> Figure:
    tree = _tidy(root)
    extent = max(right for _, right in tree.outline) - min(left for left, _ in tree.outline)
    if extent > WIDEST:
        return Figure(tuple(_indented(root)), description)
    return Figure(tuple(_top_down(tree, 0, 0, _level_heights([root]))), description)


def _size(node: TreeNode) -> tuple[float, float]:
    widest = max(map(width, node.lines), default=0)
    return widest + 2 * PADDING, LEADING * len(node.lines) + PADDING


def _height_with_note(node: TreeNode) -> float:
    return _size(node)[1] + (LEADING if node.note is not None else 0)


def _level_heights(level: list[TreeNode]) -> list[float]:
    heights = []
    while level:
        heights.append(max(map(_height_with_note, level)))
        level = [child for node in level for child in node.children]
    return heights


def _tidy(node: TreeNode) -> _Subtree:
    """Each subtree is pushed against those on its left, and the parent centred over them all."""
    beside = [width(text) for text in (node.note, node.edge) if text is not None]
    half = max([_size(node)[0], *beside]) / 2
    outline: list[tuple[float, float]] = []
    placed = []
    for child in map(_tidy, node.children):
        shared = list(zip(outline, child.outline, strict=False))
        shift = max((old[1] - new[0] + GAP for old, new in shared), default=0)
        merged = [(old[0], new[1] + shift) for old, new in shared]
        deeper = [(left + shift, right + shift) for left, right in child.outline[len(shared) :]]
        outline = merged + outline[len(shared) :] + deeper
        placed.append((shift, child))
    middle = placed[-1][0] / 2 if placed else 0
    return _Subtree(
        node,
        [(-half, half), *((left - middle, right - middle) for left, right in outline)],
        [(shift - middle, child) for shift, child in placed],
    )


def _top_down(tree: _Subtree, x: float, top: float, heights: list[float]) -> Iterator[Shape]:
    node = tree.node
    wide, high = _size(node)
    yield from _box(node, x - wide / 2, top, wide)
    if node.note is not None:
        yield Label((x, top - high - LEADING / 2 - 0.03), node.note, ink="accent")
    fork, below = top - heights[0] - 0.2, top - heights[0] - DROP
    if tree.children:
        yield Line(((x, top - _height_with_note(node)), (x, fork)))
    for shift, child in tree.children:
        at, middle = x + shift, (fork + below) / 2
        if child.node.edge is None:
            yield Line(((x, fork), (at, fork), (at, below)))
        else:
            yield Line(((x, fork), (at, fork), (at, middle + HEIGHT / 2 + 0.03)))
            yield Label((at, middle), child.node.edge)
            yield Line(((at, middle - HEIGHT / 2 - 0.03), (at, below)))
        yield from _top_down(child, at, below, heights[1:])


def _box(node: TreeNode, left: float, top: float, wide: float) -> Iterator[Shape]:
    right, bottom = left + wide, top - _size(node)[1]
    corners = ((left, top), (right, top), (right, bottom), (left, bottom))
    if node.highlight:
        yield Area(corners)
    yield Line((*corners, corners[0]), "strong" if node.highlight else "plain")
    for k, line in enumerate(node.lines):
        yield Label((left + wide / 2, top - PADDING / 2 - LEADING * (k + 0.5)), line)


def _indented(root: TreeNode) -> Iterator[Shape]:
    """One node a row, like a folder listing, with its lines run together."""
    from_parent: list[tuple[TreeNode, float, float | None]] = [(root, 0, None)]
    top = 0.0
    while from_parent:
        node, left, parent_bottom = from_parent.pop()
        middle, bottom = top - (LEADING + PADDING) / 2, top - LEADING - PADDING
        if parent_bottom is not None:
            yield Line(((left - 0.3, parent_bottom), (left - 0.3, middle), (left, middle)))
        x = left
        for text in node.lines if node.edge is None else (node.edge, *node.lines):
            cell = TreeNode((text,), highlight=node.highlight)
            yield from _box(cell, x, top, _size(cell)[0])
            x += _size(cell)[0]
        if node.note is not None:
            yield Label((x + 0.15, middle), node.note, "left", "accent")
        from_parent += [(child, left + 0.55, bottom) for child in reversed(node.children)]
        top = bottom - 0.14
