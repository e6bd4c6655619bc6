"""A key does not repeat itself, leave a sum undone or use one letter for two things."""

import json

from support import visible


def project(equations, **settings):
    return json.dumps({"tasks": {"a": {"kind": "closed_form", "equations": equations, "time": "x"} | settings}})


def test_an_exponent_is_collected_after_a_late_start(computed):
    found = computed(project("y' - y = exp(x)", conditions=["y(1) = 0"], method="laplace"))["a"]
    assert found["particular"] == {"y": "(x - 1)*exp(x)"}


def test_a_tangent_cancels_against_a_cosine(computed):
    found = computed(project("y' + y tan(x) = sec(x)", conditions=["y(-pi) = 2"]))["a"]
    assert found["particular"] == {"y": "sin(x) - 2*cos(x)"}


def test_a_secant_of_one_sign_has_no_bars(computed):
    found = computed(project("y' = y sqrt(y^2 - 1)", conditions=["y(0) = -2"]))["a"]
    assert found["particular"] == {"y": "-sec(x + pi/3)"}


def test_a_family_that_was_set_aside_is_named_once(page):
    assert "They are the case C1=0." in visible(page(project("y' = x tan(y)"), edition="key"))


def test_the_varied_parameters_are_not_named_after_an_unknown(page):
    text = visible(page(project(["u' = v", "v' = -u + sec(x)"]), edition="key"))
    assert "𝐗𝐰 is a solution" in text
