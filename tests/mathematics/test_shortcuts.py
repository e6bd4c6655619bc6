"""Quick ways round a library agree with the library."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

from report_builder.mathematics.solutions.dense_output import ExplicitSolution
from report_builder.mathematics.symbolic.derivative import derivative

x, y = sp.symbols("x y", real=True)


@pytest.mark.parametrize(
    "text",
    [
        "13*x*(1 - 10*x/81)/20 - 6*x**2/(5*(1 + x**2))",
        "x*y/(1 + x) - sqrt(2 - x)",
        "x**y*exp(-x)*sin(x*y)",
        "2**x",
        "y",
    ],
)
def test_a_derivative_has_the_form_that_sympy_gives(text):
    expr = sp.sympify(text, {"x": x, "y": y})
    assert derivative(expr, x) == expr.diff(x)


def test_dense_output_is_scipys():
    solved = solve_ivp(lambda t, z: [z[1], -np.sin(z[0])], (0, 9), [2, 0], method="DOP853", dense_output=True).sol
    times = np.concatenate([np.linspace(9, 0, 50), solved.ts])
    ours = ExplicitSolution(solved.ts, solved.interpolants)
    assert np.array_equal(ours(times), solved(times))
    assert np.array_equal(np.transpose([ours(time) for time in times]), solved(times))
