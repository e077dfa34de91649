"""The simplex method as a student does it, in plain fractions, sharing no code with perno.

A tableau is a list of rows with the objective row first, and a list of basic columns.
"""

from fractions import Fraction


def first_tableau(model):
    way, m = (1 if model.sense == "max" else -1), len(model.constraints)
    rows = [[-way * c for c in model.c] + [Fraction(0)] * (m + 1)]
    for i, row in enumerate(model.constraints):
        rows.append([*row.a, *(Fraction(i == k) for k in range(m)), row.b])
    return rows, [len(model.c) + i for i in range(m)]


def pivoted(tableau, r, j):
    rows, basis = tableau
    lead = [entry / rows[r][j] for entry in rows[r]]
    new = [
        lead if i == r else [p - row[j] * q for p, q in zip(row, lead, strict=True)]
        for i, row in enumerate(rows)
    ]
    return new, [j if i == r - 1 else basic for i, basic in enumerate(basis)]


def improving(tableau):
    rows, basis = tableau
    return [j for j, entry in enumerate(rows[0][:-1]) if entry < 0 and j not in basis]


def ratios(tableau, j):
    return {i: row[-1] / row[j] for i, row in enumerate(tableau[0]) if i and row[j] > 0}


def winners(tableau, j):
    found = ratios(tableau, j)
    return [i for i in found if found[i] == min(found.values())]


def is_unbounded(tableau):
    return any(not ratios(tableau, j) for j in improving(tableau))


def finished(tableau):
    return not improving(tableau) or is_unbounded(tableau)


def carry_on(tableau, pick):
    """The tableaux after this one; `pick` chooses among columns, and among tied rows."""
    route = []
    while not finished(tableau) and len(route) < 12:
        j = pick(improving(tableau))
        tableau = pivoted(tableau, pick(winners(tableau, j)), j)
        route.append(tableau)
    return route


def point(tableau, n):
    values = dict(zip(tableau[1], (row[-1] for row in tableau[0][1:]), strict=True))
    return [values.get(j, 0) for j in range(n)]


def typed(tableau, order=None, labels=True):
    rows, basis = tableau
    names = ["z", *(f"x{j + 1}" for j in basis)]
    return "\n".join(
        (f"{names[i]} | " if labels else "") + " ".join(map(str, rows[i]))
        for i in order or range(len(rows))
    )


def script(model, route, **layout):
    """The answers of a student who ends where the route does."""
    last, way = route[-1], (1 if model.sense == "max" else -1)
    answers = {"steps": "\n\n".join(typed(tableau, **layout) for tableau in route)}
    if is_unbounded(last):
        return answers | {"x": "none", "z": "unbounded"}
    x = ", ".join(map(str, point(last, len(model.c))))
    return answers | {"x": f"({x})", "z": str(way * last[0][0][-1])}
