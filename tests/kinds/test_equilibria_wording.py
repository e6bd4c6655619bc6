"""What the key of an equilibria task says. Formulas are read as their characters."""

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task

HARVEST = "x: r*x*(1 - x/K) - h"
EPIDEMIC = "S: -beta*S*I; I: beta*S*I - gamma*I"


@pytest.fixture
def key(folder):
    def build(equations, prose=None, **values):
        root = folder(yaml_for(equations, "equilibria", **values), prose)
        rb.build(rb.load(root), root / "out", editions=["key"], formats=["html"])
        return visible((root / "out" / "key.html").read_text(encoding="utf-8"))

    return build


@pytest.fixture
def task_for(folder):
    return lambda equations, **values: rb.load(folder(yaml_for(equations, "equilibria", **values))).tasks["a"]


def test_the_zero_of_a_root_is_derived(key):
    text = key("y: -k*sqrt(y)", k=0.5)
    assert "Solving gives y= 0." in text
    assert "defined on one side only" in text


def test_a_shared_nullcline_is_a_line_with_a_threshold(key):
    text = key(EPIDEMIC, beta=0.3, gamma=0.1)
    assert "Both rates are zero on I=0" in text
    assert "I=0 and I=0" not in text
    assert "S<γ/β" in text


@pytest.mark.parametrize(
    ("harvest", "sentence"),
    [
        (2, "for these values neither is a real number"),
        (1.6, "coincide for these values"),
        (1.2, "rise for 2<x<6, and fall for"),
    ],
)
def test_a_harvest_around_the_critical_one(key, harvest, sentence):
    assert sentence in key(HARVEST, r=0.8, K=8, h=harvest)


def test_the_answer_in_symbols_names_a_line_that_a_zero_parameter_makes(key):
    prose = '{% import "tasks/equilibria.md" as words %}\n{{ words.in_symbols(tasks.a) }}'
    text = key("v: v*(b*h - a); h: h*(1 - v)", prose, a=0, b=2)
    assert "nullclines of v: v=0 and h=0; nullclines of h: h=0 and v=1; equilibria: every point with h=0." in text


def test_a_pendulum_is_answered_for_every_turn(key):
    text = key("x: y; y: -c*y - g*sin(x)", c=0.3, g=9.8)
    assert "(nπ,0)" in text
    assert "meet at (π,0) plus any multiple of (2π,0)" in text
    assert "detJ=−g." in text


def test_the_box_says_where_the_jacobian_does_not_decide(key):
    assert "does not decide at (0,0)." in key("x: y; y: -x + x^2")


def test_jacobians_are_shown_for_three_variables(key):
    text = key("x: s*(y - x); y: x*(r - z) - y; z: x*y - b*z", s=10, r=28, b=3)
    assert "J=(−ss0r−z−1−xyx−b)" in text
    assert "(−1010028−1000−3)" in text


def test_a_double_root_at_an_irrational_capacity_is_kept(key):
    text = key("x: r*x*(1 - x/K) - r*K/4; y: -y; z: -z", r=1, K="pi")
    assert "(K/2,0,0), here (1.5708,0,0)" in text
    assert text.count("(0000−1000−1)") == 1


def test_only_the_plane_has_quadrants(key):
    text = key("x: x*(1 - x - y); y: y*(x - 2 - z); z: z*(y - 3)")
    assert "negative coordinate" in text
    assert "quadrant" not in text


def test_special_values_that_the_formulas_miss_are_announced(key):
    assert "one equilibrium that the general formulas do not give" in key("x: (a - b)*x^2 + x - 1", a=1, b=1)


@pytest.mark.parametrize(
    ("equations", "is_answered"),
    [
        ("x: exp(x)", True),
        ("x: 3 - 2sin(x)", True),
        ("x: 2 + sin(x) + x^2*exp(x)", False),
        ("x: sqrt(x) - x*y; y: x*y - y", False),
    ],
)
def test_what_is_not_settled_is_unanswered(task_for, equations, is_answered):
    task = task_for(equations)
    assert (not run_task(task, Cache()).unanswered(task)) == is_answered


@pytest.mark.parametrize(
    ("equation", "inside", "outside"),
    [
        ("x: 0.8x(1 - x/80) - 20", [10, 40, 70], []),
        ("y: -sqrt(y)", [0, 1], [-0.01]),
        ("S: -2S/(0.5 + S)", [0, 2], [-0.5]),
        ("x: sin(x)", [-9, 9], [12]),
    ],
)
def test_the_window_shows_its_subject(task_for, equation, inside, outside):
    low, high = run_task(task_for(equation), Cache()).window
    assert [value for value in inside + outside if low <= value <= high] == inside
