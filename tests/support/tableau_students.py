"""The dual simplex method and the two phases as a student does them, in blackboard.py's terms."""

from fractions import Fraction

from hypothesis import settings

from support import blackboard as bb

FEW = settings(max_examples=60, deadline=None, derandomize=True, database=None)


def first(choices):
    return choices[0]


def dual_ratios(tableau, r):
    rows = tableau[0]
    return {j: abs(rows[0][j] / a) for j, a in enumerate(rows[r][:-1]) if a < 0}


def negative_rows(tableau):
    """The most negative first."""
    rows = tableau[0]
    return sorted((i for i in range(1, len(rows)) if rows[i][-1] < 0), key=lambda i: rows[i][-1])


def is_empty(tableau):
    return any(not dual_ratios(tableau, r) for r in negative_rows(tableau))


def dual_route(tableau, pick=first):
    """This tableau and those after it."""
    route = [tableau]
    while negative_rows(route[-1]) and not is_empty(route[-1]) and len(route) < 12:
        r = pick(negative_rows(route[-1]))
        ratios = dual_ratios(route[-1], r)
        j = pick([j for j in ratios if ratios[j] == min(ratios.values())])
        route.append(bb.pivoted(route[-1], r, j))
    return route


def slack_tableau(model):
    """With every row turned to <=."""
    rows, basis = bb.first_tableau(model)
    for row, constraint in zip(rows[1:], model.constraints, strict=True):
        if constraint.relation == ">=":
            row[: model.n], row[-1] = [-a for a in row[: model.n]], -row[-1]
    return rows, basis


def with_row(tableau, a, b):
    """a·x <= b over the first columns, as written: with any basic variables still in it."""
    rows, basis = tableau
    width = len(rows[0]) - 1
    new = [*map(Fraction, a), *[Fraction(0)] * (width - len(a)), Fraction(1), Fraction(b)]
    return [*([*row[:-1], Fraction(0), row[-1]] for row in rows), new], [*basis, width]


def canonical(tableau):
    for i, j in enumerate(tableau[1], 1):
        if j < len(tableau[0][0]) - 1:
            tableau = bb.pivoted(tableau, i, j)
    return tableau


def on_blackboard(tableau):
    """One of perno's, as data."""
    return [list(tableau.objective), *map(list, tableau.rows)], list(tableau.basis)


def changed(tableau, i, j, by):
    rows = [list(row) for row in tableau[0]]
    rows[i][j] += by
    return rows, tableau[1]


def dual_script(model, route):
    answers = bb.script(model, route)
    return answers | ({"x": "infeasible", "z": "infeasible"} if is_empty(route[-1]) else {})


def mistakes(part_mark):
    return [line.mistake for line in part_mark.lines if line.mistake]


def artificial_start(model):
    """For b > 0: the unpriced tableau of phase one, and how many columns are not artificial."""
    relations = [row.relation for row in model.constraints]
    slacks = [i for i, relation in enumerate(relations) if relation != "="]
    extra = [i for i, relation in enumerate(relations) if relation != "<="]
    real = model.n + len(slacks)
    rows, basis = [[*[0] * real, *[1] * len(extra), 0]], []
    for i, row in enumerate(model.constraints):
        slack = [(i == k) * (1 if row.relation == "<=" else -1) for k in slacks]
        rows.append([*row.a, *slack, *(i == k for k in extra), row.b])
        basis.append(real + extra.index(i) if i in extra else model.n + slacks.index(i))
    return ([[*map(Fraction, row)] for row in rows], basis), real


def keeping(tableau, columns):
    return [[*(row[j] for j in columns), row[-1]] for row in tableau[0]], tableau[1]


def two_phase_route(model, pick=first, drafts=False, keep="phase one", drive_out=True):
    """`keep` says how long artificial columns are written: "basic", "phase one" or "always"."""
    raw, real = artificial_start(model)
    width, tableau = len(raw[0][0]) - 1, canonical(raw)
    route = [*[raw] * drafts, tableau]
    while tableau[0][0][-1] and (columns := [j for j in bb.improving(tableau) if j < real]):
        j = pick(columns)
        route.append(tableau := bb.pivoted(tableau, pick(bb.winners(tableau, j)), j))
    feasible = not tableau[0][0][-1]
    for r in range(1, model.m + 1) if feasible else ():
        columns = [j for j in range(real) if tableau[0][r][j]]
        if tableau[1][r - 1] >= real and columns and drive_out:
            route.append(tableau := bb.pivoted(tableau, r, pick(columns)))
    if keep == "basic":
        route = [keeping(t, [j for j in range(width) if j < real or j in t[1]]) for t in route]
    if not feasible:
        return route, "infeasible"
    costs = [-model.direction * c for c in model.c]
    raw = [[*costs, *[Fraction(0)] * (width + 1 - model.n)], *tableau[0][1:]], tableau[1]
    second = [*[raw] * drafts, tableau := canonical(raw)]
    status = "optimal"
    while columns := [j for j in bb.improving(tableau) if j < real]:
        j = pick(columns)
        stuck = [r for r, k in enumerate(tableau[1], 1) if k >= real and tableau[0][r][j]]
        if not stuck and not bb.ratios(tableau, j):
            status = "unbounded"
            break
        second.append(tableau := bb.pivoted(tableau, pick(stuck or bb.winners(tableau, j)), j))
    if keep != "always":
        second = [_without_zero_rows(keeping(t, range(real))) for t in second]
    return route + second, status


def _without_zero_rows(tableau):
    rows, basis = tableau
    kept = [i for i in range(1, len(rows)) if any(rows[i])]
    return [rows[0], *(rows[i] for i in kept)], [basis[i - 1] for i in kept]


def two_phase_script(model, route, status):
    steps = "\n\n".join(map(bb.typed, route))
    if status != "optimal":
        return {"steps": steps, "x": status, "z": status}
    x = bb.point(route[-1], model.n)
    return {"steps": steps, "x": f"({', '.join(map(str, x))})", "z": str(model.value(x))}
