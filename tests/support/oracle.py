"""Checks that share no code with perno's solver: HiGHS, and certificates by substitution."""

from fractions import Fraction

import highspy
from hypothesis import strategies as st

from perno.solver.model import Constraint, Model, Variable, vector

INF = highspy.kHighsInf


def _run(model, costs):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0.0)
    for j, v in enumerate(model.variables):
        bounds = {">=": (0, INF), "<=": (-INF, 0), "free": (-INF, INF)}[v.sign]
        solver.addVar(*((0, 1) if v.domain == "binary" else bounds))
        solver.changeColCost(j, float(costs[j]))
        if v.domain != "real":
            solver.changeColIntegrality(j, highspy.HighsVarType.kInteger)
    for row in model.constraints:
        low = -INF if row.relation == "<=" else float(row.b)
        high = INF if row.relation == ">=" else float(row.b)
        solver.addRow(low, high, model.n, list(range(model.n)), [float(a) for a in row.a])
    assert solver.run() != highspy.HighsStatus.kError
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getInfo().objective_function_value if optimal else None


def highs(model):
    """(status, value as a float or None)."""
    sign = -1 if model.sense == "max" else 1
    value = _run(model, [sign * c for c in model.c])
    if value is not None:
        return "optimal", sign * value + float(model.constant)
    return ("infeasible" if _run(model, [0] * model.n) is None else "unbounded"), None


def _dot(u, v):
    return sum((p * q for p, q in zip(u, v, strict=True)), Fraction(0))


def _signed(value, sign):
    return {">=": value >= 0, "<=": value <= 0, "=": value == 0, "free": True}[sign]


def satisfies(model, x, homogeneous=False):
    return all(_signed(p, v.sign) for p, v in zip(x, model.variables, strict=True)) and all(
        _signed(_dot(row.a, x) - (0 if homogeneous else row.b), row.relation)
        for row in model.constraints
    )


def assert_certificate(model, status, x, certificate):
    way = 1 if model.sense == "max" else -1
    if status != "infeasible":
        assert satisfies(model, x)
    if status == "unbounded":
        assert satisfies(model, certificate, homogeneous=True)
        assert way * _dot(model.c, certificate) > 0
        return
    y = [way * p for p in certificate] if status == "optimal" else certificate
    costs = [way * c if status == "optimal" else 0 for c in model.c]
    for p, row in zip(y, model.constraints, strict=True):
        assert _signed(p, {"<=": ">=", ">=": "<=", "=": "free"}[row.relation])
    for j, v in enumerate(model.variables):
        gap = _dot(y, [row.a[j] for row in model.constraints]) - costs[j]
        assert _signed(gap, "=" if v.sign == "free" else v.sign)
    bound = _dot(y, [row.b for row in model.constraints])
    assert bound == _dot(costs, x) if status == "optimal" else bound < 0


@st.composite
def linear_programs(draw, most=4):
    n = draw(st.integers(1, most))
    numbers = st.integers(-4, 6) | st.fractions(-3, 3, max_denominator=3)
    vectors = st.lists(numbers, min_size=n, max_size=n).map(vector)
    relations = st.sampled_from(["<=", "<=", ">=", "="])
    rows = draw(
        st.lists(st.builds(Constraint, vectors, relations, numbers.map(Fraction)), max_size=most)
    )
    if rows and draw(st.booleans()):
        rows.append(draw(st.sampled_from(rows)).times(draw(st.sampled_from([1, 2, -1]))))
    signs = st.sampled_from([">=", ">=", "<=", "free"])
    variables = tuple(Variable(f"x{j + 1}", draw(signs)) for j in range(n))
    sense = draw(st.sampled_from(["max", "min"]))
    return Model(sense, draw(vectors), tuple(rows), variables, Fraction(draw(st.integers(-1, 1))))
