"""Families of curves."""

import math

import pytest
from support import visible, yaml_for

from report_builder.kinds.curves.poles import poles_of


@pytest.mark.parametrize(
    ("function", "vanishes", "faster"),
    [("x^2/(a + x^2)", "True", "True"), ("x/(a + x)", "True", "False"), ("1/(a + x)", "False", "False")],
)
def test_how_a_function_vanishes_at_zero(worded, function, vanishes, faster):
    text = yaml_for("x: a x", f"curves, expression: {function}, range: [0, 5], vary: {{a: [1, 3]}}", a=2)
    assert worded(text, "tasks.a.vanishes_at_zero", "tasks.a.vanishes_faster_than_linearly") == [vanishes, faster]


@pytest.mark.long
@pytest.mark.parametrize(
    ("function", "small", "large", "limit"),
    [
        ("a x(1 - x/8)", "finite", "minus infinity", None),
        ("a x log(8/x)", "finite", "minus infinity", None),
        ("log(x)", "minus infinity", "infinity", None),
        ("a/x", "infinity", "finite", 0),
        ("sin(a x)", "finite", "oscillates", None),
        ("x sin(x)", "finite", "oscillates", None),
        ("tan(x)", "finite", "oscillates", None),
        ("sin(x)/x", "finite", "finite", 0),
        ("sin(1/x)", "oscillates", "finite", 0),
        ("x + sin(x)", "finite", "infinity", None),
        ("sin(x)^2 + cos(x)^2", "finite", "finite", 1),
        ("sqrt(1 - x)/x", "infinity", "undefined", None),
        ("log(x - 1)", "undefined", "infinity", None),
        ("'min(x, a)'", "finite", "finite", 2),
        ("abs(x - a)", "finite", "infinity", None),
        ("x^a/(1 + x^a)", "finite", "finite", 1),
        ("exp(-a/x)", "finite", "finite", 1),
        ("x exp(-x^3)", "finite", "finite", 0),
        ("exp(-a exp(-x))", "finite", "finite", 1),
        ("exp((a - 3) x)", "finite", "finite", 0),
        ("a(1 - exp(-x))", "finite", "finite", 2),
        ("(1 + a/x)^x", "finite", "finite", math.exp(2)),
        ("tanh(a x)", "finite", "finite", 1),
        ("atan(x)", "finite", "finite", math.pi / 2),
        ("1/(x - 1)", "finite", "finite", 0),
        ("1/log(2 + x)", "finite", "finite", 0),
        ("x^0.01", "finite", "infinity", None),
        ("1/sqrt((a - x^2)^2 + x^2/100)", "finite", "finite", 0),
    ],
)
def test_each_end_is_told_as_it_is(computed, function, small, large, limit):
    found = computed(yaml_for("x: a x", f"curves, expression: {function}, range: [0, 5]", a=2))["a"]
    assert (found["small"], found["large"], found["curves"][0]["limit"]) == (small, large, pytest.approx(limit))


def test_a_constant_has_its_limit(page):
    text = yaml_for("x: x - H(x)", "curves, expression: H(x), range: [0, 5], vary: {p: [1, 3]}", p=2)
    text = text.replace("    parameters", "    definitions: {H(x): p}\n    parameters")
    assert "It is the constant p, which is therefore its limit" in visible(page(text))


def test_members_that_differ_are_described_one_by_one(page):
    text = yaml_for("x: a x", "curves, expression: exp(a x), range: [0, 1], vary: {a: [-1, 0, 1]}", a=2)
    assert "with a=−1 it tends to 0; with a=0 it tends to 1; with a=1 it tends to ∞." in visible(page(text))


def test_a_limit_that_was_not_found_is_not_denied(worded):
    text = yaml_for("x: x", "curves, expression: floor(x)/x, range: [1, 5]")
    assert worded(text, "tasks.a.unanswered[-1]") == ["the behaviour for large x was not found"]


@pytest.mark.parametrize(
    ("function", "poles"),
    [(math.tan, [math.pi / 2, 3 * math.pi / 2]), (lambda x: 1 / (1e-4 + (x - 1) ** 2), []), (math.exp, [])],
)
def test_a_pole_is_told_from_a_peak(function, poles):
    xs = [index / 48 for index in range(241)]
    assert poles_of(function, xs, list(map(function, xs))) == pytest.approx(poles)


def test_undamped_resonance_begins_at_one_and_has_its_asymptote(page):
    task = "curves, expression: 1/sqrt((1 - x^2)^2 + c^2 x^2), range: [0, 3], vary: {c: [0, 0.5]}"
    text = visible(page(yaml_for("x: c x", task, c=1)))
    assert "≈1." in text
    assert "With c=0 the graph has a vertical asymptote at x=1." in text
    assert "With c=0.5" not in text


def test_an_absolute_value_is_reduced_to_its_leading_term(computed):
    found = computed(yaml_for("x: x", "curves, expression: x/sqrt((1 - x^2)^2), range: [0, 3]"))
    assert found["a"]["near_zero"] == "x"


@pytest.mark.parametrize(
    ("function", "places"),
    [
        ("tan(x)", [math.pi / 2, 3 * math.pi / 2]),
        ("1/(x^2 - 2x + 1)", [1]),
        ("log(x - 1)", [1]),
        ("1/(5 - x)", [5]),
        ("1/(1e-8 + (x - 1)^2)", []),
        ("(x^2 - 1)/(x - 1)", []),
        ("exp(-900x)", []),
        ("1/x", []),
    ],
)
def test_only_true_asymptotes_are_stated(worded, function, places):
    text = yaml_for("x: x", f"curves, expression: {function}, range: [0, 5]")
    [found] = worded(text, "([0] + tasks.a.members[0].asymptotes) | join(' ')")
    assert list(map(float, found.split()[1:])) == pytest.approx(places)


def test_the_leading_term_drops_a_constant_beside_a_logarithm(page):
    text = visible(page(yaml_for("x: r x/K", "curves, expression: r x ln(K/x), range: [0, 4]", r=1, K=2)))
    assert "≈−rxln(x)." in text.replace("\u2061", "")


def test_the_note_on_tending_to_zero_names_its_end(page):
    text = visible(page(yaml_for("x: a x", "curves, expression: x/(a + x), range: [0, 4]", a=2), edition="key"))
    assert "“For small x it tends to zero.” True, but the question is how: in proportion to x." in text
