"""Linearity, autonomy and the units of parameters."""

import pytest
from support import yaml_for


@pytest.mark.parametrize(
    ("rate", "linear", "autonomous", "units"),
    [
        ("a x(1 - x/b)", False, True, {"a": {"[t]": "-1"}, "b": {"[x]": "1"}}),
        ("a sin(b t) - x/2", True, False, {"a": {"[t]": "-1", "[x]": "1"}, "b": {"[t]": "-1"}}),
        ("-a sqrt(x) + b", False, True, {"a": {"[t]": "-1", "[x]": "1/2"}, "b": {"[t]": "-1", "[x]": "1"}}),
        ("a b x", True, True, {"a": None, "b": None}),
        ("a max(x, b)", False, True, {"a": {"[t]": "-1"}, "b": {"[x]": "1"}}),
    ],
)
def test_class_and_units(computed, rate, linear, autonomous, units):
    found = computed(yaml_for(f"x: {rate}", "classify", a=2, b=3))["a"]
    assert (found["linear"], found["autonomous"], found["units"]) == (linear, autonomous, units)


def test_a_term_that_vanishes_along_the_diagonal_is_still_nonlinear(computed):
    assert not computed(yaml_for("x: x y - x^2; y: 1", "classify"))["a"]["linear"]


def test_compartments_share_their_unit(computed):
    found = computed(yaml_for("S: -b S I/N; I: b S I/N - g I", "classify", b=2, g=1, N=9))["a"]
    assert found["units"]["g"] == {"[t]": "-1"}
    assert computed(yaml_for("S: -b S I; I: b S I - g I", "classify", b=2, g=1))["a"]["units"]["b"] == {
        "[t]": "-1",
        "[S]": "-1",
    }
