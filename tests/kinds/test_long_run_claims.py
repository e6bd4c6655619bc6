"""What is said of a solution beyond its span, and of values that it only approaches."""

import math

import pytest
from checked_runs import checked, passes
from scipy.special import ellipk
from support import visible, yaml_for

from report_builder import cli
from report_builder.kinds.shared.runs import solve
from report_builder.mathematics.solutions.findings import Extinction, Fate


@pytest.mark.parametrize(
    ("equations", "start", "end", "saddle"),
    [
        ("x: y; y: -sin(x)", [0, 2], 10, [math.pi, 0]),
        ("x: y; y: -sin(x)", [0, -2], 40, [-math.pi, 0]),
        ("x: y; y: x - x^3", [math.sqrt(2), 0], 12, [0, 0]),
        ("x: y; y: x^2 - x", [-0.5, 0], 10, [1, 0]),
        ("x: x*(3 - x - 2y); y: y*(3 - 2x - y)", [0.2, 0.2], 5, [1, 1]),
        ("x: y; y: x^2 - x", [-0.5, 0], 30, [1, 0]),
        ("x: x*(3 - x - 2y); y: y*(3 - 2x - y)", [0.2, 0.2], 60, [1, 1]),
    ],
)
def test_a_start_on_a_separatrix_tends_to_the_saddle(equations, start, end, saddle):
    run = checked(equations, start, (0, end))
    assert run.fate.on_separatrix
    assert list(run.fate.limit.values()) == pytest.approx(saddle)
    assert [row[-1] for row in run.path.values] == pytest.approx(saddle, abs=1e-2)


@pytest.mark.parametrize("speed", [2 - 1e-8, 2 + 1e-8])
def test_a_start_beside_a_separatrix_does_not(speed):
    equations = "x: y; y: -sin(x)"
    run = checked(equations, [0, speed], (0, 5))
    assert run.fate.limit is None
    on_it = checked(equations, [0, 2], (0, 5))
    assert not passes(
        equations, run.model_copy(update={"fate": on_it.fate, "limit_formulas": on_it.limit_formulas}), (0, 5)
    )


@pytest.mark.parametrize(
    ("equations", "start", "time", "rest"),
    [
        ("x: (t < 2)", [0], 2, [2]),
        ("x: 3delta(t - 2)", [0], 2, [3]),
        ("x: v; v: -x + delta(t - pi)", [0, 1], math.pi, [0, 0]),
        ("x: v; v: -x + (t < 2*pi)", [0, 0], math.tau, [0, 0]),
        ("x: v; v: -x + 1 + heaviside(t - pi)", [0, 0], math.pi, [2, 0]),
        ("x: v; v: (t < 1) - (t >= 1)*(t < 2)", [0, 0], 2, [1, 0]),
    ],
)
def test_a_switch_can_leave_a_solution_at_rest(equations, start, time, rest):
    fate = checked(equations, start, (0, 9)).fate
    assert (fate.at_rest_from, list(fate.limit.values())) == (pytest.approx(time), pytest.approx(rest))


@pytest.mark.parametrize("equations", ["x: v; v: -x + (t < 6.2832)", "x: v; v: -x + (t < 2*pi) + (t > 20)"])
def test_no_rest_is_claimed_for_a_slight_swing_or_a_pause(equations):
    assert checked(equations, [0, 0], (0, 9)).fate.at_rest_from is None


@pytest.mark.parametrize(
    "wrong",
    [
        Fate(kind="equilibrium", limit={"x": 0.0}),
        Fate(kind="unbounded", infinite_limits={"x": math.inf}),
        Fate(kind="extinct", extinction=Extinction(variables=["x"], time=9)),
    ],
)
def test_a_long_run_that_fails_its_check_is_withdrawn(computed, monkeypatch, wrong):
    true_fate = solve.fate_of
    monkeypatch.setattr(solve, "fate_of", lambda run: wrong if run.start[0] < 1 else true_fate(run))
    spoilt, sound = computed(yaml_for("x: x*(1 - x)", "simulate, starts: [0.5, 2], span: [0, 1]"))["a"]["runs"]
    assert (spoilt["fate"], spoilt["limit"], spoilt["extinction"]) == ("undetermined", None, None)
    assert spoilt["final"]["x"] == pytest.approx(1 / (1 + math.exp(-1)))
    assert sound["limit"] == {"x": 1}


def test_a_withdrawn_claim_warns(folder, monkeypatch, capsys):
    monkeypatch.setattr(solve, "fate_of", lambda run: Fate(kind="equilibrium", limit={"x": 0.0}))
    root = folder(yaml_for("x: x*(1 - x)", "simulate, starts: [0.5], span: [0, 1]"))
    assert cli.main(["--strict", "build", str(root), "--out", str(root / "out"), "--format", "json", "--no-cache"]) == 1
    assert "a claim about the long run failed its check" in capsys.readouterr().err


def test_a_closed_orbit_beside_a_separatrix_is_no_limit_cycle():
    assert checked("x: y; y: -sin(x)", [0, 1.999999], (0, 10)).fate.kind != "cycle"


def test_a_start_just_inside_a_separatrix_keeps_its_period():
    run = checked("x: y; y: -sin(x)", [0, 1.999], (0, 10))
    assert run.period == pytest.approx(4 * ellipk((1.999 / 2) ** 2), rel=1e-6)


@pytest.mark.parametrize(
    ("equations", "start", "limit"),
    [("q: -q + 5*(t<2)", [0], {"q": 0}), ("x: v; v: -x - v + 3*heaviside(t - 1)", [0, 0], {"x": 3, "v": 0})],
)
def test_the_limit_after_the_last_switch(equations, start, limit):
    run = checked(equations, start, (0, 8))
    assert run.fate.limit == pytest.approx(limit)
    wrong = run.fate.model_copy(update={"limit": dict.fromkeys(limit, 5.0)})
    assert not passes(equations, run.model_copy(update={"fate": wrong}), (0, 8))


@pytest.mark.parametrize(
    ("pulse", "limit"), [("(t < 20)", {"q": 0}), ("((t - 20)^2 > 1)", {"q": 5}), ("(t < 20000)", None)]
)
def test_the_limit_is_that_after_a_switch_still_to_come_unless_that_is_out_of_reach(pulse, limit):
    assert checked(f"q: -q + 5*{pulse}", [0], (0, 8)).fate.limit == limit


def test_a_range_goes_to_the_limit_at_a_singular_end():
    assert checked("y: -t/y", [2], (0, 3)).bounds("y") == (0, 2)


@pytest.mark.parametrize(("end", "approximate"), [(10, []), (400, ["T"])])
def test_a_value_that_prints_as_its_limit_is_approximate(end, approximate):
    assert checked("T: -0.1*(T - 70)", [200], (0, end)).approximate == approximate


@pytest.mark.parametrize(("damping", "recurs"), [(0, True), (0.1, False)])
def test_an_equal_peak_is_noticed(damping, recurs):
    assert checked(f"x: v; v: -4x - {damping}*v", [0, 1], (0, 8)).peak_recurs("x") == recurs


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "start", "said", "unsaid"),
    [
        ("x: y + x*(1 - x^2 - y^2); y: -x + y*(1 - x^2 - y^2)", [1, 0], "is periodic", "solver drift"),
        ("x: y; y: -sin(x)", [0, 3], "increases and", "is periodic"),
        ("x: y; y: -sin(x)", [0, 2], "lies on a separatrix and tends to the saddle (π,0)", "undetermined"),
    ],
)
def test_a_portrait_describes_its_orbit(page, equations, start, said, unsaid):
    text = visible(page(yaml_for(equations, f"phase_portrait, starts: [{start}], span: [0, 10]"), edition="key"))
    assert said in text
    assert unsaid not in text


@pytest.mark.parametrize(("rate", "is_unique"), [("sqrt(y)", False), ("-sqrt(y)", True), ("y", True)])
def test_a_start_at_an_equilibrium_that_solutions_can_leave_is_not_unique(page, rate, is_unique):
    text = visible(page(yaml_for(f"y: {rate}", "simulate, starts: [0], span: [0, 2]"), edition="key"))
    assert ("is not unique" not in text, "stays where it is" in text) == (is_unique, is_unique)
