"""Every measure leaves ink in its figure, whatever else is marked there."""

import io
import math

import numpy as np
import pytest
from PIL import Image

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache
from report_builder.plotting.painter import draw
from report_builder.plotting.plot import Bar, Plot
from report_builder.plotting.raster import as_png

# The value is the maximum, the first time is the last, and the areas all overlap.
MEASURES = """{v: {value: y, at: 0}, top: {max: y}, low: {min: y}, f: {first: y = 0.6}, l: {last: y = 0.6},
    above: {duration: y > -0.1}, well_above: {duration: y > 0.2}, part: {integral: y, over: [5, 7]},
    whole: {integral: y}, size: {amplitude: y, over: [3, 8]}}"""
PROJECT = f"""
models:
  a: {{equations: y'' + c*y' + 4y = cos(t), parameters: {{c: 1}}}}
  b: {{equations: y'' + 2y' + 4y = cos(t)}}
tasks:
  one: {{kind: simulate, model: a, starts: [[1, 0]], span: [0, 8], measure: {MEASURES}}}
  varied: {{like: one, vary: {{c: [1, 2]}}}}
  one_step: {{like: one, kind: euler, steps: [0.1]}}
  two_steps: {{like: one_step, steps: [0.1, 0.05]}}
  compared: {{kind: compare, models: [a, b], start: [1, 0], span: [0, 8], measure: {MEASURES}}}
"""
# Fewer would be a speck.
FEWEST_PIXELS = 30


def panels(folder, yaml, name):
    task = rb.load(folder(yaml)).tasks[name]
    kind = KINDS[task.settings.kind]
    return kind.figures["curves"](task, kind.solve(task, Cache().memo), None).panels


def pixels(panel):
    """Of the panel alone, since a legend would show a mark that the panel lacks."""
    bare = {
        "lines": [line.model_copy(update={"label": ""}) for line in panel.lines],
        "marks": [mark.model_copy(update={"label": ""}) for mark in panel.marks],
    }
    framed = panel.model_copy(update=bare | {"x_range": (-0.5, 8.5), "y_range": (-0.6, 1.2)})
    return np.array(Image.open(io.BytesIO(as_png(draw(Plot(panels=[framed])), 150))).convert("RGB"))


def without(panel, label):
    """An edge has no label of its own. It belongs to the sample in the legend that has its dashes."""
    dashes = [line.dash for line in panel.lines if line.label == label]
    emptied = [
        group.model_copy(update={"rows": [Bar(stretches=[]) for _ in group.rows]}) if group.label == label else group
        for group in panel.bars
    ]
    lines = [line for line in panel.lines if line.dash not in dashes]
    marks = [mark for mark in panel.marks if mark.label != label]
    return panel.model_copy(update={"lines": lines, "marks": marks, "bars": emptied})


@pytest.mark.long
@pytest.mark.parametrize("name", ["one", "varied", "one_step", "two_steps", "compared"])
def test_each_measure_changes_the_picture(folder, name):
    (panel,) = panels(folder, PROJECT, name)
    words = ("y(0)", "greatest", "least", " with ", "integral", "amplitude")
    layers = panel.lines + panel.marks + panel.bars
    labels = {layer.label for layer in layers if any(word in layer.label for word in words)}
    whole = pixels(panel)
    changed = {label: (whole != pixels(without(panel, label))).any(axis=2).sum() for label in labels}
    assert len(changed) == 10
    assert min(changed.values()) >= FEWEST_PIXELS, changed


DECAY = """tasks: {a: {kind: simulate, equations: x' = -k*x, parameters: {k: 1}, vary: {k: [1, 2]},
    starts: [1], span: [0, 2]"""


def test_only_the_area_of_a_lone_run_is_tinted(folder):
    project = DECAY + ", measure: {all: {integral: x}}}}"
    (panel,) = panels(folder, project, "a")
    assert not any(line.filled for line in panel.lines)
    assert panel.bars[0].rows == [Bar(stretches=[(0, 2)], colour="black")]
    (panel,) = panels(folder, project.replace("[1, 2]", "[1]"), "a")
    areas = [np.trapezoid(line.y, line.x) for line in panel.lines if line.filled]
    assert areas == pytest.approx([1 - math.exp(-2)], rel=1e-3)


def test_a_duration_has_a_row_for_each_run_in_the_style_of_its_curve(folder):
    (panel,) = panels(folder, DECAY + ", measure: {low: {duration: x < 0.1}}}}", "a")
    ((slow, fast),) = (group.rows for group in panel.bars)
    assert slow.stretches == []
    assert fast.stretches == [pytest.approx((math.log(10) / 2, 2))]
    assert [(row.colour, row.dash) for row in (slow, fast)] == [(line.colour, line.dash) for line in panel.lines[:2]]


def test_panels_with_and_without_marks_share_their_time_axis(folder):
    measures = ", measure: {end: {value: x, at: 2}, square: {integral: x^2}, cube: {amplitude: x^3, over: [0, 1]}}}}"
    drawing = draw(Plot(panels=panels(folder, DECAY + measures, "a")))
    assert len(drawing.windows) == 3
    assert len({across for across, _ in drawing.windows}) == 1
    assert len({(left, width, height) for left, _, width, height in drawing.frames}) == 1


def test_the_axes_reach_a_point_on_a_curve_that_blows_up(folder):
    project = DECAY.replace("-k*x", "x^2 - k*x").replace("[1, 2]", "[0.5, 2]") + ", measure: {up: {first: x = 3}}}}"
    (panel,) = panels(folder, project, "a")
    assert panel.marks[0].y == [3]
    assert panel.y_range[1] > 3
