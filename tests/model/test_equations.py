import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.signal import lsim
from support import model, yaml_for

import report_builder as rb
from report_builder.document.formulas.formula import formula
from report_builder.model.equation_parser import parse_equations
from report_builder.model.expressions.code import plain, source
from report_builder.model.expressions.evaluate import compiled, evaluate
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.system import Model
from report_builder.model.units import parameter_units

SPRING = "m*y'' + c*y' + k*y = F*cos(w*t)"
SPRING_VALUES = {"m": 2, "c": 3, "k": 16, "F": 5, "w": 4.5}


def typed(equations, time="t", printed_as=(), **values):
    """A model from whole equations, separated by semicolons."""
    parameters = tuple((name, parse(str(value))) for name, value in values.items())
    return Model.from_equations(parse_equations(equations.split(";"), values, time=time), parameters, time, printed_as)


def rates(system):
    return {variable: plain(rate) for variable, rate in zip(system.variables, system.rates, strict=True)}


def rate_function(system, dialect="scalar"):
    function = compiled(system.in_numbers().rates, (system.time, *system.variables), dialect)
    return lambda time, state: function(time, *state)


def test_a_forced_spring_moves_as_its_transfer_function_says():
    times = np.linspace(0, 5, 5001)
    _, expected, _ = lsim(([1], [2, 3, 16]), 5 * np.cos(4.5 * times), times)
    run = solve_ivp(rate_function(typed(SPRING, **SPRING_VALUES)), (0, 5), [0, 0], t_eval=times, rtol=1e-9, atol=1e-12)
    assert run.y[0] == pytest.approx(expected, abs=1e-5)


def test_coupled_springs_swing_in_their_fast_mode():
    system = typed("x'' = -2x + y; y'' + 2y = x")
    run = solve_ivp(rate_function(system), (0, 2), [1, 0, -1, 0], rtol=1e-10, atol=1e-12)
    end = system.state(run.y[:, -1])
    assert system.orders == {"x": 2, "y": 2}
    assert end["x"] == pytest.approx(math.cos(2 * math.sqrt(3)))
    assert end["y'"] == pytest.approx(math.sqrt(3) * math.sin(2 * math.sqrt(3)))


@pytest.mark.parametrize(
    ("equations", "expected"),
    [
        ("t*y' + y = 0", {"y": "-y/t"}),
        ("ty’ + y = cos t", {"y": "(cos(t) - y)/t"}),
        ("yy' = t", {"y": "t/y"}),
        ("k y = y'", {"y": "k*y"}),
        ("-y' = y - 1", {"y": "-y + 1"}),
        ("t y' = y' + y", {"y": "y/(t - 1)"}),
        ("k(y' - y) = t", {"y": "(t + k*y)/k"}),
        ("(y' + y)/k = 1", {"y": "(1 - y/k)/(1/k)"}),
        ("y'(t) = if(t <= 1, y(t), 0)", {"y": "choose(t <= 1, y, 0)"}),
        ("pop' = k pop", {"pop": "k*pop"}),
        ("ktheta'' + sin(θ) = θ'", {"theta": "theta'", "theta'": "(theta' - sin(theta))/k"}),
        ("y‴ = y'^2", {"y": "y'", "y'": "y''", "y''": "y'^2"}),
        ("d²y/dt² + 2dy/dt = 0", {"y": "y'", "y'": "-2y'"}),
        ("d^2x_1/dt^2 = x1", {"x_1": "x_1'", "x_1'": "x_1"}),
        ("x'' = y' - x; y' = 2x'", {"x": "x'", "x'": "2x' - x", "y": "2x'"}),
    ],
)
def test_equations_are_solved_for_their_highest_derivatives(equations, expected):
    assert rates(typed(equations, k=3)) == expected


def test_a_derivative_may_be_the_argument_of_a_definition():
    drag = Definition(("v",), parse("3v", ["v"]), declared_as_function=True)
    equations = parse_equations(["D(y'') + D(y') = 0"], definitions={"D": drag})
    assert evaluate(Model.from_equations(equations).rates[1], {"y": 0, "y'": 5}) == -5


@pytest.mark.parametrize(
    ("equations", "message"),
    [
        ("y'^2 = y", "not linear in its highest derivative, y'"),
        ("y'' y'' = 1", "not linear"),
        ("1/y' = t", "not linear"),
        ("sin(y') = t", "not linear"),
        ("y' = y' + 1", "cancels"),
        ("x' + y' = 0; x' + y' = 1", "do not determine x' and y'"),
        ("x' + y' = 0", "one equation for each unknown"),
        ("y' = 1; y' = 2", "one equation for each unknown"),
        ("y' + y", "not one equation"),
        ("y' = y = 1", "not one equation"),
        ("y' =", "not one equation"),
        ("y = t", "no derivative"),
        ("y' = z", "Unknown symbol 'z'"),
        ("k' = 1", "not an unknown"),
        ("dy/dx = y", "differentiates by x"),
        ("dy/dt^2 = y", "order .* is unclear"),
        ("d^11y/dt^11 = y", "limit of 10"),
        ("x'''''' = y; y''''' = x", "add up to 11"),
    ],
)
def test_equations_that_cannot_be_reduced_are_refused_with_the_reason(equations, message):
    with pytest.raises(rb.InputError, match=message):
        typed(equations, k=3)


@pytest.mark.parametrize(
    ("equation", "sides"),
    [
        ("x*y' + y = 0", ("x y' + y", "0")),
        ("y_1'' = -y_1'^2", ("y_{1}''", "-(y_{1}')^{2}")),
        ("y'''' = y'''", ("y^{(4)}", "y'''")),
        ("d^2y/dx^2 = (dy/dx)^2", (r"\frac{d^{2}y}{dx^{2}}", r"\left(\frac{dy}{dx}\right)^{2}")),
    ],
)
def test_an_equation_prints_as_it_was_typed(equation, sides):
    assert typed(equation, time="x").equations_tex() == [sides]
    assert formula(" = ".join(sides), True).speech


def test_a_derivative_prints_under_the_symbol_of_its_unknown():
    system = typed("a'' = -a'", printed_as=(("a", "theta"),))
    assert system.equations_tex() == [(r"\theta''", r"-\theta'")]
    assert system.tex(system.rates[0]) == r"\theta'"
    assert system.initial_names == ["theta0", "theta0'"]


def test_values_are_written_into_the_typed_equation_too():
    system = typed(SPRING, **SPRING_VALUES | {"m": 1})
    assert system.in_numbers().equations_tex() == [("y'' + 3 y' + 16 y", r"5 \cos(4.5 t)")]


@pytest.mark.parametrize("dialect", ["scalar", "precise", "numpy"])
def test_derivatives_compile(dialect):
    function = rate_function(typed(SPRING, **SPRING_VALUES), dialect)
    assert [float(rate) for rate in function(0, [1, 2])] == [2, (5 - 3 * 2 - 16) / 2]


def test_matlab_source_holds_no_prime_since_it_would_transpose():
    assert source(typed("y'' = -y'^2").rates[1], {"y'": "dy"}, "matlab") == "-dy.^2"


def test_a_derivative_has_the_unit_of_its_unknown_per_time():
    units, *_ = parameter_units(typed("y'' + c y' + k y = g", c=1, k=2, g=3), {"t": "s", "y": "m"})
    assert units == {"c": {"s": -1}, "k": {"s": -2}, "g": {"m": 1, "s": -2}}


def test_a_mapping_of_rates_is_a_system_of_first_order_equations(folder):
    text = yaml_for("x: H - y; y: r*x", "classify", r=2)
    text = text.replace("    parameters", "    definitions: {H: x^2}\n    parameters")
    system = rb.load(folder(text)).models["m"].model
    assert system.orders == {"x": 1, "y": 1}
    assert system.equations_tex() == [(r"\frac{dx}{dt}", "H(x) - y"), (r"\frac{dy}{dt}", "r x")]
    assert system.equations_tex(expanded=True)[0] == (r"\frac{dx}{dt}", "x^{2} - y")


def test_a_model_made_from_rates_equals_the_one_typed_in_full():
    assert model("x: y; y: -k*x", k=2) == typed("dx/dt = y; dy/dt = -k*x", k=2)
