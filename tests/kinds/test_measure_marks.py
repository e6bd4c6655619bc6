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
from report_builder.plotting.plot import Plot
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
    """A stroke has no label of its own. It belongs to the sample in the legend that has its colour, or its dashes."""
    samples = [line for line in panel.lines if line.label == label and not line.x]

    def belongs(line):
        is_alike = any(line.colour == sample.colour or line.dash == sample.dash != 0 for sample in samples)
        return line.label == label or (is_alike and not line.label and line.dash != 2)

    lines = [line for line in panel.lines if not belongs(line)]
    return panel.model_copy(update={"lines": lines, "marks": [mark for mark in panel.marks if mark.label != label]})


@pytest.mark.parametrize("name", ["one", "varied", "one_step", "two_steps", "compared"])
def test_each_measure_changes_the_picture(folder, name):
    (panel,) = panels(folder, PROJECT, name)
    words = ("y(0)", "greatest", "least", " with ", "integral", "amplitude")
    labels = {layer.label for layer in panel.lines + panel.marks if any(word in layer.label for word in words)}
    whole = pixels(panel)
    changed = {label: (whole != pixels(without(panel, label))).any(axis=2).sum() for label in labels}
    assert len(changed) == 10
    assert min(changed.values()) >= FEWEST_PIXELS, changed


DECAY = """tasks: {a: {kind: simulate, equations: x' = -k*x, parameters: {k: 1}, vary: {k: [1, 2]},
    starts: [1], span: [0, 2]"""


def test_the_area_under_each_of_several_runs_is_its_integral(folder):
    (panel,) = panels(folder, DECAY + ", measure: {all: {integral: x}}}}", "a")
    areas = [np.trapezoid(line.y, line.x) for line in panel.lines if line.filled]
    assert areas == pytest.approx([1 - math.exp(-2), (1 - math.exp(-4)) / 2], rel=1e-3)


def test_a_duration_lies_behind_the_curves_in_a_colour_of_its_own(folder):
    (panel,) = panels(folder, DECAY + ", measure: {high: {duration: x > 0.5}}}}", "a")
    glows, curves = panel.lines[:2], panel.lines[2:4]
    assert [glow.x[-1] for glow in glows] == pytest.approx([math.log(2), math.log(2) / 2], rel=1e-4)
    assert [curve.label for curve in curves] == ["$k = 1$", "$k = 2$"]
    assert not {glow.colour for glow in glows} & {curve.colour for curve in curves}


def test_the_axes_reach_a_point_on_a_curve_that_blows_up(folder):
    project = DECAY.replace("-k*x", "x^2 - k*x").replace("[1, 2]", "[0.5, 2]") + ", measure: {up: {first: x = 3}}}}"
    (panel,) = panels(folder, project, "a")
    assert panel.marks[0].y == [3]
    assert panel.y_range[1] > 3
