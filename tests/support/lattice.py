"""Integer programs by enumeration and Cramer's rule, sharing no code with perno's solver."""

from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import floor


def dot(u, v):
    return sum(p * q for p, q in zip(u, v, strict=True))


def holds(relation, left, right):
    return {"<=": left <= right, ">=": left >= right, "=": left == right}[relation]


def determinant(rows):
    if not rows:
        return 1
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * determinant(minor) for j, minor in enumerate(minors))


@cache
def whole(model):
    """The data of a drawn model as int, which is much faster."""
    assert all(v.denominator == 1 for v in (*model.c, *model.b, *sum(model.a, ())))
    rows = [([*map(int, row.a)], row.relation, int(row.b)) for row in model.constraints]
    return [*map(int, model.c)], rows


@cache
def relaxed(model, path=()):
    """The optimal vertices and their value, under branches (j, relation, bound); x >= 0."""
    (c, rows), n = whole(model), model.n
    limits = [(j, ">=", 0) for j in range(n)] + list(path)
    limits += [(j, "<=", 1) for j, v in enumerate(model.variables) if v.domain == "binary"]
    vertices = set()
    for k in range(min(n, len(rows)) + 1):
        for tight, basic in product(combinations(rows, k), combinations(range(n), k)):
            square = [[a[j] for j in basic] for a, _relation, _b in tight]
            if not (d := determinant(square)):
                continue
            ends = [{0} if j in basic else {b for i, _r, b in limits if i == j} for j in range(n)]
            for fixed in product(*ends):
                rest = [b - dot(a, fixed) for a, _relation, b in tight]
                x = [value * abs(d) for value in fixed]
                for p, j in enumerate(basic):
                    swapped = [[*r[:p], b, *r[p + 1 :]] for r, b in zip(square, rest, strict=True)]
                    x[j] = determinant(swapped) * (1 if d > 0 else -1)
                if all(holds(r, x[j], b * abs(d)) for j, r, b in limits) and all(
                    holds(r, dot(a, x), b * abs(d)) for a, r, b in rows
                ):
                    vertices.add(tuple(Fraction(entry, abs(d)) for entry in x))
    if not vertices:
        return [], None
    best = (max if model.sense == "max" else min)(dot(c, x) for x in vertices)
    return sorted(x for x in vertices if dot(c, x) == best), best


def integer_points(model, most=25):
    _c, rows = whole(model)
    values = [range(2 if v.domain == "binary" else most) for v in model.variables]
    return [x for x in product(*values) if all(holds(r, dot(a, x), b) for a, r, b in rows)]


def minimal_covers(weights, capacity):
    """Members count from 1."""
    items = range(1, len(weights) + 1)
    subsets = (set(each) for k in items for each in combinations(items, k))
    covers = [each for each in subsets if sum(weights[j - 1] for j in each) > capacity]
    return [frozenset(each) for each in covers if not any(other < each for other in covers)]


def grow(model, choose_node, choose_variable, rounding=True, slip=None):
    """A tree as a student grows it, as a list of dicts in the order solved.

    `choose_node` picks among the open nodes, both of whose children are then solved. `slip` may
    change a node's x or z, which is then carried on.
    """
    way = 1 if model.sense == "max" else -1
    rounding = rounding and len(model.integers) == model.n
    nodes, incumbent = [], []

    def solve(parent, path):
        optima, z = relaxed(model, path)
        node = {"k": len(nodes), "parent": parent, "path": path, "z": z, "why": None}
        node["x"] = choose_variable(optima) if optima else None
        nodes.append(node)
        if slip:
            slip(node)
        if node["x"] is None:
            node["why"] = "infeasible"
        elif all(node["x"][j].denominator == 1 for j in model.integers):
            node["why"] = "integer"
            incumbent.append(way * node["z"])

    solve(None, ())
    while waiting := [node for node in nodes if node["why"] is None]:
        node = choose_node(waiting)
        bound = floor(way * node["z"]) if rounding else way * node["z"]
        if incumbent and bound <= max(incumbent):
            node["why"] = "bound"
            continue
        j = node["why"] = choose_variable([j for j in model.integers if node["x"][j] % 1])
        solve(node["k"], (*node["path"], (j, "<=", floor(node["x"][j]))))
        solve(node["k"], (*node["path"], (j, ">=", floor(node["x"][j]) + 1)))
    return nodes


def best_node(model, nodes):
    found = [node for node in nodes if node["why"] == "integer"]
    return (max if model.sense == "max" else min)(found, key=lambda n: n["z"]) if found else None


def point(x):
    return f"({', '.join(map(str, x))})"


def typed_tree(nodes, layout=0):
    """Layouts: the whole path; the parent's label; a table; Italian."""
    lines = []
    for node in nodes:
        k, parent, x, z, why = (node[key] for key in ("k", "parent", "x", "z", "why"))
        path = [f"x{j + 1} {relation} {b}" for j, relation, b in node["path"]]
        said = why if isinstance(why, str) else f"branch on x{why + 1}"
        values = f"x = {point(x)}, z = {z}, " if x else ""
        if layout == 0:
            lines.append(f"P{k}: {', '.join(path[::-1])} {values}{said}")
        elif layout == 1:
            lines.append(f"S{k} = S{parent} + {path[-1]}: " if path else f"S{k}: ")
            lines[-1] += values + said
        elif layout == 2:
            cells = f"{point(x)} | {z}" if x else "- | -"
            lines.append(f"{k} | {', '.join(path)} | {cells} | {said.removeprefix('branch on ')}")
        else:
            words = {"integer": "intera", "infeasible": "vuoto", "bound": "chiuso per bound"}
            said = words.get(said, said.replace("branch on", "ramifico su"))
            head = f"nodo {k} (da {parent}) {path[-1]}" if path else f"nodo {k}"
            lines.append(f"{head}; {values}{said}")
    return "\n".join(lines)
