import math

import pytest
from support import model

from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.stability.findings import Equilibria


def only_point(equations):
    (point,) = find_equilibria(model(equations)).points
    return point


@pytest.mark.parametrize(
    ("equations", "half_plane", "hyperbolic", "purely_imaginary", "noun"),
    [
        ("x: -x; y: -2y", "left", True, False, "node"),
        ("x: x - y; y: x + y", "right", True, False, "spiral"),
        ("x: x; y: -y", None, True, False, "saddle"),
        ("x: y; y: -x", None, False, True, "center"),
        ("x: -x + y; y: -y", "left", True, False, "degenerate node"),
        ("x: x^3; y: y", None, False, False, None),
    ],
)
def test_the_spectrum_is_described(equations, half_plane, hyperbolic, purely_imaginary, noun):
    point = only_point(equations)
    assert point.half_plane == half_plane
    assert point.hyperbolic == hyperbolic
    assert point.purely_imaginary == purely_imaginary
    assert point.noun == noun


def test_period_and_half_life_of_a_damped_spring():
    # The roots of z^2 + 2z + 5 are -1 ± 2i.
    point = only_point("x: y; y: -5x - 2y")
    assert point.linear_period == pytest.approx(math.pi)
    assert point.half_life == pytest.approx(math.log(2))


@pytest.mark.parametrize(
    ("rate", "attracts_from", "repels_above"),
    [("x^2", "below", True), ("-x^2", "above", False), ("x", None, True), ("-x", None, False)],
)
def test_the_sides_of_a_point_on_a_line(rate, attracts_from, repels_above):
    point = only_point(f"x: {rate}")
    assert (point.attracts_from, point.repels_above) == (attracts_from, repels_above)


@pytest.mark.parametrize(
    ("rate", "tex", "shown"),
    [("1 - 3x", "1/3", True), ("1 - 4x", "1/4", False), ("2 - x", "2", False), ("sqrt(2) - x", r"\sqrt{2}", True)],
)
def test_an_exact_value_is_shown_only_if_its_decimal_is_rounded(rate, tex, shown):
    point = only_point(f"x: {rate}")
    assert (point.exact, point.shows_exact(4)) == ([tex], shown)


@pytest.mark.parametrize(
    ("equations", "shape", "tex", "nearby"),
    [
        ("x: 0", "everything", r"\text{every state}", None),
        ("x: max(x - 1, 0) + min(x, 0)", "interval", r"0 \le x \le 1", None),
        ("x: y - x; y: x - y", "line", "y = x", "approach"),
        ("x: 0; y: y - x^2", "curve", "y = x^{2}", "leave"),
        ("x: z; y: z; z: z", "plane", "z = 0", "leave"),
    ],
)
def test_a_continuum_is_described_after_a_trip_through_the_cache(equations, shape, tex, nearby):
    stored = find_equilibria(model(equations)).model_dump_json()
    (continuum,) = Equilibria.model_validate_json(stored).continua
    assert (continuum.shape, continuum.tex, continuum.nearby) == (shape, tex, nearby)
