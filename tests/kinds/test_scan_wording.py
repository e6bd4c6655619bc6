"""Questions and answers of scans: extinctions, level stretches, a start that is sought, and a solution passed on."""

import re

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.sweep.summits import plateaus_among

PROJECT = """\
models:
  herd: {equations: P' = -H, populations: true, parameters: {H: 1}}
  hunted: {like: herd, parameters: {H: 2}}
tasks:
  quotas: {kind: sweep, model: herd, parameter: H, values: [1, 2], start: 3, span: [0, 2],
           measure: {all: {integral: H}}}
  quota: {kind: solve_for, model: herd, parameter: H, range: [0.5, 1], count: 4, start: 3, span: [0, 2],
          measure: {long: {duration: P > 2}}, equals: 1.25}
  run: {kind: simulate, model: herd, starts: [3], span: [0, 2], measure: {all: {integral: H}}}
  both: {kind: compare, models: [herd, hunted], start: 3, span: [0, 2], measure: {all: {integral: H}}}
  steps: {like: run, kind: euler, steps: [1]}
  end: {like: run, measure: {all: null, left: {value: P, at: 1}}}
  level: {kind: sweep, equations: y' = 1 - v, parameters: {v: 0}, parameter: v, range: [0, 3.5], count: 6, start: 1,
          span: [0, 1], measure: {top: {max: y}}}
  dose: {kind: solve_for, equations: C' = -k*C, parameters: {k: 0.2, D: 10}, parameter: D, range: [1, 30], count: 4,
         conditions: C(0) = D, span: [0, 6], measure: {left: {value: C, at: 6}}, equals: 5}
  later: {kind: simulate, equations: y' = a, parameters: {a: tasks.dose.values.0}, starts: [0], span: [0, 1]}
"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scans")
    (folder / "report.yaml").write_text(PROJECT)
    rb.build(rb.load(folder), folder / "out", editions=["key", "handout"], formats=["html"])
    return {edition: visible((folder / "out" / f"{edition}.html").read_text()) for edition in ("key", "handout")}


def test_each_question_that_an_extinction_could_cut_states_the_rule(pages):
    assert pages["handout"].count("If the population dies out, measure only up to that time.") == 4
    assert pages["handout"].count("Use all the steps, even if the population reaches zero.") == 1


def test_a_level_stretch_is_not_a_list_of_points(pages):
    assert re.search(r"lowest at every value of .{1,9} tried from 1\.4 to 3\.5", pages["key"])
    assert "this level stretch may begin earlier." in pages["key"]


def test_level_values_are_grouped_with_their_neighbours():
    low, high = plateaus_among([0, 1, 2, 3, 4, 5], [0, 1, 3, 4])
    assert (low.first, low.last, low.may_begin_earlier, low.may_end_later) == (0, 1, False, True)
    assert (high.first, high.last, high.may_begin_earlier, high.may_end_later) == (3, 4, True, True)
    assert plateaus_among([0, 1, 2], [0, 2]) == []


def test_a_start_that_is_a_parameter_keeps_its_letter(pages):
    working = pages["key"].split("The initial condition")[1].split("So the solution is")[0]
    assert working.count("D") == 2


def test_a_solution_that_is_passed_on_is_named_by_its_rank(pages):
    assert "the smallest solution found above" in pages["handout"]
