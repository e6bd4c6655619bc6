"""Every method has a usual slip with its result, and the working repeats nothing. Results were worked by hand."""

import json

import pytest

import report_builder as rb

AT_REST = "y(0) = 0, y'(0) = 0"


def task(equations, conditions=None, method=None):
    given = {"equations": equations, "conditions": conditions, "method": method}
    return {key: value for key, value in given.items() if value}


TASKS = {
    "spring": task("y'' + 4y = 0", "y(0) = 1, y'(0) = 4"),
    "real": task("y'' - 3y' + 2y = 0", "y(0) = 0, y'(0) = 1"),
    "hidden": task("y'' + y' = 0", "y(0) = 1, y'(0) = 0"),
    "quartic": task("y" + 4 * "'" + " = y"),
    "trial": task("y'' + y' = sin(t)"),
    "exponential": task("y'' + y = 2e^t"),
    "secant": task("y'' + y = sec(t)"),
    "euler": task("t^2*y'' - 2y = 0"),
    "left": task("t*y'' + y' = 0", "y(-1) = 0, y'(-1) = 1", "reduction_of_order"),
    "cubic": task("y'' = 6t", AT_REST),
    "beam": task("y" + 4 * "'" + " = 24", "y(0) = 1, y'(0) = 0, y''(1) = 0, y" + 3 * "'" + "(1) = 0"),
    "kick": task("y'' + y = delta(t - 2pi)", AT_REST),
    "step": task("y' + y = heaviside(t - 1)"),
    "rest": task("y' = 2 - y", "y(0) = 0", "laplace"),
    "double": task("y'' + 2y' + y = 0", "y(0) = 1, y'(0) = 0", "laplace"),
    "resonant": task("y' + y = e^(-t)", "y(0) = 1", "laplace"),
    "typed": task("y' = 1 + t", "y(0) = 1", "laplace"),
    "late": task("y'' + y = 0", "y(pi) = 0, y'(pi) = 1", "laplace"),
    "circle": task(["x' = y", "y' = -x"], "x(0) = 1, y(0) = 2", "laplace"),
    "diagonal": task(["x' = 2x", "y' = -y"]),
    "forced": task(["x' = x + 2v + 4", "v' = 3x + 2v"]),
    "powers": task(["t*x' = 2x - y", "t*y' = 3x - 2y"], "x(1) = 2, y(1) = 4"),
    "logarithm": task(["t*x' = x + y", "t*y' = y"], "x(-1) = 0, y(-1) = 1"),
    "spiral": task(["x' = y/t", "y' = -x/t"], "x(1) = 0, y(1) = 1"),
    "second": task("y'' + t*y' = 0", None, "series"),
    "sparse": task("y' = t^2 + y^2", "y(0) = 0", "series"),
    "pole": task("y' = (2t - 3)y^2", "y(1) = 1/2"),
}


@pytest.fixture(scope="module")
def key(tmp_path_factory):
    """The LaTeX of each task, without its spaces and the sizes of its brackets."""
    root = tmp_path_factory.mktemp("key")
    tasks = {name: {"kind": "closed_form", "title": f"Exercise{name}"} | each for name, each in TASKS.items()}
    (root / "report.yaml").write_text(json.dumps({"title": "Key", "tasks": tasks}))
    rb.build(rb.load(root), root / "out", editions=["key"], formats=["tex"])
    text = "".join(next((root / "out").rglob("key.tex")).read_text("utf-8").split())
    for noise in (r"\left", r"\right", r"\,", r"\!", r"\allowbreak"):
        text = text.replace(noise, "")
    return {name: text.rpartition("{" + each["title"])[2].partition("{Exercise")[0] for name, each in tasks.items()}


def notes(key, name):
    return key[name].partition("Otherforms")[2]


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "result"),
    [
        ("spring", r"y=\cos(4t)+\sin(4t)"),
        ("real", "y=e^{-t}-e^{-2t}"),
        ("hidden", "thesolutions$e^{t}$and$1$"),
        ("quartic", "y=C_{1}e^{-t}+C_{2}e^{t}$"),
        ("trial", r"$B\sin(t)$alonegives$B\cos(t)-B\sin(t)$"),
        ("exponential", "y_{p}=-e^{t}"),
        ("secant", r"y_{p}=t\sin(t)-\cos(t)\ln(\cos(t))"),
        ("euler", "y=C_{1}e^{-t}+C_{2}e^{2t}"),
        ("left", "y=-1/t$"),
        ("cubic", "y=3t^{2}"),
        ("beam", "y=t^{4}+1$"),
        ("kick", r"gives$y=\sin(t)$."),
        ("step", "(1-e^{-t})u(t-1)"),
        ("rest", "y=2-2e^{t}"),
        ("diagonal", "(0,e^{t})^{T}"),
        ("forced", "_p=(-2,3)^{T}"),
        ("second", "y_{2}=t+t^{3}/6+t^{5}/40"),
        ("sparse", "y=2t^{3}+80t^{7}"),
    ],
)
def test_a_slip_comes_with_its_result(key, name, result):
    assert result in notes(key, name)


def test_no_slip_keeps_a_constant_that_the_conditions_fix(key):
    assert not [name for name, each in TASKS.items() if "conditions" in each and "C_{" in notes(key, name)]


def test_conditions_go_into_the_integrals_as_they_stand(key):
    assert "absorb" not in key["beam"]
    assert "differentiate" not in key["beam"]
    assert "y=t^{4}-4t^{3}+6t^{2}+1" in key["beam"]


def test_a_power_of_one_factor_needs_no_partial_fractions(key):
    assert "s+2=(s+1)+1" in key["double"]
    assert r"Y(s)=\frac{1}{s+1}+\frac{1}{(s+1)^{2}}" in key["resonant"]
    assert [name for name in ("double", "resonant", "typed", "rest") if "partialfractions" in key[name]] == ["rest"]


def test_a_step_of_the_transform_is_shown_once(key):
    assert key["circle"].count(r"\mathcal{L}^{-1}") == 2
    assert key["typed"].count("Y(s)=") == 2
    assert "Instandardform" not in key["typed"]
    assert key["late"].count("y''+y=0") == 1


def test_the_unit_step_is_defined_once_wherever_it_appears(key):
    assert [key[name].count("Theunitstep") for name in ("kick", "step", "rest")] == [1, 1, 0]


def test_a_shift_leaves_no_phase_that_a_book_would_drop(key):
    assert r"y=\sin(t)u(t-2\pi)" in key["kick"]
    assert r"y=-\sin(t)" in key["late"]
    assert r"\sin(t-" not in key["kick"] + key["late"]


def test_a_minus_turns_a_difference_round(key):
    assert "y=1/(t(3-t))" in key["pole"]


def test_the_coefficients_of_a_trial_are_found_by_elimination(key):
    for step in ("-a_{1}-2a_{2}=4", "-3a_{1}-2a_{2}=0", "Eliminationleaves", "a_{2}=-3"):
        assert step in key["forced"]


def test_an_eigenvector_is_not_named_after_an_unknown(key):
    assert r"\mathbf{v}" in key["diagonal"]
    assert r"\mathbf{v}" not in key["forced"]


@pytest.mark.parametrize(
    ("name", "answer"),
    [
        ("powers", "$x=t+1/t$and$y=t+3/t$,for$t>0$"),
        ("logarithm", r"$x=-t\ln(-t)$and$y=-t$,for$t<0$"),
        ("spiral", r"$x=\sin(\ln(t))$and$y=\cos(\ln(t))$,for$t>0$"),
    ],
)
def test_a_cauchy_euler_system_is_solved_in_powers(key, name, answer):
    assert answer in key[name]
    assert "+-" not in key[name]
