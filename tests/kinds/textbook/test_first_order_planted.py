"""Each first-order method recovers a solution from which its equation was built."""

import json
import random

import pytest
import sympy as sp

x, y = sp.symbols("x y")
SEEDS = range(3)
START, LATER = 1, sp.Rational(33, 32)


def direct(a, b, c):
    solution = a * x**3 + b * x * sp.exp(x) + c * sp.sin(2 * x)
    return solution.diff(x), solution


def separable(a, b, c):
    below = a * x**2 + b * x + c
    return -below.diff(x) * y**2, 1 / below


def linear(a, b, c):
    solution = b * x**2 + c / x**a
    return sp.expand(solution.diff(x) + a * solution / x) - a * y / x, solution


def bernoulli(a, b, c):
    """1/y^2 solves a linear equation."""
    inverse = b * x + c * sp.exp(a * x)
    return -(a * y + sp.expand(inverse.diff(x) - a * inverse) * y**3) / 2, 1 / sp.sqrt(inverse)


def exact(a, b, c):
    """A level curve of (x^2 + a) y + b x^3."""
    return -(2 * x * y + 3 * b * x**2) / (x**2 + a), (c - b * x**3) / (x**2 + a)


def homogeneous(a, b, c):
    return y / x + a * x / y, x * sp.sqrt(2 * a * sp.log(x) + b)


def linear_substitution(a, b, c):
    return (a * x + y) ** 2 - a, -a * x - 1 / (x + b)


PLANTED = {
    "direct_integration": direct,
    "separation": separable,
    "integrating_factor": linear,
    "bernoulli": bernoulli,
    "exact": exact,
    "homogeneous": homogeneous,
    "linear_substitution": linear_substitution,
}


def typed(expr):
    return str(expr).replace("**", "^").replace("E", "e")


@pytest.mark.long
@pytest.mark.parametrize("method", PLANTED)
def test_a_planted_solution_is_recovered(computed, method):
    tasks, expected = {}, {}
    for seed in SEEDS:
        generator = random.Random(seed)
        rate, solution = PLANTED[method](*(generator.randint(1, 6) for _ in range(3)))
        condition = f"y({START}) = {typed(solution.subs(x, START))}"
        task = {"kind": "closed_form", "equations": f"y' = {typed(rate)}", "conditions": [condition], "method": method}
        tasks[f"p{seed}"], expected[f"p{seed}"] = task, float(solution.subs(x, LATER))
    results = computed(json.dumps({"time": "x", "tasks": tasks}))
    found = {name: float(sp.sympify(result["particular"]["y"]).subs(x, LATER)) for name, result in results.items()}
    assert found == pytest.approx(expected)
