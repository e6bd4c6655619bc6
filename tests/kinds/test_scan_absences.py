"""In a sweep or a search, a measure that cannot exist is an answer."""

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.shared.measures.headings import axis

PROJECT = """
tasks:
  burst: {kind: sweep, equations: x' = k*x^2, parameters: {k: 1}, parameter: k, values: [0.25, 0.5, 2], start: 1,
          span: [0, 1], measure: {end: {value: x, at: 1, label: the final size}}}
  rung: {kind: sweep, equations: y'' + c*y' + y = cos(t), parameters: {c: 1}, parameter: c, values: [0, 1, 2],
         start: [0, 0], span: [0, 7], measure: {size: {amplitude: y}}}
  drained: {kind: sweep, equations: x' = -k, populations: true, parameters: {k: 1}, parameter: k, values: [0.1, 0.2],
            start: 1, span: [0, 1], measure: {size: {amplitude: x}}}
  tuned: {kind: solve_for, equations: x' = k*x^2, parameters: {k: 1}, parameter: k, range: [0.5, 1.5], count: 3,
          start: 1, span: [0, 3], measure: {early: {value: x, at: 0.4}, late: {value: x, at: 3}}, equals: {early: 2}}
  beating: {like: rung, equations: y'' + c*y = cos(t), values: [2]}
"""


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    root = tmp_path_factory.mktemp("absences")
    (root / "report.yaml").write_text(PROJECT)
    return rb.load(root), root / "out"


def test_only_what_is_not_known_warns(project):
    tasks = rb.compute(project[0])["tasks"]
    assert [key for key, task in tasks.items() if task["unanswered"]] == ["beating"]
    assert [point["measures"]["size"]["value"] for point in tasks["rung"]["points"]] == pytest.approx([None, 1, 0.5])


def test_the_key_gives_each_cause(project):
    key = visible(rb.build(*project, editions=["key"], formats=["html"])[0].read_text("utf-8"))
    assert "the solution blows up too soon" in key
    assert "there is no steady oscillation, because the swings of" in key
    assert "does not exist for any value that was tried" in key
    assert "is not defined, because the solution blows up at" in key
    assert "it does not exist, and why" in key
    assert key.count("undetermined") == 1


def test_an_axis_drops_the_article_of_a_label(project):
    task = project[0].tasks["burst"]
    assert axis(task.described, "end", task.settings.measure["end"]) == "final size"
