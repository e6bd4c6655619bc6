"""The class of equations of any order, as they were typed."""

import json

from support import visible

# The order, and whether it is linear, homogeneous, of constant coefficients and autonomous.
CLASSES = {
    "y'' + y = 0": (2, True, True, True, True),
    "y'' + 3y' = 2": (2, True, False, True, True),
    "(1 - x)y'' - 4x*y' + 5y = cos(x)": (2, True, False, False, False),
    "x^5*y'''' - x^3*y'' + 6y = 0": (4, True, True, False, False),
    "sin(x) = y''' - y": (3, True, False, True, False),
    "y'' + y = delta(x - 1)": (2, True, False, True, False),
    "y'' + y = heaviside(x - 900)": (2, True, False, True, False),
    "y'' + heaviside(x - 900)*y = 0": (2, True, True, False, False),
    "y' = y + sin(x)^2 + cos(x)^2 - 1": (1, True, True, True, True),
    "y'' + sin(y) = 0": (2, False, None, None, True),
    "y*y'' = 1": (2, False, None, None, True),
    "y'' = sqrt(1 + y'^2)": (2, False, None, None, True),
    "y'/y = 2": (1, False, None, None, True),
    "(x^2 + y^2) dx - 2x*y dy = 0": (1, False, None, None, False),
    "u'' = -2u + v; v'' = u - 2v": (2, True, True, True, True),
    "u' + v' = x*u; u' - v' = v + 1": (1, True, False, False, False),
    "u' = v; v'' = u*v": (2, False, None, None, True),
}
FIELDS = ("order", "linear", "homogeneous", "constant_coefficients", "autonomous")


def project(*typed):
    tasks = {f"e{index}": {"kind": "classify", "equations": text.split("; ")} for index, text in enumerate(typed)}
    return json.dumps({"time": "x", "tasks": tasks})


def test_order_linearity_homogeneity_coefficients_and_autonomy(computed):
    results = computed(project(*CLASSES)).values()
    assert {text: tuple(map(found.get, FIELDS)) for text, found in zip(CLASSES, results, strict=True)} == CLASSES


def test_the_key_answers_what_is_asked_and_grades_what_is_answered(page):
    text = visible(page(project("y'' + 4y = 0"), edition="key"))
    assert "say whether it is homogeneous and whether its coefficients are constant" in text
    assert "Second order, linear and autonomous. Homogeneous, with constant coefficients." in text
    assert "the characteristic equation" in text
    assert "Homogeneity." in text


def test_a_nonlinear_equation_earns_nothing_for_homogeneity(page):
    text = visible(page(project("y'' + y*y' = x"), edition="key"))
    assert "It is nonlinear because of the term yy′." in text
    assert "The method is left open" in text
    assert "Homogeneity." not in text


def test_the_methods_that_apply_are_named_and_no_others(computed):
    # Some that apply, and some that do not.
    known = {
        "y' = y(1 - y)": ({"separation", "bernoulli"}, {"integrating_factor", "homogeneous", "series"}),
        "y' = abs(x)*y": ({"separation"}, {"series"}),
        "y' = heaviside(x - 1)*max(y, 2)": ({"separation"}, {"integrating_factor"}),
        "y' = delta(x - 1)": ({"laplace"}, {"series"}),
        "y' = floor(y)": ({"separation"}, {"integrating_factor"}),
        "x*y' + y = x^2": ({"integrating_factor", "exact"}, {"separation", "series"}),
        "y' = (x + y + 1)^2": ({"linear_substitution"}, {"separation", "bernoulli", "exact"}),
        "y'' + y = tan(x)": ({"variation_of_parameters", "series"}, {"undetermined_coefficients", "laplace"}),
        "x^2*y'' + x*y' = y": ({"cauchy_euler"}, {"characteristic_roots", "series"}),
        "u' = v; v' = -u": ({"eigenvalues"}, {"separation", "series"}),
    }
    for found, (some, others) in zip(computed(project(*known)).values(), known.values(), strict=True):
        assert set(found["methods"]) & (some | others) == some


def test_the_two_senses_of_homogeneous_are_kept_apart(computed, page):
    text = project("y' = y/x + 1")
    (found,) = computed(text).values()
    assert found["homogeneous"] is False
    assert "homogeneous" in found["methods"]
    assert "only in the other sense of the word" in visible(page(text, edition="key"))
