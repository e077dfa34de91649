"""Right work as students write it, with its working and remarks, earns full marks."""

from fractions import Fraction

import pytest

from support.kinds import posed


def marked(exercise, text, part="steps"):
    return exercise.mark({part: text}).parts[part]


POLYGON = "max 3x1 + x2; -x1 - x2 <= -2; x1 + 2x2 <= 18; x1 - 2x2 <= -2; -x2 <= -3; x1, x2 free"
ON_ROWS = """B = {1,4}; A_B^-1 = [-1 1; 0 -1]; x = (-1,3); y_B = (-3,2)
h = 1; xi = (1,0); lambda = 5; k = 3
B = {3,4}; A_B^-1 = [1 -2; 0 -1]; x = (4,3); y_B = (3,-7); h = 4; xi = (2,1); lambda = 2; k = 2
B = {2,3}; A_B^-1 = [1/2 1/2; 1/4 -1/4]; x = (8,5); y_B = (7/4,5/4)"""


@pytest.mark.parametrize(
    ("plain", "as_written", "verdict"),
    [
        ("{1,4};", "{1,4}, N = {2,3}, A_B = [-1 -1; 0 -1];", "correct"),
        ("lambda = 5", "A_N xi = (1,1); λ2 = 13, λ_3 = 5, λ = min{13,5} = 5", "correct"),
        ("(-3,2);", "(-3,2); y_N = 0; y = (-3,0,0,2);", "correct"),
        ("y_B = (-3,2)", "y4 = 2, y1 = -3", "correct"),
        ("x = (-1,3)", "x1 = -1, x2 = 3", "correct"),
        ("x = (-1,3)", "x^T = (-1,3) ammissibile", "correct"),
        ("h = 1", "esce 1, B(h) = 1", "correct"),
        ("k = 3", "k = 3 (Bland)", "correct"),
        ("B = {1,4}", "Prima iterazione\nB = {1,4}", "correct"),
        ("(7/4,5/4)", "(7/4,5/4)\ny_B >= 0 quindi la base è ottima", "correct"),
        ("(7/4,5/4)", "(7/4,5/4)\nx* = (8,5), z* = 29", "correct"),
        ("(7/4,5/4)", "(7/4,5/4)\nx = (8,5)", "correct"),
        ("y_B = (-3,2)", "y1 = 2, y4 = -3", "partial"),
        ("y_B = (-3,2)", "y_B = (-3,1); y = (-3,0,0,2)", "partial"),
        ("lambda = 5", "lamda = 5", "unclear"),
        ("k = 3", "k = 3 or 2", "unclear"),
    ],
)
def test_a_step_on_rows(plain, as_written, verdict):
    exercise = posed("rows-primal", POLYGON, basis="1,4")
    assert marked(exercise, ON_ROWS.replace(plain, as_written, 1)).verdict == verdict


def test_the_revised_method_with_its_working_and_read_back_in_italian():
    exercise = posed("revised-simplex", "max x1 + 5x2; 2x1 + x2 <= 2; x1 <= 4", language="it")
    mark = marked(
        exercise,
        """B = (x3, x4); xB = (2, 4); y = (0, 0); c̄1 = -1, c̄2 = -5; entra x2; d = (1, 0)
        theta = 2; x3 leaves
        B = (x2, x4); N = (x1, x3); B^-1 = [1 0; 0 1]; xB = (2, 4); cB = (5, 0); y = (5, 0)
        c̄_N = (9, 5) >= 0, optimal; z = 10""",
    )
    assert mark.verdict == "correct"
    assert "costi = (-1, -5); entra = x2; d = (1, 0); esce = x3" in mark.read_as


def test_the_steps_that_a_forbidden_move_saves_are_missing():
    exercise = posed("revised-simplex", "max x1 + 5x2; 2x1 + x2 <= 2; x1 <= 4", rule="bland")
    short_cut = posed("revised-simplex", "max x1 + 5x2; 2x1 + x2 <= 2; x1 <= 4").answers()["steps"]
    mark = marked(exercise, short_cut)
    assert mark.mistake == "rule-not-followed"
    assert float(mark.score / mark.max) == pytest.approx(1 / 3, abs=0.01)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("{x} ammissibile non degenere\n{y} ammissibile degenere\nottima", "correct"),
        ("{x}; {y}; feasible, non-degenerate, dual feasible, dual degenerate, optimal", "correct"),
        ("{x} feasible, degenerate\n{y} feasible, not degenerate; optimal", "partial"),
    ],
)
def test_the_properties_of_a_basis_in_words(text, verdict):
    model = "max 8x1 + 12x2; x1 <= 3; 2x1 + x2 <= 16; 2x1 + 3x2 <= 21"
    exercise = posed("bases", model, bases="2,3,4")
    text = text.format(x="x = (0,7,3,9,0)", y="y = (0,0,4)")
    assert marked(exercise, text, exercise.parts[0].name).verdict == verdict


@pytest.mark.parametrize(
    "objective",
    ["min w\nw = 4y1 + 6y2", "max -W = -4y1 - 6y2", "Il duale è:\nminimizzare w = 4y1 + 6y2"],
)
def test_the_ways_to_give_an_objective(objective):
    exercise = posed("dual", "max 3x1 + 5x2; x1 <= 4; x1 + 2x2 <= 6")
    text = objective + "\ny1 + y2 >= 3\n2y2 >= 5\ny >= 0"
    assert marked(exercise, text, "dual").verdict == "correct"


BOTH_ROWS = """w -1 -1 1 0 0 -2\nz -1 -3 0 0 0 0\na1 1 1 -1 0 1 2\ns2 1 1 0 1 0 4\n
w 0 0 0 0 1 0\nz 2 0 -3 0 3 6\nx2 1 1 -1 0 1 2\ns2 0 0 1 1 -1 2\n
z 2 0 0 3 12\nx2 1 1 0 1 4\ns1 0 0 1 1 2"""
MIN_W_THEN_MAX_Z = """w = 2 - x1 - x2 + s1\na1 = 2 - x1 - x2 + s1\ns2 = 4 - x1 - x2\n
w = a1\nx2 = 2 - x1 + s1 - a1\ns2 = 2 - s1 + a1\n
z = 6 - 2x1 + 3s1\nx2 = 2 - x1 + s1\ns2 = 2 - s1\n
z = 12 - 2x1 - 3s2\nx2 = 4 - x1 - s2\ns1 = 2 - s2"""


@pytest.mark.parametrize(
    ("text", "share"),
    [
        (BOTH_ROWS, 1),
        (BOTH_ROWS.replace("\n", "   "), 1),
        (BOTH_ROWS.replace("3 6", "3 7").replace("3 12", "3 13"), Fraction(9, 10)),
        (MIN_W_THEN_MAX_Z, 1),
    ],
)
def test_phase_one_in_other_books_ways(text, share):
    mark = marked(posed("two-phase", "max x1 + 3x2; x1 + x2 >= 2; x1 + x2 <= 4"), text)
    assert mark.score / mark.max == share


@pytest.mark.parametrize(
    ("draft", "values"), [("z 2 3 0 0 0\ns1 1 1 -1 0 4\ns2 1 3 0 -1 6\n\n", (-6, -9)), ("", (6, 9))]
)
def test_dual_simplex_from_unturned_rows_or_with_the_cost_itself(draft, values):
    text = f"""{draft}z 2 3 0 0 0\ns1 -1 -1 1 0 -4\ns2 -1 -3 0 1 -6\n
    z 1 0 0 1 {values[0]}\ns1 -2/3 0 1 -1/3 -2\nx2 1/3 1 0 -1/3 2\n
    z 0 0 3/2 1/2 {values[1]}\nx1 1 0 -3/2 1/2 3\nx2 0 1 1/2 -1/2 1"""
    exercise = posed("dual-simplex", "min 2x1 + 3x2; x1 + x2 >= 4; x1 + 3x2 >= 6")
    assert marked(exercise, text).verdict == "correct"


@pytest.mark.parametrize(("style", "verdict"), [("tableau", "correct"), ("min-tableau", "unclear")])
def test_a_tableau_that_reads_two_ways_is_not_marked_wrong(style, verdict):
    text = "1 -3 -1 0 0 0\n0 1 1 1 0 4\n0 1 2 0 1 12\n\n1 0 2 3 0 12\n0 1 1 1 0 4\n0 0 1 -1 1 8"
    exercise = posed("simplex", "max 3x1 + x2; x1 + x2 <= 4; x1 + 2x2 <= 12", style)
    assert marked(exercise, text).verdict == verdict


@pytest.mark.parametrize(
    ("part", "text", "verdict"),
    [
        ("state", "soluzione non ammissibile", "correct"),
        ("state", "problema inammissibile", "wrong"),
        ("state", "infeasible", "unclear"),
        ("method", "algoritmo del simplesso duale", "correct"),
        ("method", "2 phases", "wrong"),
        ("pivot", "s1 is replaced by x1", "correct"),
        ("pivot", "x1 entra al posto di x3", "correct"),
        ("pivot", "x3 -> x1", "unclear"),
    ],
)
def test_a_tableau_read_in_own_words(part, text, verdict):
    exercise = posed("read-tableau", "min 2x1 + 3x2; x1 + x2 >= 4; x1 <= 9", basis="3,4")
    assert marked(exercise, text, part).verdict == verdict


@pytest.mark.parametrize("style", ["dictionary", "tableau"])
@pytest.mark.parametrize("method", ["two-phase", "big-m"])
def test_variables_may_have_the_objectives_names(style, method):
    exercise = posed("two-phase", "min w + 2z; w + z >= 2; w - z <= 1", style, method=method)
    assert exercise.style.objective(exercise.model) == "f"
    marks = exercise.mark(exercise.answers())
    assert marks.score == marks.max
