"""What a key says of runs that the author stops, and how its boxes are laid out."""

import re

import pytest
from support import visible

import report_builder as rb
from report_builder.kinds.compare.figures import comparison
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache

PROJECT = """\
models:
  ball: {equations: ["x'' = 0", "y'' = -g"], parameters: {g: 10}}
  moon: {like: ball, parameters: {g: 5}}
tasks:
  shot:
    kind: compare
    models: [ball, moon]
    start: {x: 0, y: 0, x': 28, y': 5}
    span: [0, 6]
    reach: {y: 0}
    stop: true
    measure: {late: {value: y, at: 3}, sooner: {value: y, at: 1.5}}
  plotted: {like: shot, plot: [x'], measure: {late: null, sooner: null}}
  grow:
    kind: simulate
    equations: S' = r
    parameters: {r: 1}
    starts: [0]
    span: [0, 40]
    vary: {r: [0.8, 1]}
    reach: {S: 30}
    stop: true
    measure: {mid: {value: S, at: 35}}
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stopped")
    (folder / "report.yaml").write_text(PROJECT)
    rb.build(rb.load(folder), folder / "out", editions=["key"], formats=["html"])
    return folder


@pytest.fixture(scope="module")
def page(folder):
    return (folder / "out" / "key.html").read_text()


def test_a_stop_answers_a_measure_that_lies_beyond_it(page):
    key = visible(page)
    assert "has no value, because the run stops at" in key
    assert "has no value, because the runs stop too soon" in key
    for doubt in ("not known that far", "does not settle", "not answered in full"):
        assert doubt not in key


def test_a_comparison_has_a_paragraph_for_each_model_with_one_stop_time(page):
    paragraphs = [visible(text).strip() for text in re.findall(r"<p\b.*?</p>", page, re.DOTALL)]
    [ball, *_] = [text for text in paragraphs if text.startswith("Ball: the solution stops")]
    assert ball.endswith("at that time.")
    assert "Moon" not in ball


def test_a_constant_has_no_range(page):
    assert "stays at" in visible(page)


def test_the_ranges_and_the_axis_are_those_of_the_flight(folder):
    task = rb.load(folder).tasks["shot"]
    found = KINDS["compare"].solve(task, Cache().memo)
    assert found.ranged_variables([]) == ["x", "y"]
    # The longer flight lasts 2 * 5 / 5 seconds.
    assert all(2 <= panel.x_range[1] < 2.1 for panel in comparison(task, found, None).panels)
