"""The Laplace transform: known answers, planted solutions, refusals, and what the key says."""

import json
import random

import pytest
import sympy as sp
from support import visible

import report_builder as rb
from report_builder.evidence.textbook.marking import marked
from report_builder.kinds.closed_form.published import published_answers
from report_builder.kinds.closed_form.settings import problem_of
from report_builder.mathematics.textbook.catalogue import work_out
from report_builder.mathematics.textbook.worked import NotFound
from report_builder.model.expressions.tree import Node, number, unit_step

t = sp.Symbol("t", real=True)
AT_REST = "y(0) = 0; y'(0) = 0"
TIMES = [sp.Rational(tenths, 10) for tenths in (3, 13, 27, 36, 51, 74)]


def task(equations, conditions="", **more):
    listed = {"conditions": conditions.split("; ")} if conditions else {}
    return {"kind": "closed_form", "time": "t", "equations": equations.split("; "), **listed, **more}


def read(text):
    return sp.sympify(text, {"t": t, "u": sp.Heaviside, "heaviside": sp.Heaviside}, rational=True)


def agree(text, expected, start=0):
    gap = (read(text) - expected).subs({"C1": 3, "C2": -2})
    return all(abs(gap.subs(t, start + time).evalf(40)) < 1e-25 for time in TIMES)


@pytest.fixture
def problem(folder):
    def load(*args, **more):
        return problem_of(rb.load(folder(json.dumps({"tasks": {"a": task(*args, **more)}}))).tasks["a"])

    return load


@pytest.fixture
def answers(problem):
    def solve(*args, **more):
        posed = problem(*args, **more)
        worked = work_out(posed)
        assert worked.method == "laplace"
        assert all(marked(posed, worked))
        return published_answers(worked)

    return solve


@pytest.mark.parametrize(
    ("equation", "conditions", "expected"),
    [
        ("y' + y = if(t < 1, 1, 0)", "y(0) = 0", "1 - exp(-t) - (1 - exp(1 - t))*u(t - 1)"),
        ("y' = if(t < 1, 1 - y, -y)", "y(0) = 0", "1 - exp(-t) - (1 - exp(1 - t))*u(t - 1)"),
        ("y' = abs(t - 2)", "y(0) = 0", "2*t - t^2/2 + (t - 2)^2*u(t - 2)"),
        ("y' = max(0, 1 - abs(t - 2))", "y(0) = 0", "((t-1)^2*u(t-1) - 2*(t-2)^2*u(t-2) + (t-3)^2*u(t-3))/2"),
        ("y' = t*delta(2t - 6)", "y(0) = 1", "1 + 3*u(t - 3)/2"),
        ("y'' + y = t*heaviside(t - 3)", AT_REST, "(t - 3*cos(t - 3) - sin(t - 3))*u(t - 3)"),
        ("y'' + 4y = delta(t - pi) - delta(t - 2pi)", AT_REST, "sin(2*t)*(u(t - pi) - u(t - 2*pi))/2"),
        ("y'' + y = if(t < pi, cos(t), 0)", AT_REST, "(t - (t - pi)*u(t - pi))*sin(t)/2"),
        ("y'' - 2y = delta(t - 1)", AT_REST, "sinh(sqrt(2)*(t - 1))*u(t - 1)/sqrt(2)"),
        (
            "y'' + 2y = sin(pi t)*heaviside(t - 2)",
            AT_REST,
            "(sin(pi*t) - pi*sin(sqrt(2)*(t - 2))/sqrt(2))*u(t - 2)/(2 - pi^2)",
        ),
        ("y'''' = delta(t - 1)", "y(0) = 0; y''(0) = 0; y(4) = 0; y''(4) = 0", "(7*t - t^3)/8 + (t-1)^3*u(t-1)/6"),
    ],
)
def test_steps_and_impulses_call_for_the_transform(answers, equation, conditions, expected):
    assert agree(answers(equation, conditions)["particular"]["y"], read(expected))


@pytest.mark.long
@pytest.mark.parametrize("seed", range(8))
def test_a_planted_solution_is_recovered(answers, seed):
    """It has a kink, which takes an impulse, and a change of formula, which takes a step."""
    pick = random.Random(seed).choice
    start, edge = pick([0, 0, 1, -2]), pick([2, 3, sp.Rational(5, 2)])
    a, b, c = pick([1, 2]), pick([0, 2, 3]), pick([1, 2, 5])
    shapes = [t**2, sp.exp(-t), t * sp.exp(-t), sp.sin(t), sp.cos(2 * t), sp.exp(-t) * sp.sin(t), t * sp.cos(t)]
    before, added = pick([1, -2, 3]) * pick(shapes), pick(shapes)
    added -= added.subs(t, 0)
    kick = a * added.diff(t).subs(t, 0)
    before, added = before.subs(t, t - start), added.subs(t, t - edge)
    early, late = (a * y.diff(t, 2) + b * y.diff(t) + c * y for y in (before, added))
    equation = f"{a}y'' + {b}y' + {c}y = {early} + ({late})*heaviside(t - {edge}) + ({kick})*delta(t - {edge})"
    conditions = f"y({start}) = {before.subs(t, start)}; y'({start}) = {before.diff(t).subs(t, start)}"
    found = answers(equation.replace("**", "^"), conditions)["particular"]["y"]
    assert agree(found, before + added * sp.Heaviside(t - edge), start)


def test_a_system_is_solved(answers):
    found = answers("x' = y + delta(t - 1); y' = -x + heaviside(t - 2)", "x(0) = 1; y(0) = 0")["particular"]
    assert agree(found["x"], read("cos(t) + cos(t - 1)*u(t - 1) + (1 - cos(t - 2))*u(t - 2)"))
    assert agree(found["y"], read("-sin(t) - sin(t - 1)*u(t - 1) + sin(t - 2)*u(t - 2)"))


def test_it_can_be_asked_for_and_takes_a_cubed_quadratic(answers):
    found = answers("y'''' + 2y'' + y = cos(t)", f"{AT_REST}; y''(0) = 0; y'''(0) = 0", method="laplace")
    assert agree(found["particular"]["y"], read("t*(sin(t) - t*cos(t))/8"))


@pytest.mark.parametrize("conditions", ["", "y(0) = 1; y'(0) = 5"])
def test_the_constants_of_the_general_solution_are_the_initial_values(answers, conditions):
    found = answers("y'' + y = heaviside(t - 1)", conditions)
    assert agree(found["general"]["y"], read("C1*cos(t) + C2*sin(t) + (1 - cos(t - 1))*u(t - 1)"))
    assert found["interval"] == [None, None]


def test_an_impulse_at_the_start_acts_just_after_it(answers):
    found = answers("y' + 2y = delta(t - 1)", "y(1) = 3")
    assert agree(found["particular"]["y"], read("4*exp(2 - 2*t)"), start=1)
    assert found["interval"] == [1, None]


@pytest.mark.parametrize(("value", "count"), [(2, "many"), (0, "none")])
def test_a_boundary_problem_may_have_many_solutions_or_none(answers, value, count):
    assert answers("y'' + y = heaviside(t - pi)", f"y(0) = 0; y(2pi) = {value}")["solutions"] == count


@pytest.mark.parametrize(
    ("equation", "conditions"),
    [
        ("y'' + 1000001y' + 1000000y = 1e9*heaviside(t - 1000)", "y(0) = 1; y'(0) = 0"),
        ("y' - 50y = 1e-12*delta(t - 100)", "y(0) = 1"),
        ("y' + y = heaviside(t - 1000001)", "y(1000000) = 1"),
        ("y'' + 1e8 y = 1e-9*heaviside(t - 1e-6)", AT_REST),
    ],
)
def test_awkward_sizes_pass_their_checks(answers, equation, conditions):
    assert answers(equation, conditions)["solutions"] == "one"


@pytest.mark.parametrize(
    ("equation", "reason"),
    [
        ("y'' + if(t < 1, 1, 4)*y = 0", "the coefficients are not constant"),
        ("y'' + y = if(mod(t, 2) < 1, 1, 0)", "switches infinitely often"),
        ("y'' + y = abs(sin(t))", "not of the form t < a"),
        ("y'' + y^2 = heaviside(t - 1)", "not linear"),
        ("y'' + y = heaviside(t - 1)/t", "not made of polynomials"),
    ],
)
def test_other_switched_equations_are_refused_or_left_unsolved(problem, equation, reason):
    assert work_out(problem(equation, AT_REST)) == NotFound(tried=[], out_of_work=False)
    with pytest.raises(rb.InputError, match=reason):
        work_out(problem(equation, AT_REST, method="laplace"))


@pytest.mark.parametrize("equation", ["y' = heaviside(t - 50)", "y' = delta(t - 50)"])
def test_a_wrong_jump_fails_though_each_piece_solves_the_equation(problem, equation):
    posed = problem(equation, "y(0) = 0")
    worked = work_out(posed)
    (particular,) = worked.particulars
    jump = unit_step(Node("add", (Node("name", text="t"), number(-50))))
    wrong = particular.model_copy(update={"formulas": {"y": Node("add", (particular.formulas["y"], jump))}})
    assert not marked(posed, worked.model_copy(update={"particulars": [wrong]})).answers


def test_the_key_shows_the_steps_and_the_slips(page):
    tasks = {
        "ramp": task("y' + y = if(t < 1, 0, t)", "y(0) = 2"),
        "letters": task("s'' + 2s' + 5s = delta(t - 2)", "s(1) = 0; s'(1) = 0"),
        "starts": task("y'' = heaviside(t - 1)", starts=[[0, 0], [1, 0]], span=[0, 2]),
    }
    text = visible(page(json.dumps({"tasks": tasks}), edition="key")).replace("−", "-")
    for words in (
        "y′+y=tu(t-1)",
        "((t-1)+1)u(t-1)",
        "(sY-2)+Y=",
        "y=2e-t for 0≤t<1",
        "Adding them in the transforms of the derivatives gives y=-2e-t+",
        "we work in τ=t-1",
        "p2+2p+5=(p+1)2+4",
        "With y(0)=1 and y′(0)=0 this is",
    ):
        assert words.replace(" ", "") in text.replace(" ", "").replace("\xa0", "")
