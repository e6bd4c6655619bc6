"""What the figures of the kinds of task show."""

import math

import numpy as np
import pytest
from support import yaml_for

import report_builder as rb
from report_builder.kinds.registry import kind_of
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task


def plot_of(task, name):
    return kind_of(task).figures[name](task, run_task(task, Cache()), None)


def test_nine_curves_differ_in_grey_as_well_as_in_colour():
    (panel,) = plot_of(rb.load("deer-and-lions").tasks["predation"], "family").panels
    assert (
        len({(line.colour, line.dash) for line in panel.lines})
        == len({(line.width, line.dash) for line in panel.lines})
        == 9
    )


def test_the_phase_plane_is_drawn_as_the_assignment_asks():
    (panel,) = plot_of(rb.load("deer-and-lions").tasks["prey_plane"], "plane").panels
    assert (panel.x_label, panel.y_label) == ("lions $x_{1}$ (dozens)", "deer $x_{2}$ (dozens)")
    assert {(line.label[0], line.colour) for line in panel.lines if "nullcline" in line.label} == {
        ("v", "red"),
        ("h", "blue"),
    }
    assert [line.arrows > 0 for line in panel.lines if "orbit" in line.label] == [True, True]
    assert [(marks.marker, marks.colour, len(marks.x)) for marks in panel.marks[:2]] == [
        ("stable", "green", 1),
        ("unstable", "green", 2),
    ]


def test_every_branch_of_a_nullcline_is_drawn_and_no_pole_is(folder):
    task = rb.load(folder(yaml_for("x: y - 1/x; y: (x^2 + y^2 - 4)^2", "nullclines, window: [-3, 3]"))).tasks["a"]
    hyperbola, circle = (np.hstack(curves) for curves in run_task(task, Cache()).nullclines)
    assert hyperbola.prod(axis=0) == pytest.approx(1, abs=0.01)
    assert hyperbola[0].min() < -2 and hyperbola[0].max() > 2
    assert np.hypot(*circle) == pytest.approx(2, abs=0.01)
    assert np.ptp(np.arctan2(*circle)) > 0.98 * math.tau


def test_separatrices_lie_on_the_saddles_energy_level(folder):
    task = rb.load(folder(yaml_for("x: y; y: -x + x^2", "phase_portrait, window: [-2, 2]"))).tasks["a"]
    curves = run_task(task, Cache()).separatrices
    x, y = np.hstack(curves)
    assert len(curves) == 4 and x.min() == pytest.approx(-0.5, abs=0.01)
    assert y**2 / 2 + x**2 / 2 - x**3 / 3 == pytest.approx(1 / 6, abs=1e-3)


def test_the_phase_line_has_an_arrow_in_each_stretch_and_turns_at_a_pole(folder):
    task = rb.load(folder(yaml_for("x: (x - 1)/(x - 3)", "equilibria, window: [-1, 5]"))).tasks["a"]
    (panel,) = plot_of(task, "rate").panels
    assert panel.flow == [(0, 1), (2, -1), (4, 1)]
