"""Nullclines and equilibria in symbols, against those that a textbook gives."""

import math

import pytest
from support import model

from report_builder.kinds.shared.factoring.values import values_of
from report_builder.kinds.shared.factoring.verify import check_factoring
from report_builder.mathematics.derivations.factoring import factor_model
from report_builder.model.expressions.code import plain

CELL = model(
    "v: k*v*(a - v)*(v - 1) - v*h; h: (eps + m1*h/(v + m2))*(-h - k*v*(v - a - 1))",
    a=0.15,
    k=8,
    m1=0.2,
    m2=0.3,
    eps=0.002,
)


def derived(system):
    factoring = factor_model(system)
    assert check_factoring(system, factoring).passed
    return factoring


def branches(factoring):
    return [" = ".join(map(plain, branch.equation.sides)) for branch in factoring.nullclines]


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        (model("y: -k*sqrt(y)", k=0.5), [[0]]),
        (model("y: q - k*sqrt(y)", q=3, k=2), [[2.25]]),
        (model("x: r*x*log(K/x)", r=2, K=5), [[5]]),
        (model("x: x*(a*exp(-x) - b)", a=3, b=2), [[0], [math.log(1.5)]]),
        (model("w: a*w^(2/3) - b*w", a=3, b=2), [[0], [3.375]]),
        (model("k: s*k^p - d*k", s=0.4, p=0.5, d=0.1), [[0], [16]]),
        (model("x: r*x*(1 - (x/K)^n)", r=1, K=7, n=1.5), [[0], [7]]),
        (model("x: a - (b + 1)*x + x^2*y; y: b*x - x^2*y", a=2, b=3), [[2, 1.5]]),
        (
            model("x: s*(y - x); y: x*(r - z) - y; z: x*y - b*z", s=10, r=4, b=3),
            [[-3, -3, 3], [0, 0, 0], [3, 3, 3]],
        ),
    ],
)
def test_the_equilibria_of_standard_models(system, expected):
    factoring = derived(system)
    assert not factoring.unsolved
    assert sorted(values_of(system, point) for point in factoring.points) == list(map(pytest.approx, expected))


def test_a_hard_intersection_leaves_the_nullclines_and_the_jacobian():
    factoring = derived(CELL)
    assert branches(factoring) == ["v = 0", "h = k*(a - v)*(v - 1)", "h = -eps*(m2 + v)/m1", "h = k*v*(1 + a - v)"]
    assert (factoring.left_to_numbers, factoring.disjoint) == ([[1, 2]], [[1, 3]])
    assert len(factoring.jacobian) == 2


@pytest.mark.parametrize("power", ["sqrt(x)", "x^p"])
def test_solving_for_one_variable_loses_no_axis(power):
    factoring = derived(model(f"x: {power} - x*y; y: 1 - y", p=0.5))
    first = branches(factoring)[0]
    assert first.endswith(" = 0")


@pytest.mark.parametrize(("harvest", "count"), [(1, 2), (1.6, 2), (1.6000001, 0), (2, 0)])
def test_which_roots_are_real(harvest, count):
    system = model("x: r*x*(1 - x/K) - h", r=0.8, K=8, h=harvest)
    assert sum(math.isfinite(values_of(system, point)[0]) for point in derived(system).points) == count
