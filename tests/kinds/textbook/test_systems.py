"""Linear systems with constant coefficients."""

import json
import math
import random

import numpy as np
import pytest
import sympy as sp
from scipy.linalg import expm
from support import visible

import report_builder as rb
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse

NAMES = ("p", "q", "r", "w")
TURN = sp.Matrix([[-1, 2], [-2, -1]])
JORDAN_FORMS = {
    "distinct": sp.diag(-2, 1, 3),
    "complete": sp.diag(2, 2, -1),
    "one chain": sp.Matrix.jordan_block(3, -1),
    "chains of two and one": sp.diag(sp.Matrix.jordan_block(2, 2), 2),
    "chains of three and one": sp.diag(sp.Matrix.jordan_block(3, 0), 0),
    "two chains of two": sp.diag(*[sp.Matrix.jordan_block(2, 1)] * 2),
    "complex and real": sp.diag(TURN, 0),
    "complex twice": sp.diag(TURN, TURN),
    "complex chain": sp.diag(TURN, TURN) + sp.Matrix(4, 4, lambda row, column: int(column == row + 2)),
}


def task(equations, conditions="", **more):
    listed = {"equations": equations.split("; "), "conditions": conditions.split("; ") if conditions else []}
    return {"kind": "closed_form", **listed, **more}


def project(**tasks):
    return json.dumps({"tasks": tasks})


def value(text, **values):
    return evaluate(parse(text, values), values)


def disguised(matrix, generator):
    """A similar matrix of whole numbers."""
    change = sp.eye(matrix.rows)
    for _ in range(2 * matrix.rows):
        row, other = generator.sample(range(matrix.rows), 2)
        change[row, :] += generator.choice((-1, 1)) * change[other, :]
    return change * matrix * change.inv()


def written(matrix, forcing, order=1):
    names, primes = NAMES[: matrix.rows], "'" * order
    rates = matrix * sp.Matrix(sp.symbols(names)) + forcing
    return "; ".join(f"{name}{primes} = {rate}".replace("**", "^") for name, rate in zip(names, rates, strict=True))


@pytest.mark.long
def test_every_jordan_form_gives_the_matrix_exponential(computed):
    generator = random.Random(1)
    tasks, expected = {}, {}
    for index, form in enumerate(JORDAN_FORMS.values()):
        matrix = disguised(form, generator)
        start = [generator.randint(-3, 3) for _ in range(matrix.rows)]
        conditions = "; ".join(f"{name}(0) = {entry}" for name, entry in zip(NAMES, start, strict=False))
        tasks[f"form{index}"] = task(written(matrix, sp.zeros(matrix.rows, 1)), conditions)
        expected[f"form{index}"] = expm(0.7 * np.array(matrix, dtype=float)) @ start
    for key, found in computed(project(**tasks)).items():
        assert found["method"] == "eigenvalues"
        assert [value(text, t=0.7) for text in found["particular"].values()] == pytest.approx(expected[key])


@pytest.mark.long
@pytest.mark.parametrize(
    ("method", "order"), [("undetermined_coefficients", 1), ("variation_of_parameters", 1), ("eigenvalues", 2)]
)
def test_a_planted_solution_is_recovered_from_its_forcing(computed, method, order):
    generator = random.Random(2)
    t = sp.Symbol("t")
    # Each shape is in resonance with its matrix.
    plants = {
        1: [
            (sp.diag(-1, 2), t * sp.exp(-t)),
            (sp.Matrix.jordan_block(2, 0), t**3),
            (TURN + sp.eye(2), t * sp.cos(2 * t)),
        ],
        2: [(sp.diag(-1, -4), t * sp.sin(2 * t)), (sp.diag(0, -2), t**2), (sp.diag(1, -1), t * sp.exp(t))],
    }
    tasks, planted = {}, {}
    for index, (form, shape) in enumerate(plants[order]):
        matrix = disguised(form, generator)
        solution = sp.Matrix([generator.randint(1, 3) * shape + generator.randint(-2, 2) for _ in range(2)])
        conditions = [
            name + "'" * below + f"(0) = {formula.diff(t, below).subs(t, 0)}"
            for name, formula in zip(NAMES, solution, strict=False)
            for below in range(order)
        ]
        equations = written(matrix, solution.diff(t, order) - matrix * solution, order)
        tasks[f"plant{index}"] = task(equations, "; ".join(conditions), method=method)
        planted[f"plant{index}"] = list(map(float, solution.subs(t, 0.7)))
    for key, found in computed(project(**tasks)).items():
        assert found["method"] == method
        assert [value(text, t=0.7) for text in found["particular"].values()] == pytest.approx(planted[key])


def test_known_answers(computed):
    known = {
        "tangent": (task("x' = y; y' = -x + tan(t)", "x(0) = 0; y(0) = 0"), "sin(t) - cos(t) ln(sec(t) + tan(t))"),
        "damped": (task("x'' = -2x' - x; y' = x - 2y", "x(0) = 0; x'(0) = 1; y(0) = 0"), "t e^(-t)"),
        "stiff": (task("x' = 998x + 1998y; y' = -999x - 1999y", "x(0) = 1; y(0) = 0"), "2e^(-t) - e^(-1000t)"),
        "late": (task("x' = x + y; y' = 4x + y", "x(2) = 1; y(2) = 2"), "e^(3(t - 2))"),
        "half_life": (task("x' = -ln(2) x/5; y' = ln(2) x/5 - y", "x(0) = 8; y(0) = 0"), "8*2^(-t/5)"),
        "single": (task("x'' + 3x' + 2x = 0", "x(0) = 1; x'(0) = 0", method="eigenvalues"), "2e^(-t) - e^(-2t)"),
    }
    found = computed(project(**{key: each for key, (each, _) in known.items()}))
    for key, (_, answer) in known.items():
        assert value(found[key]["particular"]["x"], t=0.7) == pytest.approx(value(answer, t=0.7)), key
    assert found["tangent"]["interval"] == pytest.approx([-math.pi / 2, math.pi / 2])


def test_resonance_in_the_released_notation_has_a_formula(computed):
    models = "models: {res: {equations: {x: v, v: -x + cos(t)}}}\n"
    found = computed(models + "tasks: {cf: {kind: closed_form, starts: [[0, 0]], span: [0, 50]}}")["cf"]
    assert value(found["particular"]["x"], t=2) == pytest.approx(math.sin(2))
    assert value(found["formulas"][0][0], t=2, x0=1, v0=0) == pytest.approx(math.cos(2) + math.sin(2))


def test_a_cubic_that_does_not_factor_gives_no_formula(computed):
    found = computed(project(a=task("x' = y; y' = z; z' = -x - y")))["a"]
    assert (found["method"], found["general"]) == ("none", None)


@pytest.mark.parametrize(
    ("equations", "method", "reason"),
    [
        ("x' = x y; y' = x", "eigenvalues", "the equations are not linear"),
        ("x' = abs(y); y' = x", "eigenvalues", "the equations are not linear"),
        ("x' = t y; y' = x", "eigenvalues", "the coefficients are not constant"),
        ("x' = x", "eigenvalues", "this is not a system"),
        ("x' = y; y' = x", "variation_of_parameters", "the system is homogeneous"),
        ("x'' = y; y'' = x + tan(t)", "undetermined_coefficients", "not made of polynomials"),
    ],
)
def test_a_method_is_refused_with_the_reason(computed, equations, method, reason):
    with pytest.raises(rb.InputError, match=reason):
        computed(project(a=task(equations, method=method)))


@pytest.mark.long
def test_the_key_shows_each_kind_of_step(page):
    tasks = {
        "chain": task("x' = 3x - 18y; y' = 2x - 9y"),
        "chains": task("x' = x + y; y' = y; z' = z"),
        "circuit": task("i' = -i - v; v' = i - v + e^(-t) sin(t) + 2", "i(0) = 0; v(0) = 0"),
        "cars": task("x'' = 2y - 2x; y'' = 2x - 2y"),
        "varied": task("x' = -y + sec(t); y' = x"),
        "tanks": task("x' = -0.2x + 0.1y; y' = 0.1x - 0.1y", "x(0) = 1; y(0) = 0"),
    }
    text = visible(page(project(**tasks), edition="key"))
    for words in (
        "so we need a generalised eigenvector",
        "only two independent eigenvectors",
        "has the real and imaginary parts",
        "allowing for the resonance",
        "This mode does not oscillate",
        "columns of a fundamental matrix",
        "Constants found too early",
    ):
        assert words in text
    # The eigenvalues of the tanks are (-3 ± sqrt 5)/20.
    assert "0.2618" in text and "0.0382" in text
