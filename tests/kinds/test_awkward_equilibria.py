"""Equilibria of rates with irrational constants, jumps and flat stretches, and how they are worded."""

import math
from pathlib import Path

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.document.templating.phrases import rounded_interval
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task

RELEASED = Path(__file__).parents[1] / "compatibility" / "release_1" / "templates" / "tasks" / "equilibria.md"


@pytest.fixture
def checked(folder):
    return lambda equations: run_task(rb.load(folder(yaml_for(equations, "equilibria"))).tasks["a"], Cache())


@pytest.fixture
def key(folder):
    def build(equations, kind="equilibria", override=None, **values):
        root = folder(yaml_for(equations, kind, **values))
        if override:
            (root / "templates" / "tasks").mkdir(parents=True)
            (root / "templates" / "tasks" / override.name).write_bytes(override.read_bytes())
        rb.build(rb.load(root), root / "out", editions=["key"], formats=["html"])
        return visible((root / "out" / "key.html").read_text(encoding="utf-8"))

    return build


@pytest.mark.parametrize(
    ("constant", "value"),
    [
        ("2^1.173", 2**1.173),
        ("12^0.7654321", 12**0.7654321),
        ("10^(-0.3)", 10**-0.3),
        ("pi^0.5", math.sqrt(math.pi)),
        ("sqrt(2)", math.sqrt(2)),
        ("sin(1)", math.sin(1)),
        ("ln(3)", math.log(3)),
    ],
)
@pytest.mark.parametrize("rate", ["C*(y - C)^2", "y^2 - 2*C*y + C^2"])
def test_an_irrational_constant_keeps_a_double_root(checked, rate, constant, value):
    (point,) = checked("y: " + rate.replace("C", f"({constant})")).points
    assert (point.value, point.stability) == (pytest.approx(value), "semi-stable")


@pytest.mark.parametrize("sign", "+-")
def test_dry_friction_rests_only_at_the_origin(key, sign):
    assert "One equilibrium" in key(f"x: y; y: -x - 0.2y {sign} sign(y)")


def test_a_zero_that_is_only_a_limit_is_no_equilibrium(checked):
    assert [point.value for point in checked("x: floor(x) - x/2").points] == [0]


def test_zeros_close_to_the_steps_of_a_floor_are_found(checked):
    # The quadratic formula on each step n <= x < n + 1.
    roots = [4.5 * (1 - math.sqrt(1 - 4 * (n + 0.5) / 9)) for n in range(-3, 2)]
    assert [point.value for point in checked("x: floor(x) - x + 1/2 + x^2/9").points] == pytest.approx(roots)


@pytest.mark.long
@pytest.mark.parametrize(
    ("rate", "tex"),
    [
        ("max(x - 1, 0)", r"x \le 1"),
        ("min(x - 1, 0)", r"x \ge 1"),
        ("floor(x)", r"0 \le x < 1"),
        ("floor(-x)", r"-1 < x \le 0"),
        ("floor(3x)", r"0 \le x < 0.333333"),
    ],
)
def test_an_interval_has_its_true_ends(checked, rate, tex):
    assert [continuum.tex for continuum in checked(f"x: {rate}").continua] == [tex]


def test_the_released_template_takes_an_equilibrium_without_a_derivative(key):
    assert "no linearisation" in key("x: a*sqrt(x) - x*y; y: x*y - y", override=RELEASED, a=2)


def test_an_unbounded_search_names_no_bounds(key):
    assert "A numerical search found no others" in key("N: r*N*ln(K/N)", r=1, K=5)


def test_rates_that_do_not_factor_are_not_repeated(key):
    text = key("x: 1 - x*y; y: 2 - x - y")
    assert "Written as products" not in text
    assert "y=2−x" in text


def test_eigenvalues_are_told_point_by_point(key):
    assert "the eigenvalues of the Jacobian are 2 and 3." in key("x: x(3 - x - 2y); y: y(2 - x - y)", "phase_portrait")


def test_a_narrow_window_has_two_ends():
    assert rounded_interval([0.999999, 1.000002]) == "[0.999999, 1]"


@pytest.mark.parametrize(
    ("equations", "values", "gone"),
    [("S: -b*S*I; I: b*S*I - g*I", {"b": 0.3, "g": 0.1}, "I"), ("x: y; y: -(g/L)*sin(x)", {"g": 9.8, "L": 1}, "1")],
)
def test_the_slope_of_orbits_is_cancelled(folder, equations, values, gone):
    found = run_task(rb.load(folder(yaml_for(equations, "orbits", **values))).tasks["a"], Cache())
    assert gone not in [node.text for node in found.slope_in_numbers.walk()]


@pytest.mark.parametrize(
    ("equations", "values", "said", "unsaid"),
    [
        ("x: v; v: -x - c*v", {"c": 0}, "trace zero and determinant 1, so the eigenvalues are ±i.", "here ±i"),
        ("x: y - a*x; y: x^2/(1 + x^2) - b*y", {"a": 0.5, "b": 1}, "for these values are −1.5,0", "detJ"),
        ("x: r*x + x^3 - x^5", {"r": -0.25}, "−2/2≈−0.7071", "0.52≈"),
        ("x: x*(1 - x - y); y: y*(0.75 - y - a*x)", {"a": 0.5}, "x=(3−4y)/(4a)", "0.25(3−4y)"),
        ("x: 241 - 8125x; y: 1 - 3y", {}, "equilibrium: (0.0297,0.3333)", "≈(0.0297"),
        ("x: v; v: -sin(x) - v", {}, "search over a whole period found no others", "−10≤"),
    ],
)
def test_formulas_are_worded_as_a_textbook_has_them(key, equations, values, said, unsaid):
    page = key(equations, **values)
    assert said in page
    assert unsaid not in page


@pytest.mark.parametrize(
    ("equations", "said"),
    [
        ("x: 4x - 3y; y: 8x - 6y", "dy/dx=2. The quantity 2x−y is conserved."),
        ("x: x*(1 - x - y); y: y*(0.5 - 0.5x - 0.5y)", "dy/dx=0.5y/x. The quantity 0.5ln|x|−ln|y| is conserved."),
        ("x: -x; y: -y", "dy/dx=y/x."),
        ("x: -0.04y; y: -0.01x", "dy/dx=0.25x/y."),
    ],
)
def test_the_slope_of_the_orbits_is_in_lowest_terms(key, equations, said):
    assert said in key(equations, "orbits")


def test_a_quiz_names_no_bound_that_stands_for_none(folder):
    task = rb.load(folder(yaml_for("x: exp(-x) - x", "equilibria"))).tasks["a"]
    (answer,) = run_task(task, Cache()).answers(task)
    assert answer.ask == r"\(x\) at the equilibrium"
