"""The exact roots of a polynomial, against NumPy's."""

import numpy as np
import pytest
import sympy as sp

import report_builder as rb
from report_builder.evidence.textbook.polynomial import roots_hold
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.kinds.closed_form.settings import problem_of
from report_builder.mathematics.symbolic.functions import NotElementary
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.roots import roots_of

R = sp.Symbol("r", real=True)
POLYNOMIALS = [
    "2*r + 3",
    "r**2",
    "6*r**2 - r - 1",
    "2*r**2 + 4*r + 10",
    "r**2 - 2*r - 1",
    "-r**2/4 + r - 1",
    "r**2 + pi**2",
    "r**2 - pi**2",
    "r**2 + 2*sqrt(2)*r + 2",
    "r**3 - 2",
    "-r**3 + 3*r**2 - 3*r - 4",
    "r**4 + 1",
    "r**4 - 2",
    "r**4 + 3*r**2 + 1",
    "r**4 - 10*r**2 + 1",
    "r**4 + r**2 + 2",
    "r**5 - 1",
    "r**6 - 1",
    "r**6 + 1",
    "r**3*(r**2 + 2*r + 2)**2",
]


@pytest.fixture(scope="module")
def problem(tmp_path_factory):
    path = tmp_path_factory.mktemp("roots") / "report.yaml"
    path.write_text("tasks: {it: {kind: closed_form, equations: y'' = y}}")
    return problem_of(rb.load(path).tasks["it"])


@pytest.mark.parametrize("text", POLYNOMIALS)
def test_the_roots_multiply_out_to_the_polynomial_and_pass_their_check(problem, text):
    polynomial = sp.expand(sp.sympify(text, {"r": R}))
    found = roots_of(polynomial, R, Page(problem))
    roots = []
    for real, imaginary, multiplicity in found.roots:
        roots += [complex(real, side * imaginary) for side in ((1, -1) if imaginary else (1,))] * multiplicity
    expected = np.array(sp.Poly(polynomial, R).all_coeffs(), dtype=float)
    assert np.poly(roots) == pytest.approx(expected / expected[0], abs=1e-9)
    assert sp.expand(found.scale * sp.Mul(*(factor**power for factor, power in found.factors))) == polynomial
    assert roots_hold(Sheet(problem), found.working, polynomial)


def test_a_cubic_that_does_not_factor_is_given_up(problem):
    with pytest.raises(NotElementary):
        roots_of(R**3 + R + 1, R, Page(problem))
