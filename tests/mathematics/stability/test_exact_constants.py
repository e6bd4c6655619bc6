"""A list of equilibria is called complete only if constants such as pi were kept exact."""

import math

import pytest
from support import model

from report_builder.mathematics.stability.equilibria import find_equilibria

PI = math.pi
HARVEST = "x: r x(1 - x/K) - r K/4"


@pytest.mark.parametrize(
    ("capacity", "value"),
    [
        ("pi", PI),
        ("e", math.e),
        ("e^2", math.e**2),
        ("ln(2)", math.log(2)),
        ("sqrt(2)", 2**0.5),
        ("pi + e", PI + math.e),
    ],
)
def test_a_critical_harvest_leaves_a_double_root_at_half_the_capacity(capacity, value):
    found = find_equilibria(model(HARVEST, r=1, K=capacity))
    assert [(point.value, point.stability) for point in found.points] == [(pytest.approx(value / 2), "semi-stable")]
    assert found.complete


def test_the_double_root_is_kept_in_a_system_and_has_its_formula():
    found = find_equilibria(model(f"{HARVEST}; y: -y; z: -z", r=1, K="pi"))
    assert [(point.exact, point.stability) for point in found.points] == [([r"\pi/2", "0", "0"], "semi-stable")]
    assert found.complete


@pytest.mark.parametrize(
    ("equations", "coordinates"),
    [
        ("x: pi - x^2", [-(PI**0.5), PI**0.5]),
        ("x: x^2 - 2x + pi", []),
        ("x: x^3 - e", [math.exp(1 / 3)]),
        ("x: x^2 - 2e x + e^2", [math.e]),
        ("x: (x - pi)(x - 3.14159265358979)", [3.14159265358979, PI]),
        ("x: y - x^2; y: 2pi x - pi^2 - y", [PI, PI**2]),
        ("x: x^2 + y^2 - pi; y: x - y", [-((PI / 2) ** 0.5)] * 2 + [(PI / 2) ** 0.5] * 2),
        ("x: x^2 - pi; y: y^2 - 1", [x for a in (-1, 1) for b in (-1, 1) for x in (a * PI**0.5, b)]),
        ("x: 1 - ln(2) x; y: ln(2) x - y", [1 / math.log(2), 1]),
    ],
)
def test_roots_among_constants_are_proved_complete(equations, coordinates):
    found = find_equilibria(model(equations))
    assert [x for point in found.points for x in point.values] == pytest.approx(coordinates, rel=1e-14)
    assert found.complete


def test_constants_that_are_secretly_related_give_no_proof():
    found = find_equilibria(model("x: x^2 - 2x(ln(6) - ln(3)) + ln(2)^2"))
    assert [point.value for point in found.points] == pytest.approx([math.log(2)])
    assert not found.complete


def test_a_line_of_equilibria_may_have_an_irrational_slope():
    found = find_equilibria(model("x: y - pi x; y: y/pi - x"))
    (line,) = found.continua
    assert (line.shape, line.tex, line.nearby, found.complete) == ("line", r"y = \pi x", "approach", True)
