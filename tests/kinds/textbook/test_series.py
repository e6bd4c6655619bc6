"""Power series about an ordinary point."""

import json
import random

import pytest
import sympy as sp
from support import visible

import report_builder as rb

x, n, C1, C2 = sp.symbols("x n C1 C2")
a = sp.Function("a")


def project(*exercises, terms=4):
    """Each is an equation, and then any conditions, with semicolons between."""
    tasks = {}
    for index, exercise in enumerate(exercises):
        equation, *conditions = exercise.split("; ")
        asked = {"equations": equation, "conditions": conditions, "method": "series", "terms": terms}
        tasks[f"e{index}"] = {"kind": "closed_form"} | asked
    return json.dumps({"time": "x", "tasks": tasks})


def is_same(text, expected):
    return sp.cancel(sp.sympify(text) - expected) == 0


def test_the_recurrences_of_the_named_equations(computed):
    below = (n + 2) * (n + 1)
    known = {
        "y'' = x*y": (a(n - 1) / below, 1),
        "y'' - 2x*y' + 6y = 0": ((2 * n - 6) * a(n) / below, 0),
        "(1 - x^2)y'' - 2x*y' + 12y = 0": ((n * (n + 1) - 12) * a(n) / below, 0),
        "(1 - x^2)y'' - x*y' + 9y = 0": ((n**2 - 9) * a(n) / below, 0),
        "(x^2 + 1)y'' + x*y' - y = 0": ((1 - n) * a(n) / (n + 2), 0),
        "y'' = x*y; y(1) = 1; y'(1) = 0": ((a(n) + a(n - 1)) / below, 1),
    }
    for found, (right, first) in zip(computed(project(*known)).values(), known.values(), strict=True):
        left, _, text = found["series"]["recurrence"].partition(" = ")
        assert (left, found["series"]["recurrence_from"]) == ("a(n + 2)", first)
        assert is_same(text, right)


def test_the_terms_are_those_of_known_solutions(computed):
    known = {
        "y' = y": C1 * sp.exp(x),
        "y'' + y = 0": C1 * sp.cos(x) + C2 * sp.sin(x),
        "y' = cos(x)*y; y(0) = 1": sp.exp(sp.sin(x)),
        "y' - y = exp(x); y(0) = 0": x * sp.exp(x),
        "y' = 1 + y^2; y(0) = 0": sp.tan(x),
        "y' = y/(1 - x); y(0) = 1": 1 / (1 - x),
        "x*y' = sin(x); y(0) = 0": sp.Si(x),
    }
    for found, solution in zip(computed(project(*known)).values(), known.values(), strict=True):
        series = found["series"]
        assert (found["general"], found["particular"], series["point"]) == (None, None, 0)
        assert is_same(series["terms"], solution.series(x, 0, series["order"]).removeO())


def test_planted_polynomials_are_recovered_and_given_as_solutions(computed):
    generator = random.Random(12)
    exercises, planted = [], []
    for _ in range(6):
        y = sum(generator.randint(1, 5) * x**power for power in range(generator.randint(2, 5)))
        p, q, point = generator.randint(-3, 3) * x + 1, generator.randint(1, 3) * x**2, generator.randint(-2, 2)
        forcing = sp.expand((1 + x**2) * y.diff(x, 2) + p * y.diff(x) + q * y)
        conditions = f"y({point}) = {y.subs(x, point)}; y'({point}) = {y.diff(x).subs(x, point)}"
        exercises.append(f"(1 + x^2)*y'' + ({p})*y' + {q}*y = {forcing}; {conditions}".replace("**", "^"))
        planted.append(y)
    for found, y in zip(computed(project(*exercises, terms=6)).values(), planted, strict=True):
        assert is_same(found["particular"]["y"], y)
        assert found["series"]["order"] is None


def test_the_key_says_what_is_asked_what_ends_and_how_far_it_converges(page):
    exercises = ("(x^2 - 2x + 10)y'' + x*y' - y = 0", "(x^2 + 9)y'' + y = 0; y(4) = 1; y'(4) = 0", "y' = y^2; y(0) = 1")
    text = visible(page(project(*exercises), edition="key"))
    assert "Use a power series about x=4 to solve" in text
    assert "Give the first four nonzero terms of each series in it" in text
    assert "so it is a polynomial" in text
    assert "the radius of convergence is at least 5." in text
    assert "The equation is not linear, so we give no recurrence." in text


@pytest.mark.parametrize(
    ("exercise", "reason"),
    [
        ("x*y'' + y = 0", "x = 0 is a singular point"),
        ("(1 - x^2)y'' + y = 0; y(1) = 0; y'(1) = 1", "x = 1 is a singular point"),
        ("y' = sqrt(y); y(0) = 0", "x = 0 is a singular point"),
        ("y' + y = sqrt(x)", "the forcing has no power series"),
        ("y' = y^2", "needs initial conditions"),
        ("y'' + y = 0; y(0) = 0; y(1) = 1", "at one point"),
    ],
)
def test_what_has_no_series_is_refused_with_the_reason(computed, exercise, reason):
    with pytest.raises(rb.InputError, match=reason):
        computed(project(exercise))
