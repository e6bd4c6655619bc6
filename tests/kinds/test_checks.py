"""Every kind of check must fail when it is given a wrong answer."""

from importlib import import_module
from pathlib import Path

import pytest
from support import DEER, LOTKA_VOLTERRA, yaml_for

import report_builder as rb
from report_builder import cli
from report_builder.kinds.equilibria import solve as equilibria
from report_builder.kinds.registry import KINDS
from report_builder.kinds.shared.checks import Method
from report_builder.mathematics.solutions import fixed_step, trajectory
from report_builder.model.expressions.parser import parse
from report_builder.pipeline.cache import Cache

LOGISTIC = "x: r x(1 - x/5)"
ORBIT = "starts: [[0.5, 1]], span: [0, 8]"
VARIED = "bifurcation, parameter: r, range: [-1, 1]"
HOPF = "x: r x - y - x^3; y: x + r y"
DRIVEN = "x: y; y: cos t - 4x - y"
FIT = "fit, data: data.csv, time: t, columns: {x: x}"
SCAN = "parameter: r, range: [1, 2], count: 3, start: 1, span: [0, 1], measure: {end: {value: x, at: 1}}"
WRONG = [
    ("class", LOGISTIC, "classify", "linear", True),
    ("units", "x: r x", "classify", "units.r", {"[x]": "1"}),
    ("derivation", LOGISTIC, "closed_form", "solution.steps.1.equations.0.sides", [parse("1"), parse("2")]),
    ("derivation", LOGISTIC, "equilibria", "factoring.factored.0", parse("r x(1 - x/4)", "rx")),
    ("derivation", LOTKA_VOLTERRA, "orbits", "conserved.steps.2.equations.0.sides.1", parse("x y", "xy")),
    ("closed form", LOGISTIC, "closed_form", "solution.formulas.0.0", parse("x0 e^(r t)", ["x0", "r", "t"])),
    ("series", "x: t x", "closed_form, method: series", "outcome.write_up.solved.0.free.0.terms", parse("1 + t", "t")),
    ("formulas", LOGISTIC, "equilibria", "factoring.points.1.coordinates.0", parse("4")),
    ("slope", LOTKA_VOLTERRA, "orbits", "slope_in_numbers", parse("x/y", "xy")),
    ("conserved quantity", LOTKA_VOLTERRA, "orbits", "conserved.quantity", parse("x^2 + y^2", "xy")),
    ("linear laws", "x: -x; y: x - y; z: y", "orbits", "linear.laws", []),
    ("thresholds", LOTKA_VOLTERRA, "orbits", "thresholds.x.rises_above", False),
    ("quantity rate", LOGISTIC, "orbits, equations: {x: -x}, quantities: {E: x^2}", "rates.0.verdict", "rising"),
    ("asymptotics", LOGISTIC, "curves, expression: r x/(1 + x), range: [0, 5]", "members.0.limit", 2.1),
    ("curves", LOGISTIC, "curves, expression: r x/(1 + x), range: [0, 5]", "members.0.values.7", 0.3),
    ("substitution", LOGISTIC, "equilibria", "points.1.state.x", 5.000001),
    ("continua", "x: 6x - 3y; y: 2x - y", "equilibria", "continua.0.equations.0", (parse("y", "y"), parse("1"))),
    ("exact values", "x: 2 - x^2", "equilibria", "points.1.formulas.0", parse("sqrt(3)")),
    ("phase line", "x: 1/(x - 1)", "equilibria", "breaks", []),
    ("scope", "x: 1 - e^x", "equilibria", "complete", True),
    ("periodic families", "x: sin x", "equilibria", "periodic.periods.x", parse("pi")),
    ("across continua", "x: -x y; y: x y - y", "equilibria", "continua.0.behaviours", ["repels", "attracts"]),
    ("root count", LOGISTIC, "equilibria", "points", lambda points: points[:1]),
    ("second search", LOTKA_VOLTERRA, "equilibria", "points", lambda points: points[:1]),
    ("phase line", LOGISTIC, "equilibria", "motions.0.direction", "undefined"),
    ("brackets", LOGISTIC, "equilibria", "points.1.state.x", 5.000001),
    ("eigenvalues", LOTKA_VOLTERRA, "equilibria", "points.0.eigenvalues", [(-1.5, 0), (2.501, 0)]),
    ("stability", LOGISTIC, "equilibria", "points.1.stability", "semi-stable"),
    ("stability", LOTKA_VOLTERRA, "equilibria", "points.0.type", "node"),
    ("one turn", "x: y; y: -x + y^3", "equilibria", "points.0.stability", "neutral"),
    ("reported states", LOTKA_VOLTERRA, f"simulate, {ORBIT}", "runs.0.final.x", lambda x: x + 0.001),
    ("reported states", LOTKA_VOLTERRA, f"simulate, {ORBIT}", "runs.0.highest.y.value", lambda y: y + 0.001),
    (
        "measures",
        "x: -x",
        "simulate, starts: [1], span: [0, 1], measure: {a: {integral: x}}",
        "runs.0.measures.a.value",
        0.633,
    ),
    (
        "steady amplitude",
        "x: cos(t) - x",
        "simulate, starts: [1], span: [0, 1], measure: {a: {amplitude: x}}",
        "runs.0.measures.a.period",
        5.0,
    ),
    (
        "measures on steps",
        "x: -x",
        "euler, starts: [1], span: [0, 1], steps: [0.5], measure: {a: {first: x = 0.6}}",
        "studies.0.runs.0.measures.a.value",
        0.4,
    ),
    ("period", LOTKA_VOLTERRA, f"simulate, {ORBIT}", "runs.0.fate.period", lambda period: 1.001 * period),
    ("period", LOTKA_VOLTERRA, f"simulate, {ORBIT}", "runs.0.fate.period", lambda period: 2 * period),
    ("ending", "x: x^2", "simulate, starts: [1], span: [0, 2]", "runs.0.event_time", 1.7),
    ("limit", LOGISTIC, "simulate, starts: [1], span: [0, 1]", "runs.0.fate.limit.x", 0.0),
    ("limit", LOGISTIC, "simulate, starts: [1], span: [0, 1]", "runs.0.fate.limit.x", 5.001),
    (
        "step stability",
        "x: -x",
        "euler, starts: [1], span: [0, 6], steps: [3]",
        "studies.0.runs.0.exceeded_limit",
        2.5,
    ),
    ("fixed steps", LOGISTIC, "euler, starts: [1], span: [0, 1], steps: [0.1]", "studies.0.runs.0.final.x", 3.2),
    (
        "errors",
        LOGISTIC,
        "euler, starts: [1], span: [0, 1], steps: [0.1]",
        "studies.0.runs.0.errors.largest",
        lambda e: 1.01 * e,
    ),
    ("critical points", "x: r - x^2", "bifurcation, parameter: r, range: [-1, 1]", "points.0.value", 0.001),
    ("either side", "x: r - x^2", "bifurcation, parameter: r, range: [-1, 1]", "points.0.type", "pitchfork"),
    ("branches", "x: r - x^2", "bifurcation, parameter: r, range: [-1, 1]", "branches.0.states.0.30", 0.7),
    ("criticality", HOPF, VARIED, "points.0.criticality", "subcritical"),
    ("branch stability", "x: r - x^2", VARIED, "branches.0.stable", lambda stable: not stable),
    ("regime counts", "x: r - x^2", VARIED, "regimes.1.stable", 2),
    ("branch ends", "x: r - x^2", VARIED, "points", []),
    ("range ends", "x: r - cosh(x)", "bifurcation, parameter: r, range: [0, 1]", "points", []),
    ("second elimination", "x: r - x^2", VARIED, "points", []),
    ("lines of equilibria", "x: r x; y: -y", VARIED, "lines.0.above", "stable node"),
    ("residuals", "x: r", FIT, "residuals.x.1", 0.5),
    ("standard errors", "x: r", FIT, "errors.r", lambda error: 100 * error),
    ("sum of squares", "x: r", FIT, "sse", lambda sse: 1.01 * sse),
    ("minimum", "x: r", FIT, "parameters.r", 1.5),
    ("field", LOTKA_VOLTERRA, "nullclines", "directions.dy.0", lambda slope: -slope),
    ("curves of equilibria", "x: 6x - 3y; y: 2x - y", "nullclines", "resting.0.nearby", "attracting"),
    ("limit cycles", "x: y; y: (1 - x^2) y - x", "nullclines", "cycles.0.stable", False),
    ("cycle search", "x: y; y: (1 - x^2) y - x", "nullclines", "cycles", []),
    ("streamlines", LOTKA_VOLTERRA, "phase_portrait", "typical.0", lambda curve: (curve[0][::-1], curve[1][::-1])),
    (
        "frequencies",
        "q: v; v: cos(1.8t) - 4q",
        "simulate, starts: [[0, 0]], span: [0, 5]",
        "superpositions.0.frequencies.0",
        1.8001,
    ),
    ("critical formulas", "x: r + 1/3 - x^2", VARIED, "points.0.exact.r", parse("-0.333")),
    ("drift", LOTKA_VOLTERRA, f"phase_portrait, {ORBIT}", "careless_final.x", lambda x: x + 0.01),
    ("layout", LOGISTIC, "direction_field, span: [0, 1], step: 0.3", "last_step", (3, 0.1)),
    ("constant solutions", "y: y cos(t)", "direction_field, span: [0, 5]", "constants", []),
    ("straight lines", "y: t - y", "direction_field, span: [0, 5]", "lines.0.growth", 1.0),
    ("oscillation", DRIVEN, "oscillator", "exact.phase.value", lambda phase: phase + 0.001),
    ("oscillator formulas", DRIVEN, "oscillator", "forced.particular.exact", parse("cos t", "t")),
    ("response curve", DRIVEN, "oscillator", "response.peak.frequency.value", 2.0),
    ("scanned values", LOGISTIC, f"sweep, {SCAN}", "points.1.measures.end.value", lambda value: value + 0.001),
    ("optima", LOGISTIC, f"sweep, {SCAN}", "profiles.end.highest.0.shape", "sharp"),
    ("condition", LOGISTIC, f"solve_for, {SCAN}, equals: 2.5", "roots.0.meeting", "touches"),
    ("parameter formula", "x: r x", f"solve_for, {SCAN}, equals: 4", "derivation.formulas.0", parse("1.39")),
    ("nullclines", LOTKA_VOLTERRA, "nullclines", "nullclines", lambda curves: curves[::-1]),
]


def changed(value, path, wrong):
    if not path:
        return wrong(value) if callable(wrong) else wrong
    key, *rest = path
    if isinstance(value, list):
        return [changed(item, rest, wrong) if index == int(key) else item for index, item in enumerate(value)]
    if isinstance(value, dict):
        return value | {key: changed(value[key], rest, wrong)}
    return value.model_copy(update={key: changed(getattr(value, key), rest, wrong)})


@pytest.mark.long
@pytest.mark.parametrize(("name", "equations", "settings", "path", "wrong"), WRONG, ids=[case[0] for case in WRONG])
def test_a_check_passes_the_right_answer_and_fails_a_wrong_one(folder, name, equations, settings, path, wrong):
    data = {"data.csv": "t,x\n0,1\n1,2.1\n2,2.9\n3,4.2\n4,4.9\n"}
    task = rb.load(folder(yaml_for(equations, settings, r=2), files=data)).tasks["a"]
    kind = KINDS[task.settings.kind]
    right = kind.solve(task, Cache().memo)
    assert {check.passed for check in kind.verify(task, right) if check.name == name} == {True}
    assert name in [
        check.name for check in kind.verify(task, changed(right, path.split("."), wrong)) if not check.passed
    ]


def declared_methods():
    package = Path(rb.__file__).parent
    for path in package.glob("kinds/**/*.py"):
        module = import_module(".".join(path.relative_to(package.parent).with_suffix("").parts))
        yield from (value.name for value in vars(module).values() if isinstance(value, Method))


def test_no_check_is_left_out_of_these_tests():
    assert {case[0] for case in WRONG} | {"second solver"} == set(declared_methods())


def test_a_careless_integrator_is_caught_by_the_second(computed, monkeypatch):
    march = trajectory._march
    monkeypatch.setattr(
        trajectory, "_march", lambda field, start, edges, method, rtol: march(field, start, edges, method, 1e-3)
    )
    with pytest.raises(rb.CheckFailed, match="two different integrators"):
        computed(yaml_for(LOTKA_VOLTERRA, "simulate, starts: [[0.51, 1]], span: [0, 20]"))
    trajectory.integrate.cache_clear()


def test_a_wrong_stepper_is_caught(computed, monkeypatch):
    second_order = fixed_step.stepper("improved_euler")
    monkeypatch.setattr(fixed_step, "stepper", lambda key: second_order)
    with pytest.raises(rb.CheckFailed, match="Butcher"):
        computed(yaml_for("x: x", "euler, starts: [1], span: [0, 1], steps: [0.1], methods: [rk4]"))


def test_a_wrong_integral_fails_the_derivation(computed, monkeypatch):
    from report_builder.mathematics.textbook.first_order import desk

    integrate = desk.integrate
    monkeypatch.setattr(desk, "integrate", lambda integrand, *rest, **named: integrate(2 * integrand, *rest, **named))
    with pytest.raises(rb.CheckFailed, match="identity"):
        computed(yaml_for(LOGISTIC, "closed_form", r=2))


def test_a_failed_check_exits_with_1_and_writes_nothing(folder, monkeypatch, capsys):
    solve, root = equilibria.solve, folder(DEER)
    path = ["points", "1", "state", "x"]
    monkeypatch.setattr(equilibria, "solve", lambda task, memo: changed(solve(task, memo), path, 0.8))
    assert cli.main(["build", str(root), "--out", str(root / "out"), "--format", "json", "--no-cache"]) == 1
    assert "report.yaml:8" in capsys.readouterr().err
    assert not (root / "out").exists()
