"""Projects whose equations and conditions are typed as a textbook writes them."""

import math

import pytest
import yaml
from jsonschema import Draft202012Validator

from report_builder.classroom.plan import read_plan
from report_builder.core.errors import InputError
from report_builder.kinds.registry import KINDS
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.parser import parse
from report_builder.project.condition_reader import read_conditions
from report_builder.project.fields import Invalid
from report_builder.project.json_schema import json_schema
from report_builder.project.loader import load_project

SPRING = """\
tasks:
  run:
    kind: simulate
    equations: m*y'' + k*y = 0
    parameters: {m: 2, k: 8, a: sqrt(31/32)}
    conditions: ["y(0) = a", "y'(0) = k/2"]
    span: [0, 1]
  steps: {like: run, kind: euler, steps: [0.1]}
"""


@pytest.fixture
def load(tmp_path):
    def load(text, *assignments):
        (tmp_path / "report.yaml").write_text(text)
        return load_project(tmp_path, KINDS, assignments)

    return load


def rates_at(model, **state):
    values = model.values | {key.replace("_", "'"): value for key, value in state.items()}
    return {variable: evaluate(rate, values) for variable, rate in zip(model.variables, model.rates, strict=True)}


@pytest.mark.parametrize(
    "keys",
    [
        "equations: y'' + 3y' + x*y = 0, time: x",
        "equations: [y'' + 3y' + x*y = 0], time: {symbol: x}",
        "equations: d^2y/dx^2 + 3dy/dx + x*y = 0",
        "equations: y''(x) + 3y'(x) + x*y(x) = 0",
        "equations: {y'': -3y' - x*y}, time: x",
        "equations: {d^2y/dx^2: -3dy/dx - x*y}",
        "equations: {d²y/dx²: -3y' - x*y}",
        "equations: y'' + D = 0, definitions: {D: 3y' + x*y}, time: x",
    ],
)
def test_every_way_of_typing_gives_the_same_rates(load, keys):
    model = load(f"models:\n  m: {{{keys}}}").models["m"].model
    assert model.time == "x"
    assert rates_at(model, x=2, y=5, y_=7) == {"y": 7, "y'": -31}


@pytest.mark.parametrize(
    "typed", ["[x' = y, y' = -x]", "x' = y, y' = -x", "x' = y; y' = -x", "|\n      x' = y\n      y' = -x"]
)
def test_a_system_may_be_a_list_or_one_text(load, typed):
    model = load(f"models:\n  m:\n    equations: {typed}").models["m"].model
    assert rates_at(model, x=2, y=5) == {"x": 5, "y": -2}


def test_a_unit_stays_with_the_projects_symbol(load):
    text = "time: {unit: years}\nmodels:\n  a: {equations: y' = t}\n  b: {equations: y' = x, time: x}"
    assert [described.time_unit for described in load(text).models.values()] == ["years", ""]


def test_a_short_time_can_be_given_a_unit(load):
    described = load("time: x\nmodels:\n  a: {equations: y' = x}", "time.unit=metres").models["a"]
    assert (described.model.time, described.time_unit) == ("x", "metres")


def test_a_task_like_another_shares_its_model_and_its_conditions(load):
    project = load(SPRING)
    assert list(project.models) == ["run"]
    assert project.tasks["steps"].settings.starts == [{"y": math.sqrt(31 / 32), "y'": 4}]
    assert project.tasks["steps"].exact.starts[0]["y"] == parse("sqrt(31/32)")


def test_a_setting_reaches_the_parameters_of_a_task(load):
    tasks = load(SPRING, "run.k=6", "steps.m=3").tasks
    assert rates_at(tasks["run"].model, y=1, y_=0)["y'"] == -3
    assert rates_at(tasks["steps"].model, y=1, y_=0)["y'"] == -2
    assert tasks["steps"].settings.starts[0]["y'"] == 3


def test_a_class_varies_the_parameters_of_a_task(load):
    plan = read_plan(load(SPRING + "class: {vary: {run.k: [2, 18], tasks.run.parameters.m: [1]}}"))
    assert plan.choices == {"run.k": ["2", "18"], "run.m": ["1"]}


def test_a_task_may_replace_equations_by_a_model_and_conditions_by_starts(load):
    text = SPRING + "  other: {like: run, model: decay, starts: [2*r]}\n"
    task = load(text + "models: {decay: {equations: z' = -r*z, parameters: {r: 3}}}").tasks["other"]
    assert task.settings.starts == [{"z": 6}]


@pytest.mark.parametrize("change", ["{x: 2x}", "{dx/dt: 2x}", "{x: 2x, x': null}"])
def test_like_knows_a_key_in_any_spelling(load, change):
    text = f"models:\n  a: {{equations: {{x': x, y: 1}}}}\n  b: {{like: a, equations: {change}}}"
    assert rates_at(load(text).models["b"].model, x=1, y=0) == {"x": 2, "y": 1}


def test_a_setting_knows_a_key_in_any_spelling(load):
    project = load("models:\n  a: {equations: {x': x}}", "models.a.equations.x=3")
    assert rates_at(project.models["a"].model, x=1) == {"x": 3}


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("k*y =", "x*y =", 4, "add time: x"),
        ("k*y =", "xy =", 4, "add time: x"),
        ("k*y = 0", "k*y = 0, y(0) = 1", 4, "is a condition"),
        ("k*y = 0", "k*y", 4, "not one equation"),
        ("m*y'' + k*y = 0", "\n      - x' = y\n      - y' = q", 6, "Unknown symbol 'q'"),
        ("equations", "equation", 4, "Did you mean 'equations'"),
        ("m: 2", "m: 0", 4, "divides by zero"),
        ("[0, 1]", "[1, 2]", 7, "hold at t = 0, but the span begins at 1"),
        ("y'(0)", "y(1)", 6, "boundary problem"),
        ("y'(0)", "y(0)", 6, "given twice"),
        (', "y\'(0) = k/2"', "", 6, "no value for y'"),
        ("    span", "    starts: [[1, 0]]\n    span", 6, "both starts and conditions"),
        ("    span", "    model: m\n    span", 7, "both a model and equations"),
        ("tasks:", "models: {run: {equations: z' = z}}\ntasks:", 3, "share the name"),
    ],
)
def test_bad_input_is_refused_at_its_line(load, old, new, line, message):
    with pytest.raises(InputError, match=message) as caught:
        load(SPRING.replace(old, new))
    assert caught.value.place.line == line


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("y(pi/2) = 3", [([("1", "y", "pi/2")], "3")]),
        ("dy/dt(0) = -2", [([("1", "y'", "0")], "-2")]),
        ("a = y′(0)", [([("1", "y'", "0")], "a")]),
        ("2y(1) + k*y'(1) = 0", [([("2", "y", "1"), ("k", "y'", "1")], "0")]),
        ("y(0) = y(2*pi)", [([("1", "y", "0"), ("-1", "y", "2*pi")], "0")]),
        ("y(0) = y'(0) = 5", [([("1", "y", "0")], "5"), ([("1", "y'", "0")], "5")]),
        ("y(0) = 1, y(m) = max(1, 2)", [([("1", "y", "0")], "1"), ([("1", "y", "m")], "max(1, 2)")]),
        ("y(0) - 1 = 0 and y'(0) = 2", [([("1", "y", "0")], "1"), ([("1", "y'", "0")], "2")]),
    ],
)
def test_conditions_are_read_as_linear_terms(load, text, expected):
    def tree(typed):
        return parse(typed, ["a", "k", "m"])

    conditions = read_conditions([text], load(SPRING).models["run"])
    found = [([(term.coefficient, term.variable, term.at) for term in c.terms], c.value) for c in conditions]
    assert found == [([(tree(c), v, tree(at)) for c, v, at in terms], tree(value)) for terms, value in expected]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("y = 1", "not a value at one point"),
        ("y(t) = 1", "not a value at one point"),
        ("y(0)", "not a condition"),
        ("y''(0) = 1", "follows from the equation"),
        ("y(0)^2 = 1", "not linear"),
        ("y(0)*y(1) = 1", "not linear"),
        ("y(y(0)) = 1", "not a number"),
        ("y(0) = y(0)", "says nothing"),
        ("1 = 2", "says nothing"),
        ("z(0) = 1", "Unknown symbol 'z'"),
        ("y(0) = 1/0", "no finite real value"),
    ],
)
def test_a_bad_condition_is_refused_at_its_place_in_the_list(load, text, message):
    with pytest.raises(Invalid, match=message) as caught:
        read_conditions(["y(0) = 1", text], load(SPRING).models["run"])
    assert caught.value.path == ("conditions", 1)


@pytest.mark.parametrize(
    ("force", "unit"), [("F*cos(w*t)", {"m": "1", "s": "-2"}), ("F*delta(t - 1/w)", {"m": "1", "s": "-1"})]
)
def test_the_units_of_a_second_order_equation_are_found(computed, force, unit):
    keys = "parameters: {F: 3, w: 2}, time: {unit: s}, variables: {y: {unit: m}}"
    units = computed(f"tasks:\n  a: {{kind: classify, equations: y'' + w^2*y = {force}, {keys}}}")["a"]["units"]
    assert {base: str(power) for base, power in units["F"].items()} == unit


def test_the_schema_accepts_what_the_loader_does():
    validator = Draft202012Validator(json_schema(KINDS))
    project = yaml.safe_load(SPRING + "time: x\nmodels: {a: {equations: [[0, 1], [-1, 0]], time: {symbol: s}}}")
    assert validator.is_valid(project)
    del project["tasks"]["run"]["conditions"]
    assert not validator.is_valid(project)
