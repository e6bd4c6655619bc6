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
    assert "No standard method was found to apply." in text
    assert "Homogeneity." not in text
