"""A key says what its question asks, once, and grades and warns only of what applies."""

import pytest
from support import visible, yaml_for

import report_builder as rb
from report_builder.kinds.registry import KINDS
from report_builder.kinds.shared.points.figures import equilibrium_marks
from report_builder.pipeline.cache import Cache

SIR = "S: -0.3S*I; I: 0.3S*I - 0.1I"


def for_populations(yaml):
    return yaml.replace("    equations:", "    populations: true\n    equations:")


@pytest.fixture
def solved(folder):
    def solve(yaml):
        task = rb.load(folder(yaml)).tasks["a"]
        return task, KINDS[task.settings.kind].solve(task, Cache().memo)

    return solve


@pytest.fixture
def parts(worded):
    """What some macros of its kind print for the first task."""
    return lambda yaml, *macros: worded(yaml, *(f"show.{macro}(tasks.a) | line" for macro in macros))


def test_a_closed_form_and_its_blow_up_are_given_once(page):
    text = visible(page(yaml_for("y: k*y^2", "closed_form, starts: [1], span: [0, 3]", k=2)))
    working = text[text.index("The equation is separable") :]
    assert "Now we put in k=2. The condition y(0)=1 gives C1=1." in working
    assert "1−2t" in text
    assert "1−2t" not in working
    assert "It blows up" not in working


def test_the_peak_of_an_epidemic_is_in_the_answer(parts):
    yaml = yaml_for(SIR, "simulate, starts: [[0.99, 0.01]], span: [0, 100]")
    (answer,) = parts(yaml, "answer")
    # The greatest I is 1 - r + r ln(r/0.99), with r = 1/3.
    assert "I peaks at 0.303813" in answer


@pytest.mark.parametrize("equations", ["x: y; y: -x", "x: y; y: 0.2y - x"])
def test_a_peak_that_is_equalled_later_is_no_surge(solved, equations):
    _, found = solved(yaml_for(equations, "simulate, starts: [[0, 1]], span: [0, 4]"))
    assert "x" in found.runs[0].peaking
    assert found.runs[0].surging == []


@pytest.mark.parametrize(("vary", "graded"), [("", False), (", vary: {a: [1, 2]}", True)])
def test_only_several_curves_must_be_told_apart(page, vary, graded):
    yaml = yaml_for("x: a*x", f"curves, expression: a*x^2, range: [0, 2]{vary}", a=1)
    assert ("told apart" in visible(page(yaml, edition="key"))) == graded


@pytest.mark.parametrize(
    ("equations", "warned"),
    [("x: y; y: -x", False), ("x: x^2 - 1; y: y - x", False), ("x: x*(1 - y); y: y*(x - 1)", True)],
)
def test_false_equilibria_are_mentioned_only_where_like_nullclines_cross(page, equations, warned):
    assert ("False equilibria" in visible(page(yaml_for(equations, "nullclines"), edition="key"))) == warned


@pytest.mark.parametrize(("rate", "verdict"), [("-x^2", "stable"), ("x^2", "unstable")])
def test_figures_give_the_verdict_for_populations(solved, rate, verdict):
    task, found = solved(for_populations(yaml_for(f"x: {rate}", "direction_field, span: [0, 1]")))
    assert [(marks.marker, marks.label) for marks in equilibrium_marks(found.points)] == [(verdict, verdict)]
    (panel,) = KINDS["direction_field"].figures["field"](task, found, None).panels
    assert [line.label for line in panel.lines] == [f"{verdict} equilibrium"]


def test_a_compared_range_does_not_end_where_the_solver_gave_up(page):
    yaml = """
    models:
      a: {equations: {x: x^2, y: -y}}
      b: {equations: {x: -x, y: 50y}}
    tasks:
      both: {kind: compare, models: [a, b], start: [1, 1], span: [0, 30]}
    """
    text = visible(page(yaml))
    assert "[1,∞) at most 1" in text
    assert "at most 1 at least 1" in text
    assert "as far as a solution could be computed" in text


def test_the_slope_of_an_epidemic_is_divided_out(parts):
    assert parts(yaml_for(SIR, "orbits"), "answer")[0].startswith("dI/dS=1/(3S)−1.")


@pytest.mark.parametrize(
    ("rate", "starts", "shown"),
    [("sin(pi*y)", [0.3], [-1, 0, 1]), ("sin(pi*y)", [], [-1, 0, 1]), ("sin(pi*y)", [20.3], [19, 20, 21])],
)
def test_the_field_of_a_periodic_rate_shows_one_period(solved, rate, starts, shown):
    _, found = solved(yaml_for(f"y: {rate}", f"direction_field, starts: {starts}, span: [0, 2]"))
    assert [point.value for point in found.shown] == pytest.approx(shown)


@pytest.mark.parametrize(("heading", "caption"), [("x", "The observations. t x"), ("n", "The column “n” gives x.")])
def test_a_column_named_as_its_variable_is_not_explained(page, heading, caption):
    yaml = yaml_for("x: r*x", f"fit, data: d.csv, time: t, columns: {{x: {heading}}}, estimate: [r]", r=0.5)
    data = f"t,{heading}\n0,1\n1,2.1\n2,3.9\n3,8.2\n"
    assert caption in visible(page(yaml, files={"d.csv": data}, edition="handout"))
