"""Units beside impulses, steps and slopes, and what is said when no tested method applies."""

import json

from support import visible

import report_builder as rb
from report_builder.evidence.units import units_balance

CATENARY = "y'' = a*sqrt(1 + (y')^2)"


def project(equations, time, **settings):
    tasks = {}
    for index, text in enumerate(equations):
        parameters = {name: 2 for name in "akJ" if name in text.replace("delta", "")}
        tasks[f"e{index}"] = {"kind": "classify", "equations": text.split("; "), "parameters": parameters, **settings}
    return json.dumps({"time": time, "tasks": tasks})


def in_meters_and_seconds(*equations):
    return project(equations, {"symbol": "t", "unit": "s"}, variables={"y": {"unit": "m"}})


def test_an_impulse_is_per_unit_of_time_however_its_moment_is_written(computed):
    moments = ("t - pi", "t - 1", "t - pi/2", "t - sqrt(2)", "2*t - 3", "t - a - pi", "t")
    equations = [f"y'' + k*y = J*delta({moment})" for moment in moments]
    equations += [
        "y'' + y = J*delta(t - 2)",
        "y'' + 4*y = sin(t) + J*delta(t - pi)",
        "y'' + y = J*delta(t - 1)*u(t - pi)",
    ]
    for found in computed(in_meters_and_seconds(*equations)).values():
        assert found["units"]["J"] == {"m": "1", "s": "-1"}


def test_an_impulse_over_a_mass_is_a_speed(page):
    assert "J/a has the unit “m/s”" in visible(page(in_meters_and_seconds("a*y'' + k*y = J*delta(t - pi)")))


def test_the_check_sees_the_factor_of_an_impulse(folder):
    model = rb.load(folder(in_meters_and_seconds("y'' + k*y = J*delta(t - pi)"))).tasks["e0"].model

    def accepts(unit):
        return units_balance(model, {"t": "s", "y": "m"}, {"k": {"s": "-2"}, "J": unit}, "none")

    assert accepts({"m": "1", "s": "-1"})
    assert not accepts({"m": "1", "s": "-2"})
    assert not accepts(None)


def test_a_slope_that_is_added_to_one_is_a_pure_number(computed):
    equations = (CATENARY, "y'' = a*(1 + y'^2)^(3/2)", "x*y'' = a*sqrt(1 + y'^2)", "y' = a*sqrt(1 + (y/x)^2)")
    units = [found["units"]["a"] for found in computed(project(equations, "x")).values()]
    assert units == [{"[x]": "-1"}, {"[x]": "-1"}, {}, {}]


def test_a_missing_variable_reduces_the_order(page):
    text = visible(page(project([CATENARY, "p'' + sin(p) = 0"], "x"), edition="key"))
    assert "Since the equation lacks y, the substitution p=y′" in text.replace(" = ", "=")
    assert "Since the equation lacks x, the substitution v=p′" in text.replace(" = ", "=")
    assert "hidden constants" not in text


def test_finding_no_method_earns_no_points_and_denies_none(page):
    text = visible(page(project(["y'' + y*y' = x", "y' = sin(x*y)", "u' = u*v; v' = u"], "x"), edition="key"))
    assert text.count("does not rule out other methods") == 3
    assert "It carries no points" in text
    assert "separation of variables" in text
    assert "substitution p" not in text
    assert "no standard method" not in text.lower()
    assert "Any one of the methods" not in text
