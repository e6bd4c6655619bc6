"""Antiderivatives are found as a first course finds them, and every line of the working is checked."""

import random
from types import SimpleNamespace

import pytest
import sympy as sp
from corruption import corruptions, declared_fields, filled_fields

from report_builder.evidence.identities import is_identity
from report_builder.evidence.textbook.integrals import integral_holds
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import NotElementary
from report_builder.mathematics.textbook.book_form import BookForm
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.mathematics.textbook.integrals.integrate import integrate
from report_builder.mathematics.textbook.integrals.partial_fractions import partial_fractions
from report_builder.mathematics.textbook.problem import Problem
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.parser import parse

x, a = sp.symbols("x a", real=True)
WRITE = BookForm(x, [sp.Symbol("y", real=True)], [], decimals=False)
SHEET = Sheet(Problem(SimpleNamespace(parameters=(), time="x", rates=(), equations=())))


def read(text):
    return to_sympy(parse(text, ["x", "a"]), {"x": x, "a": a})


def worked(text, **options):
    return integrate(read(text), x, WRITE, **options).working


@pytest.mark.parametrize(
    ("integrand", "rule", "value"),
    [
        ("(x^2 + 1)/x", "immediate", "x^2/2 + ln(abs(x))"),
        ("sec(2x)", "immediate", "ln(abs(sec(2x) + tan(2x)))/2"),
        ("1/(x^2 + a^2)", "immediate", "atan(x/a)/a"),
        ("sec(x)^3", "quoted", "(sec(x)*tan(x) + ln(abs(sec(x) + tan(x))))/2"),
        ("1/(x^2 + 1)^2", "quoted", "x/(2x^2 + 2) + atan(x)/2"),
        ("exp(x)*heaviside(x - 1)", "quoted", "(exp(x) - e)*heaviside(x - 1)"),
        ("x*(x + 1)^9", "substitution", "(x + 1)^11/11 - (x + 1)^10/10"),
        ("x*exp(x^2)", "substitution", "exp(x^2)/2"),
        ("x*sqrt(x + 1)", "substitution", "2(x + 1)^(5/2)/5 - 2(x + 1)^(3/2)/3"),
        ("exp(2x)*sin(exp(x))", "substitution", "sin(exp(x)) - exp(x)*cos(exp(x))"),
        ("1/(1 + exp(x))", "substitution", "x - ln(1 + exp(x))"),
        ("x^2*exp(-x)", "parts", "-(x^2 + 2x + 2)*exp(-x)"),
        ("atan(x)", "parts", "x*atan(x) - ln(1 + x^2)/2"),
        ("exp(x)*sin(2x)", "cycle", "exp(x)*(sin(2x) - 2cos(2x))/5"),
        ("x*ln(x) + 1", "linearity", "x^2*ln(x)/2 - x^2/4 + x"),
        ("1/(x*(1 - x))", "partial_fractions", "ln(abs(x)) - ln(abs(1 - x))"),
        ("x^3/(x^2 - 1)", "division", "x^2/2 + ln(abs(x^2 - 1))/2"),
        ("(2x + 3)/(x^2 + 2x + 5)", "square", "ln(x^2 + 2x + 5) + atan((x + 1)/2)/2"),
        ("3cos(x)*sec(x)", "identity", "3x"),
        ("sin(x)^2", "identity", "x/2 - sin(2x)/4"),
        ("sin(x)*tan(x)", "identity", "ln(abs(sec(x) + tan(x))) - sin(x)"),
        ("exp(sin(x))*sin(2x)", "identity", "2(sin(x) - 1)*exp(sin(x))"),
    ],
)
def test_an_integral_is_found_by_the_usual_rule(integrand, rule, value):
    integral = worked(integrand)
    assert integral.working.kind == rule
    assert is_identity(SHEET.value(integral.value) - read(value))
    assert integral_holds(SHEET, integral)
    assert Integral.model_validate_json(integral.model_dump_json()) == integral


@pytest.mark.parametrize(
    ("integrand", "near", "value"),
    [
        ("1/x", None, "log(abs(x))"),
        ("1/x", -1, "log(-x)"),
        ("1/x", 0, "log(x)"),
        ("1/(x - 2)", 1, "log(2 - x)"),
        ("tan(x)", 3, "-log(-cos(x))"),
        ("1/(x*ln(x))", "1/2", "log(-log(x))"),
        ("2x/(x^2 + 1)", None, "log(x^2 + 1)"),
    ],
)
def test_a_logarithm_is_real_where_it_is_needed(integrand, near, value):
    assert formula_text(worked(integrand, near=near and sp.S(near)).value) == value


def test_a_substitution_avoids_letters_in_use():
    assert worked("x*cos(x^2)").working.integral.variable == "u"
    assert worked("x*cos(x^2)", taken=["u"]).working.integral.variable == "w"


@pytest.mark.parametrize("integrand", ["exp(x^2)", "1/(x^3 + x + 1)", "1/(2 + sin(x))"])
def test_an_integral_beyond_a_first_course_is_refused(integrand):
    with pytest.raises(NotElementary):
        worked(integrand)


def test_a_quartic_is_split_into_real_quadratics():
    bases = {fraction.base for fraction in partial_fractions(1 / (x**4 + 1), x).fractions}
    assert bases == {x**2 + sp.sqrt(2) * x + 1, x**2 - sp.sqrt(2) * x + 1}


def test_every_line_of_the_working_is_checked():
    integrals = list(map(worked, ["x*cos(x^2)", "x^2*exp(x)", "exp(x)*sin(x)", "1/(x^2 - 1)"]))
    assert {field for each in integrals for field in filled_fields(each)} >= set(declared_fields(Integral, set()))
    for integral in integrals:
        assert not [wrong.where for wrong in corruptions(integral) if integral_holds(SHEET, wrong.spoilt)]


@pytest.mark.parametrize("seed", range(6))
def test_planted_partial_fractions_are_recovered(seed):
    generator = random.Random(seed)
    first, second, shift = generator.sample(range(-6, 7), 3)
    sizes = [sp.Rational(generator.randint(1, 9), generator.randint(1, 4)) for _ in range(4)]
    quadratic = sp.expand((x + shift) ** 2 + 3)
    planted = {
        (sizes[0], x - first, 1),
        (sizes[1], x - second, 2),
        (sizes[2] * x - sizes[3], quadratic, 1 + seed % 2),
    }
    quotient = sp.together(x + 1 + sum(top / base**power for top, base, power in planted))
    split = partial_fractions(quotient, x)
    assert split.polynomial == x + 1
    assert set(map(tuple, split.fractions)) == planted


@pytest.mark.parametrize("sign", ["", "-"])
def test_working_that_is_real_only_on_a_short_interval_passes(sign):
    assert integral_holds(SHEET, worked(f"{sign}1/((x - 2000)*(2001 - x))", near=sp.Rational(4001, 2)))
