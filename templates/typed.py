"""Exact values and models as a student would type them. The readers take all of it back."""

from collections.abc import Iterable, Sequence

from perno.solver.model import Constraint, Exact, Model


def linear(a: Sequence[Exact], names: Sequence[str], constant: Exact = 0) -> str:
    terms = [
        (p < 0, name if abs(p) == 1 else f"{abs(p)} {name}")
        for p, name in zip(a, names, strict=True)
        if p
    ]
    if not terms and names and not constant:
        return f"0 {names[0]}"
    if constant or not terms:
        terms.append((constant < 0, str(abs(constant))))
    joined = " ".join(f"{'-' if negative else '+'} {body}" for negative, body in terms)
    return joined[2:] if joined[0] == "+" else "-" + joined[2:]


def constraint(row: Constraint, names: Sequence[str]) -> str:
    left = linear(row.a, names)
    if left in names and row.b == 0 and row.relation != "=":
        left = f"1 {left}"  # a bare name would make it a sign line
    return f"{left} {row.relation} {row.b}"


def point(entries: Iterable[Exact]) -> str:
    return f"({', '.join(map(str, entries))})"


def model(problem: Model) -> str:
    names, variables = problem.names, problem.variables
    lines = [f"{problem.sense} {linear(problem.c, names, problem.constant)}"]
    lines += [constraint(row, names) for row in problem.constraints]
    signed = [v for v in variables if v.domain != "binary"]
    declared = {
        ">= 0": [v.name for v in signed if v.sign == ">="],
        "<= 0": [v.name for v in signed if v.sign == "<="],
        "free": [v.name for v in signed if v.sign == "free"],
        "integer": [v.name for v in variables if v.domain == "integer"],
        "binary": [v.name for v in variables if v.domain == "binary"],
    }
    lines += [f"{', '.join(group)} {word}" for word, group in declared.items() if group]
    return "\n".join(lines) + "\n"
