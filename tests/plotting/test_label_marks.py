"""Powers and primes in the labels of a figure."""

import matplotlib
import pytest

from report_builder.plotting import labels, style
from report_builder.plotting.lettering import measure


@pytest.mark.parametrize(
    ("unit", "printed"),
    [("cm^3", "cm$^{3}$"), ("m s^-1", "m s$^{-1}$"), ("kg/(m**2)", "kg/(m$^{2}$)"), ("$^x", r"\$^x")],
)
def test_the_power_of_a_unit_is_raised(unit, printed):
    assert labels.with_unit("V", unit) == f"V ({printed})"


def test_a_prime_is_no_higher_than_a_tall_letter():
    with matplotlib.rc_context(style.SETTINGS):
        primed, tall = (measure(text, 100, True)[1] for text in ("$x'$", "$xl$"))
    assert primed < 1.05 * tall
