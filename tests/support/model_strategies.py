"""Arbitrary models, for Hypothesis."""

from fractions import Fraction

from hypothesis import strategies as st

from perno.solver.model import Constraint, Model, Variable

number = st.sampled_from(
    [Fraction(p, q) for q in (1, 2, 3, 10) for p in (1, 0, -1, 2, -3, 5, 12, -17, 999)]
)


def variables(name):
    signs, domains = st.sampled_from([">=", "<=", "free"]), st.sampled_from(["real", "integer"])
    return st.builds(Variable, st.just(name), signs, domains) | st.just(
        Variable(name, ">=", "binary")
    )


def models(names):
    entries = st.tuples(*[number] * len(names))
    rows = st.builds(Constraint, entries, st.sampled_from(["<=", ">=", "="]), number)
    return st.builds(
        Model,
        st.sampled_from(["max", "min"]),
        entries,
        st.lists(rows, max_size=4).map(tuple),
        st.tuples(*map(variables, names)),
        number,
    )
