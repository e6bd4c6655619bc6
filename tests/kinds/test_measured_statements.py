"""What a key says around its measures and rates: the values it relies on, where to look, and each thing once."""

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.euler.curves import curves
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache

PROJECT = """\
models:
  spring:
    equations: y'' + c*y' + k*y = F*cos(t)
    parameters: {c: 1, k: 4, F: 0}
    quantities: {E: y'^2/2 + k*y^2/2}
  soft: {like: spring, parameters: {k: 2}}
tasks:
  free: {kind: simulate, model: spring, starts: [[1, 0]], span: [0, 2], plot: [E]}
  stiffer: {like: free, vary: {k: [4, 9]}}
  forced: {kind: simulate, model: spring, parameters: {F: 1}, starts: [[0, 0]], span: [0, 3],
           measure: {size: {amplitude: y}}}
  varied: {kind: euler, model: spring, starts: [[1, 0]], span: [0, 2], steps: [0.5], vary: {c: [1, 2]}, plot: [y]}
  many:
    kind: euler
    model: spring
    starts: [[1, 0]]
    span: [0, 2]
    steps: [0.1, 0.05]
    methods: [euler, rk4]
    measure: {low: {min: y}, area: {integral: y}}
  both:
    kind: compare
    models: [spring, soft]
    start: [1, 0]
    span: [0, 2]
    measure: {low: {min: y}, top: {max: y}, area: {integral: y}, zero: {first: y = 0}}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("statements")
    (folder / "report.yaml").write_text(PROJECT)
    rb.build(rb.load(folder), folder / "out", editions=["key"], formats=["html"])
    return folder


@pytest.fixture(scope="module")
def key(folder):
    return visible((folder / "out" / "key.html").read_text())


def test_a_rate_names_the_zero_that_it_relies_on(key):
    assert key.count("the chain rule and the equation with F=0 give") == 2


def test_a_rate_that_the_varied_value_leaves_alone_is_given_once(key):
    assert "in each case. The rate is never positive" in key


def test_only_a_steady_amplitude_is_said_to_lie_beyond_the_span(key):
    assert "may set in only after t=3;" in key
    assert "may set in only after t=2" not in key


def test_many_values_on_steps_are_not_told_in_sentences(key):
    assert "; the accurate solution gives" not in key
    assert "Least y" in key


def test_many_values_of_compared_models_are_tabulated_once(key):
    assert "First t with y=0" in key
    assert "What is measured under each model" not in key
    assert "The least value of y for" not in key


def test_a_lone_step_is_not_named_twice(key):
    assert "This step is too long for the method to damp its errors." in key


def test_each_accurate_solution_has_the_colour_of_its_run(folder):
    task = rb.load(folder).tasks["varied"]
    [panel] = curves(task, KINDS["euler"].solve(task, Cache().memo), 0).panels
    assert [(line.colour, line.dash) for line in panel.lines if line.x] == [(0, 0), (1, 0), (0, 1), (1, 1)]
