"""Solutions that wind into an equilibrium whose eigenvalues are imaginary."""

import pytest
from checked_runs import checked, passes
from support import visible, yaml_for

BRUSSELATOR = "x: 1 - 3x + x^2*y; y: 2x - x^2*y"
R2 = "(x^2 + y^2)"


def radial(rate):
    """r' = r * rate, while the angle grows steadily."""
    return f"x: -y + x*{rate}; y: x + y*{rate}"


# The powers follow from r' = -r^n, which averaging gives for the oscillators.
@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "start", "limit", "power"),
    [
        (BRUSSELATOR, [1, 1], [1, 2], -1 / 2),
        ("x: y; y: -x - y^3", [1, 0], [0, 0], -1 / 2),
        ("x: y; y: -x - y*abs(y)", [1, 0], [0, 0], -1),
        (radial(f"(-{R2}^2)"), [1, 0], [0, 0], -1 / 4),
        (radial(f"{R2}*({R2} - 1)"), [0.9, 0], [0, 0], -1 / 2),
        ("x: -y - x*z; y: x - y*z; z: x^2 + y^2 - z", [1, 0, 0], [0, 0, 0], -1 / 2),
    ],
)
def test_the_limit_and_the_power_of_the_decay(equations, start, limit, power):
    fate = checked(equations, start, (0, 10)).fate
    assert (list(fate.limit.values()), fate.amplitude_power) == (pytest.approx(limit), power)


@pytest.mark.parametrize(
    "equations",
    [radial(f"(-{R2}*({R2} - 1)^2)"), radial(f"(-{R2}*({R2} - 1)*({R2} - 1.1))"), "x: y; y: -x - x^3"],
    ids=["semi-stable cycle", "two close cycles", "center"],
)
def test_no_limit_is_claimed_across_a_closed_orbit(equations):
    assert checked(equations, [1.5, 0], (0, 10)).fate.limit is None


def test_the_check_fails_a_start_outside_the_basin():
    equations = radial(f"(-{R2}*({R2} - 1)*({R2} - 4))")
    inside, outside = (checked(equations, [radius, 0], (0, 10)) for radius in (0.5, 2.5))
    wrong = outside.model_copy(update={"fate": inside.fate, "limit_formulas": inside.limit_formulas})
    assert not passes(equations, wrong, (0, 10))


def test_the_key_tells_the_slow_decay(page):
    text = visible(page(yaml_for(BRUSSELATOR, "simulate, starts: [[1, 1]], span: [0, 30]"), edition="key"))
    assert "tends to the equilibrium (1,2) in oscillations that die away only slowly, like 1/" in text
