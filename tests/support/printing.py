"""A document that holds every node, for the tests of each output."""

import shutil
import subprocess
from fractions import Fraction as F

import pytest

from perno.solver.model import Constraint, Model, Variable, vector
from perno.templates.document import Booklet, Document, Question, Section
from perno.templates.figures.tree import TreeNode, tree_figure
from perno.templates.nodes import (
    Beside,
    Box,
    Cell,
    Formula,
    Grids,
    Heading,
    Items,
    Lines,
    ModelBlock,
    Paragraph,
    Table,
)
from perno.templates.text import Math, phrase, variable

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex")
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="no pdftotext")
ENGINES = [pytest.param("latex", marks=needs_tex), "embedded"]

SPECIALS = r"""\ & % _ # $ { } ~ ^ < > " -- @ * << ,, '' `` [b] // \input{x} #pagebreak() <i>"""
FORMULAS = (
    r"\bar{x}_{5} + x'_{3} - \bar{x}'_{2}",
    r"2\,\text{wheat, dry} + \text{a}_{1} \text{ if } x",
    r"\left(\frac{1}{2}, -3\right)^{T}",
    r"\{1, 2\} \cup \emptyset \setminus C",
    r"\begin{pmatrix} 1 & -\frac{1}{2} \\ \frac{3}{4} & \left(1, 2\right) \end{pmatrix}",
    r"\lfloor -\frac{3}{2} \rfloor \left\lceil \frac{7}{2} \right\rceil",
    r"\min\{\frac{1}{2}, 3\} = \min\left\{\frac{4}{1}, \frac{12}{\frac{1}{2}}\right\}",
    r"c_{B}^{\top} B^{-1} b, z^*",
    r"\boxed{2} \boxed{\frac{1}{2}}",
    r"\frac{1,2}{3} \frac{(1; 2)}{[0, 1)} x_{1,2}",
    r"-3 x_{1} \le -2",
    r"R_{2} \leftarrow R_{2}/3 - (-2) \cdot R_{1}",
    r"\sum_{j \in C} x_j \le |C| - 1",
    r"\lambda \in (-\infty, 2.5] \quad x \in \mathbb{Z}^n_+",
    r"\left\{ x \mid x \ge 0 \right. \ \dots \Rightarrow \varepsilon \ne \Delta",
    r"\begin{cases} 1 & \text{if } x > 0 \\ 0 & x < 0 \end{cases}",
)
MODEL = Model(
    "max",
    vector([3, F(5, 2), -1]),
    (
        Constraint(vector([1, 2, 0]), "<=", F(12)),
        Constraint(vector([-3, 0, -1]), "=", F(-18)),
        Constraint(vector([0, -14, 7]), ">=", F(1, 2)),
    ),
    (Variable("x1", domain="integer"), Variable("x2", domain="integer"), Variable("x3", "free")),
)
HEADER = ("", *(variable(f"x{j}") for j in range(1, 6)), Math("b"))
TABLEAU = Table(
    (
        HEADER,
        (Math("z"), -3, 0, 0, Cell(F(5, 2), "shaded"), 0, Cell(30, "bold")),
        (variable("x3"), Cell(2, "boxed"), 0, 1, F(-1, 4), 0, 4),
        (variable("x2"), 0, 1, 0, Cell(F(1, 2), "boxed"), 0, F(13, 2)),
    ),
    row_rules=(0, 1),
    column_rules=(0, 5),
)


def branches(depth, edge=None):
    edges = (Math(r"x_{1} \le 2"), Math(r"x_{1} \ge 3")) if depth else ()
    return TreeNode(
        (Math(r"P_{1}: z = \frac{81}{4}"), Math(r"x = \left(\frac{9}{4}, 3\right)")),
        edge,
        None if depth else "infeasible",
        highlight=depth == 1,
        children=tuple(branches(depth - 1, each) for each in edges),
    )


NODES = (
    Heading(phrase("Step {k} on $x_1$", k=1)),
    Paragraph(
        phrase("The ratio {r} wins, so it's ${x}$ that leaves. " * 4, r=F(3, 2), x=variable("x4"))
    ),
    TABLEAU,
    Items(("An item. " * 20, Math("x_1 = 2"))),
    Formula(Math(r"\theta = \min\left\{\frac{4}{2}, \frac{13}{2}\right\} = 2")),
    Beside((ModelBlock(MODEL, "z", numbered=True), TABLEAU)),
    Beside((TABLEAU, Paragraph("Words beside a table. " * 6))),
    tree_figure(branches(2), "A tree"),
    Paragraph(SPECIALS),
    Table((("Node", "Why"), (1, "A long reason that has to wrap. " * 8)), align="cl"),
    Items(tuple(map(Math, FORMULAS))),
)
SECTION = Section(
    "The simplex method",
    F(8),
    (Paragraph("Solve this problem."), ModelBlock(MODEL, "z")),
    (
        Question(
            "steps",
            "Write each tableau.",
            F(9, 2),
            Grids(HEADER, 3, 3, (0, 1), (0, 5)),
            "One a grid.",
            "1 | 2\n3 |  4",
        ),
        Question("x", phrase("The optimal $x$."), F(1), Lines(), answer="(7, 77)"),
        Question(
            "z",
            "A prompt so long that no room is left for a line after it, or not much.",
            F(1, 3),
            Lines(),
            answer="30",
        ),
        Question("why", "Explain.", F(2), Lines(3)),
        Question("tree", "Draw the tree.", None, Box(5, squared=True)),
    ),
    NODES,
)
SHORT = Section("Short", F(1), (Paragraph("One line."),))


def document(*booklets, **settings):
    return Document(
        "January exam", booklets or (Booklet((SECTION,), "Sample One", "s1", "K7QF"),), **settings
    )


def page_texts(data):
    done = subprocess.run(
        ["pdftotext", "-layout", "-", "-"], input=data, capture_output=True, check=True
    )
    return done.stdout.decode("utf-8").split("\f")[:-1]
