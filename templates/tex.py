"""Exact values and names as LaTeX mathematics."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from perno.solver.interval import Interval
from perno.solver.model import Constraint, Exact, Relation

RELATIONS: dict[Relation, str] = {"<=": r"\le", ">=": r"\ge", "=": "="}
BAR = "\u0304"
GREEK = {
    "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "δ": r"\delta", "ε": r"\varepsilon",
    "η": r"\eta", "θ": r"\theta", "λ": r"\lambda", "μ": r"\mu", "ν": r"\nu", "ξ": r"\xi",
    "π": r"\pi", "ρ": r"\rho", "σ": r"\sigma", "τ": r"\tau", "φ": r"\varphi", "ψ": r"\psi",
    "ω": r"\omega", "Δ": r"\Delta", "Φ": r"\Phi", "Ψ": r"\Psi", "Ω": r"\Omega",
}  # fmt: skip
_NAME = re.compile(rf"([^\W\d_])({BAR}?)(?:_?(\d+(?:_\d+)*)|_([A-Za-z0-9]+))?('*)")


def number(value: Exact) -> str:
    if value.denominator == 1:
        return str(value.numerator)
    sign = "-" if value < 0 else ""
    return rf"{sign}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def factor(value: Exact) -> str:
    """A number that may follow an operator: in brackets when negative."""
    return rf"\left({number(value)}\right)" if value < 0 else number(value)


def name(plain: str) -> str:
    """x1, x̄5, x3' or a word. Names come from users, so only letters and digits get through."""
    match = _NAME.fullmatch(plain)
    if match is None or not (match[1].isascii() or match[1] in GREEK):
        word = "".join(ch if ch.isalnum() else "-" for ch in plain.rstrip("'"))
        return rf"\text{{{word}}}" + "'" * (len(plain) - len(plain.rstrip("'")))
    letter, bar, digits, word, primes = match.groups()
    letter = GREEK.get(letter, letter)
    index = digits.replace("_", ",") if digits else word
    return (rf"\bar{{{letter}}}" if bar else letter) + primes + (f"_{{{index}}}" if index else "")


def term(coefficient: Exact, variable: str) -> str:
    """|coefficient| times the variable, with no 1 in front."""
    size = abs(Fraction(coefficient))
    return name(variable) if size == 1 else f"{number(size)} {name(variable)}"


def linear(a: Sequence[Exact], names: Sequence[str], constant: Exact = 0) -> str:
    terms = [(p < 0, term(p, variable)) for p, variable in zip(a, names, strict=True) if p]
    if constant or not terms:
        terms.append((constant < 0, number(abs(Fraction(constant)))))
    joined = " ".join(f"{'-' if negative else '+'} {body}" for negative, body in terms)
    return joined[2:] if joined[0] == "+" else "-" + joined[2:]


def affine(constant: Exact, slope: Exact, variable: str) -> str:
    """3 - 2λ: the constant comes first."""
    if not constant or not slope:
        return linear([slope], [variable], constant)
    return f"{number(constant)} {'+-'[slope < 0]} {term(slope, variable)}"


def interval(ends: Interval) -> str:
    low = r"(-\infty" if ends.low is None else "[("[ends.low_open] + number(ends.low)
    high = r"+\infty)" if ends.high is None else number(ends.high) + "])"[ends.high_open]
    return rf"\left{low}, {high[:-1]}\right{high[-1]}"


def constraint(row: Constraint, names: Sequence[str]) -> str:
    return f"{linear(row.a, names)} {RELATIONS[row.relation]} {number(row.b)}"


def point(entries: Iterable[Exact]) -> str:
    return rf"\left({', '.join(map(number, entries))}\right)"


def names(plain: Iterable[str]) -> str:
    return ", ".join(map(name, plain))


def indices(members: Iterable[int]) -> str:
    """A set of indices, as the student counts them: nothing is added to them here."""
    listed = ", ".join(map(str, sorted(members)))
    return rf"\{{{listed}\}}" if listed else r"\emptyset"


def matrix(rows: Iterable[Iterable[Exact]]) -> str:
    body = r" \\ ".join(" & ".join(map(number, row)) for row in rows)
    return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"
