"""Closed forms, direction fields and phase planes say what a textbook would, and give their reasons."""

import math

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.direction_field.figures import slopes
from report_builder.model.expressions.code import plain
from report_builder.pipeline.cache import Cache
from report_builder.pipeline.tasks import run_task


@pytest.fixture
def key(page):
    return lambda equations, task: visible(page(yaml_for(equations, task), edition="key"))


@pytest.fixture
def solved(folder):
    def solve(equations, settings):
        task = rb.load(folder(yaml_for(equations, settings))).tasks["a"]
        return task, run_task(task, Cache())

    return solve


def test_a_blow_up_beyond_the_span_is_in_the_answer(key):
    text = key("y: 2t(1 + y^2)", "closed_form, starts: [0], span: [0, 1]")
    assert f"This solution blows up at t={math.sqrt(math.pi / 2):.5f}, and does not exist beyond that." in text


@pytest.mark.parametrize(
    ("rate", "ends", "growth"),
    [
        ("t - y", [[-1, 1]], -1),
        ("y - t", [[1, 3]], 1),
        ("3 - 2t - y/2", [[14, 6]], -0.5),
        ("(y - t)^2", [[-1, 1], [1, 3]], None),
        ("1 + (y - t) cos(t)", [[0, 2]], None),
        ("t^2 - y", [], None),
        ("t y", [], None),
    ],
)
def test_straight_line_solutions_are_found_and_drawn(solved, rate, ends, growth):
    task, found = solved(f"y: {rate}", "direction_field, span: [0, 2]")
    (panel,) = slopes(task, found, None).panels
    assert sorted(line.y for line in panel.lines if line.label == "straight-line solution") == ends
    assert all(line.growth == growth for line in found.lines)


def test_each_start_is_placed_against_the_line(key):
    text = key("y: y - t", "direction_field, starts: [0, 1, 2], span: [0, 4]")
    assert "every other solution moves away from it" in text
    assert all(words in text for words in ("falls ever further below", "is the line", "rises ever further above"))
    assert "undetermined" not in text


def test_a_solution_of_unknown_fate_is_still_described(key):
    assert "y increases" in key("y: exp(-t^2) + exp(-y^2)/(1 + t^2)", "direction_field, starts: [0], span: [0, 2]")


def test_the_shape_is_that_of_the_true_solution_beside_eulers(key):
    # The rate is negative throughout.
    assert "y decreases" in key("y: -(1 + t) y", "direction_field, starts: [1], step: 0.5, span: [0, 1]")


@pytest.mark.parametrize(
    ("equations", "reason"),
    [("x: 2x - 5y; y: x - 2y", "the system is linear"), ("x: y; y: -x + x^2", "conserved quantity with a strict")],
)
def test_a_center_has_its_reason(key, equations, reason):
    text = key(equations, "phase_portrait")
    assert reason in text
    assert ("does not settle" in text) == ("linear" not in reason)


def test_nothing_flows_on_a_shared_nullcline_and_both_kinds_count_alike(key):
    text = key("S: -0.002 S I + 0.5 I; I: 0.002 S I - 0.5 I", "nullclines")
    assert "no flow at all" in text
    assert "vertical" not in text
    assert "half of these points for each kind" in text


def test_the_window_holds_a_homoclinic_loop(solved):
    _, found = solved("x: y; y: -x + x^2", "phase_portrait, starts: [[-0.5, 0]], span: [0, 10]")
    # The loop is y^2 = 1/3 - x^2 + 2x^3/3.
    assert all(map(found.shows, [[-0.5, 0], [0, 3**-0.5], [0, -(3**-0.5)]]))


def test_one_equation_claims_no_jacobians(key):
    assert "Jacobians" not in key("y: y^(1/3)", "closed_form")


@pytest.mark.parametrize(
    ("rate", "start", "formula"),
    [
        ("y^2 - 4", 0, "2*(1-exp(4t))/(1+exp(4t))"),
        ("9.8 - y^2/320", 0, "56*(exp(0.35t)-1)/(1+exp(0.35t))"),
        ("y^(1/3)", 1, "(1+2t/3)^(3/2)"),
    ],
)
def test_a_particular_solution_is_in_lowest_terms(solved, rate, start, formula):
    _, found = solved(f"y: {rate}", f"closed_form, starts: [{start}], span: [0, 2]")
    assert plain(found.formulas[0].components[0]).replace(" ", "") == formula


def test_a_high_root_is_printed_in_fractions(key):
    text = key("y: y^(1/13)", "closed_form, starts: [1]")
    assert "12/13" in text
    assert "0.92307" not in text
    assert "1.08333" not in text


def test_separating_stacks_no_fractions(solved):
    _, found = solved("y: y cos(t)/(1 + 2y^2)", "closed_form")
    assert not any(r"{\frac" in step.tex for step in found.solution.steps)


def test_constant_solutions_that_repeat_are_named(key):
    assert "Also y=nπ (for any integer n)" in key("y: sin(y)", "closed_form")


def test_a_root_in_the_general_formula_is_called_the_branch_through_the_start(page):
    # (y - 1)^2 = t^3 + 2t^2 + 2t + C has two branches, and the start -1 lies on the lower.
    rooted = yaml_for("y: (3t^2 + 4t + 2)/(2(y - 1))", "closed_form, starts: [-1], span: [0, 2]")
    assert "on the branch that meets the condition" in visible(page(rooted))
    assert "branch" not in visible(page(yaml_for("y: -y", "closed_form, starts: [1], span: [0, 2]")))


def test_any_solution_earns_the_points_where_there_are_several(page):
    key = visible(page(yaml_for("y: y^(1/3)", "closed_form, starts: [0], span: [0, 2]"), edition="key"))
    assert "constant or not" in key


def test_a_figure_leaves_no_fate_undetermined_beside_its_formula(key):
    # From -1 the solution is -1/(1 + t^2), and from 1 it is 1/(1 - t^2).
    text = key("y: 2t*y^2", "closed_form, starts: [1, -1], span: [0, 2]")
    assert "undetermined" not in text
    assert "The solution from y = 1 blows up at t = 1" in text
    assert "The solution from y = −1 has y = −0.2 at t = 2." in text


def test_the_answer_says_that_orbits_near_a_center_are_closed(key):
    closed = "(center). The orbits near the center are closed"
    assert closed in key("x: x(1 - 0.5y); y: y(-0.75 + 0.25x)", "phase_portrait")
    assert "are closed" not in key("x: y; y: -x - y", "phase_portrait")


def test_the_eigenvalues_are_given_once_and_in_one_paragraph(page):
    html = page(yaml_for("x: x(1 - 0.5y); y: y(-0.75 + 0.25x)", "phase_portrait"), edition="key")
    [paragraph] = [text for text in map(visible, html.split("</p>")) if "eigenvalues of the Jacobian are" in text]
    assert "At (3,2) they are ±0.866i. There the real parts are zero" in paragraph
