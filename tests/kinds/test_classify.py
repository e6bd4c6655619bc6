"""Linearity, autonomy and the units of parameters."""

import json

import pytest
from support import visible, yaml_for


@pytest.mark.parametrize(
    ("rate", "linear", "autonomous", "units"),
    [
        ("a x(1 - x/b)", False, True, {"a": {"[t]": "-1"}, "b": {"[x]": "1"}}),
        ("a sin(b t) - x/2", True, False, {"a": {"[t]": "-1", "[x]": "1"}, "b": {"[t]": "-1"}}),
        ("-a sqrt(x) + b", False, True, {"a": {"[t]": "-1", "[x]": "1/2"}, "b": {"[t]": "-1", "[x]": "1"}}),
        ("a - b x/(100 + 2t)", True, False, {"a": {"[t]": "-1", "[x]": "1"}, "b": None}),
        ("a(sin(b t)^2 + cos(b t)^2)", True, True, {"a": {"[t]": "-1", "[x]": "1"}, "b": {"[t]": "-1"}}),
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


def with_units(equations, time, units, parameters):
    variables = {name: {"unit": unit} for name, unit in units.items()}
    model = {"equations": equations, "parameters": dict.fromkeys(parameters.split(), 2), "variables": variables}
    return json.dumps({"time": {"unit": time}, "models": {"m": model}, "tasks": {"a": {"kind": "classify"}}})


FALL = {"y": "v", "v": "-g - k*v^2"}


@pytest.mark.parametrize(
    ("equations", "time", "units", "expected"),
    [
        (FALL, "seconds", {"y": "m", "v": "m/s"}, {"g": "m/s²", "k": "1/m"}),
        (FALL, "s", {"y": "ft", "v": "ft s^-1"}, {"g": "ft/s²", "k": "1/ft"}),
        (FALL, "seconds", {"y": "feet", "v": "feet per second"}, {"g": "feet per second squared", "k": "1/foot"}),
        (FALL, "seconds", {"y": "m"}, {"g": "m/s²", "k": "1/m"}),
        ({"c": "a - k*c^2"}, "hours", {"c": "g/L"}, {"a": "g/(L·h)", "k": "L/(g·h)"}),
        ({"c": "-k*c^2"}, "hours", {"c": "grams per liter"}, {"k": "liters per gram per hour"}),
        ({"A": "k*sqrt(A)"}, "min", {"A": "m^2"}, {"k": "m/min"}),
        ({"V": "-k*A", "A": "-b*V"}, "s", {"V": "cm³", "A": "cm²"}, {"k": "cm/s", "b": "1/(cm·s)"}),
        ({"a": "w", "w": "-k*sin(a)"}, "s", {"a": "radians", "w": "rad/s"}, {"k": "1/s²"}),
        ({"a": "w", "w": "-k*sin(a)"}, "s", {}, {"k": "1/s²"}),
        ({"z": "b*z*(N - z)"}, "days", {"z": "zombies"}, {"b": "1/(zombie × day)", "N": "zombies"}),
        ({"x": "x*(1 - x/K) - h"}, "years", {"x": "fish"}, {"K": "fish", "h": "fish per year"}),
        ({"x": "r*x - x^2 - h"}, "years", {}, {"r": "1/year"}),
        ({"x": "r*x*(1 - x)"}, "years", {"x": "fish"}, {"r": "1/year"}),
    ],
)
def test_units_in_words(worded, equations, time, units, expected):
    parameters = " ".join({*expected, *(["h"] if "h" in str(equations) else [])})
    printed = [f"models.m.unit(tasks.a.units.{name})" for name in expected]
    assert worded(with_units(equations, time, units, parameters), *printed) == list(expected.values())


def test_a_compound_unit_is_taken_apart_only_where_it_must_be(computed):
    fall = computed(with_units({"y": "v", "v": "-g"}, "seconds", {"y": "m", "v": "m/s"}, "g"))
    assert fall["a"]["units"] == {"g": {"m": "1", "seconds": "-2"}}
    tank = computed(with_units({"c": "a"}, "hours", {"c": "g/L"}, "a"))
    assert tank["a"]["units"] == {"a": {"g/L": "1", "hours": "-1"}}


def test_units_that_only_go_together_are_left_open_with_the_reason(page):
    text = with_units({"v": "g - c*v/m"}, "s", {"v": "m/s"}, "g c m")
    assert "They do not fix the unit of c or m" in visible(page(text))


def test_units_that_cannot_balance_are_not_called_open(worded):
    text = with_units({"x": "a*exp(a*x + a*t)*x"}, "s", {"x": "kg"}, "a")
    assert worded(text, "tasks.a.unanswered[0]") == ["no units were found that balance the equations"]


@pytest.mark.parametrize(
    ("equations", "units", "parameters", "fixed"),
    [
        ({"v": "g - k*v^2/m"}, {"v": "m/s"}, "g k m", "k/m has the unit “1/m”"),
        ({"x": "v", "v": "-(c*v + k*x)/m"}, {"x": "m"}, "m c k", "c/m has the unit “1/s” and k/m has the unit “1/s²”"),
        ({"S": "-b*S*I/N", "I": "b*S*I/N - g*I"}, {"S": "kg", "I": "kg"}, "b g N", "b/N has the unit “1/(kg·s)”"),
    ],
)
def test_what_is_fixed_of_open_units_is_said(page, equations, units, parameters, fixed):
    text = visible(page(with_units(equations, "s", units, parameters)))
    assert f"In every such choice {fixed}." in text


@pytest.mark.parametrize("rate", ["a - (b + 1)x + x^2 y", "a + x^2 y - b x - x", "1 - (b + 1)x + a x^2 y"])
def test_the_brusselator_has_hidden_constants_or_is_dimensionless(worded, rate):
    second = "b x - a x^2 y" if rate.startswith("1") else "b x - x^2 y"
    text = yaml_for(f"x: {rate}; y: {second}", "classify", a=1, b=3)
    found = worded(text, "tasks.a.unanswered | length", "tasks.a.may_be_dimensionless", "tasks.a.units.b['[t]']")
    assert found == ["0", "True", "−1"]


def test_an_angle_in_radians_needs_no_number_with_a_unit(page):
    text = visible(page(with_units({"a": "w", "w": "-g/L*sin(a)"}, "s", {"a": "radians"}, "g L")))
    assert "w is measured in 1/s." in text
    assert "g/L has the unit “1/s²”" in text
    assert "plain numbers" not in text


def test_a_group_names_what_it_counts(worded):
    project = json.loads(with_units({"x": "-b*x*y", "y": "d*x*y"}, "years", {}, "b d"))
    variables = {"x": {"label": "hares", "unit": "thousands"}, "y": {"label": "lynx", "unit": "hundreds"}}
    project["models"]["m"]["variables"] = variables
    found = worded(json.dumps(project), "models.m.unit(tasks.a.units.b)", "models.m.unit(tasks.a.units.d)")
    assert found == ["1/(hundred lynx × year)", "1/(thousand hares × year)"]
