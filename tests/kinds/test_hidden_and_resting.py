"""Branches that coincide, solutions that come to rest, and final states that a quiz cannot ask for."""

import json

from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.bifurcation.figures import diagram
from report_builder.kinds.registry import KINDS
from report_builder.pipeline.cache import Cache

COMPETITION = yaml_for("x: x*(3 - x - a*y); y: y*(2 - x - y)", "bifurcation, parameter: a, range: [0, 3]", a=2)


def solved(folder, text):
    task = rb.load(folder(text)).tasks["a"]
    return task, KINDS[task.settings.kind].solve(task, Cache().memo)


def test_an_unstable_branch_lies_over_a_stable_one_and_the_caption_says_so(folder, page):
    # (0, 0) is unstable, and shares y = 0 with the stable (3, 0).
    for panel in diagram(*solved(folder, COMPETITION), None).panels:
        order = [line.label for line in panel.lines if line.label in ("stable", "unstable")]
        assert order[0] == "stable"
        assert order == sorted(order)
    assert "the same x or y fall on one line in that panel: dashes on a solid line" in visible(page(COMPETITION))


def test_branches_that_only_cross_do_not_coincide(folder):
    text = yaml_for("x: a*x - x^2; y: x - y", "bifurcation, parameter: a, range: [-1, 1]", a=1)
    assert solved(folder, text)[1].overlapping_rows == []


def test_a_derivative_has_no_panel(folder):
    task = {"kind": "bifurcation", "equations": "x'' + x' = a*x - x^3", "parameters": {"a": 1}}
    text = json.dumps({"tasks": {"a": task | {"parameter": "a", "range": [-1, 1]}}})
    assert [panel.y_label for panel in diagram(*solved(folder, text), None).panels] == ["$x$"]


def test_an_empty_tank_no_longer_drains(page):
    # sqrt(h) = 2 - t/5
    tasks = ("simulate, starts: [4], span: [0, 15]", "simulate, starts: [4], span: [0, 5]")
    text = visible(page(yaml_for("h: -0.4*sqrt(h)", *tasks))).replace(" = ", "=")
    assert text.count("h decreases until t=10, and is constant from then on.") == 1
    assert text.count("h decreases on this interval") <= 1


def test_a_quiz_asks_for_a_final_state_only_while_default_tolerances_find_it(folder):
    def asked(end):
        lorenz = "x: 10*(y - x); y: 28*x - y - x*z; z: x*y - 8/3*z"
        task, found = solved(folder, yaml_for(lorenz, f"simulate, starts: [[1, 1, 1]], span: [0, {end}]"))
        return [answer.name for answer in found.answers(task)]

    assert asked(1) == ["final x", "final y", "final z"]
    assert asked(15) == []
