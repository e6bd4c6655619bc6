"""Expressions are written as in the back of a book, and keep their values."""

import random

import pytest
import sympy as sp
from sympy.parsing.sympy_parser import convert_xor, parse_expr, rationalize, standard_transformations

from report_builder.evidence.identities import is_identity
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.textbook.book_form import BookForm
from report_builder.model.expressions.formula_text import formula_text
from report_builder.model.expressions.parser import parse

NAMES = {name: sp.Symbol(name, real=True) for name in ("t", "y", "r", "s", "A", "B", "C", "C1", "C2", "Y", "i")}
t, y, C1, C2 = (NAMES[name] for name in ("t", "y", "C1", "C2"))
SLOPE, BEND = sp.symbols("y' y''", real=True)


def book(decimals=False):
    return BookForm(t, [y, SLOPE], [C1, C2], decimals)


def read(text):
    return to_sympy(parse(text, NAMES), NAMES)


@pytest.mark.parametrize(
    "text",
    [
        "r^2 + 3*r + 2",
        "t^2 - 4*t + 6",
        "-t^2 + 3*t - 2",
        "1 - t",
        "t^2/2 + C",
        "C - cos(t)",
        "t^2 + t*y + y^2",
        "C1*exp(-t) + C2*exp(2*t) + t^2",
        "-C1*sin(t) + C2*cos(t)",
        "2*cos(t) + sin(t)",
        "(A*t + B)*exp(t)",
        "(1/2)*t*sin(t)",
        "-(1/4)*C1*exp(-t/4)*cos(sqrt(7)*t/4)",
        "exp(t)/3",
        "-4*y",
        "-1 + 2*i",
        "(s^2 + 3*s + 2)*Y - s - 3",
        "1/s - 2/(s + 1) + 1/(s + 1)^2 + (s + 3)/(s^2 + 4)",
        "log(abs(t))",
        "sin(t) + (1/2)*(t - 2)^2*heaviside(t - 2) - sin(2*(t - 3))*heaviside(t - 3)",
    ],
)
def test_terms_are_in_the_order_of_a_book(text):
    assert formula_text(book()(read(text))) == text


def test_the_unknowns_of_a_system_come_before_its_forcing():
    x = sp.Symbol("x", real=True)
    assert formula_text(BookForm(t, [x, y], [C1, C2], False)(sp.exp(t) - 3 * y + 2 * x)) == "2*x - 3*y + exp(t)"


def test_derivatives_fall_and_a_series_rises():
    assert formula_text(book()(sp.tan(t) * y + BEND - t**2 + 3 * t * SLOPE)) == "y'' + 3*t*y' + tan(t)*y - t^2"
    assert formula_text(book().rising(read("t^4/24 + 1 - t^2/2"))) == "1 - t^2/2 + t^4/24"


@pytest.mark.parametrize(
    ("given", "answer"),
    [
        ("exp(2t) + (1 - t)*exp(2t)", "(2 - t)*exp(2*t)"),
        ("C1*exp(t) + C2*t*exp(t) + t^2*exp(t)/2", "(C1 + C2*t)*exp(t) + (1/2)*t^2*exp(t)"),
        ("40000*exp(t)/(960 + 40*exp(t))", "1000*exp(t)/(exp(t) + 24)"),
        ("exp(-t/4)*cos(t) - sqrt(7)*exp(-t/4)*sin(t)", "exp(-t/4)*(cos(t) - sqrt(7)*sin(t))"),
        ("sqrt(72)", "6*sqrt(2)"),
        ("1/(1 + sqrt(2))", "sqrt(2) - 1"),
        ("1/2 + sqrt(5)/2", "(1 + sqrt(5))/2"),
        ("t*sin(t)^2 + t*cos(t)^2", "t"),
        ("sin(2t)*cos(t) - cos(2t)*sin(t)", "sin(t)"),
        ("3*exp(-2)*exp(t)", "3*exp(t - 2)"),
        ("ln(t) - ln(t + 1)", "log(t/(t + 1))"),
        ("-1/(t - 1)", "1/(1 - t)"),
        ("C1/t + C2/t^2", "C1/t + C2/t^2"),
        ("sin(t)/sin(1)", "sin(t)/sin(1)"),
        ("exp(t)*sin(t)/5 - 2exp(t)*cos(t)/5", "(1/5)*exp(t)*(sin(t) - 2*cos(t))"),
        ("atan(t/2 + 1/2)", "atan((t + 1)/2)"),
        ("heaviside(t - 1) - exp(1 - t)*heaviside(t - 1)", "(1 - exp(-(t - 1)))*heaviside(t - 1)"),
    ],
)
def test_an_answer_is_simplified(given, answer):
    assert formula_text(book().answer(read(given))) == answer


def test_decimals_are_for_an_author_who_typed_them_and_stay_short():
    expr = read("9.80665*t^(3/2) + exp(-t/4)*cos(sqrt(7)*t/4)/64")
    assert formula_text(book(decimals=True)(expr)) == "9.80665*t^(3/2) + (1/64)*exp(-0.25*t)*cos(sqrt(7)*t/4)"


def random_formula(generator):
    def ratio():
        return sp.Rational(generator.choice([-7, -2, -1, 1, 3, 10**45 + 1]), generator.choice([1, 1, 2, 3, 40]))

    def factor():
        k = sp.Rational(generator.choice([-3, -1, 1, 2]), generator.choice([1, 2]))
        plain = [t, t**2, 1 / t, sp.sqrt(t), t + k, 1 / (t + k), C1, C2, sp.sqrt(3), 1 / (1 + sp.sqrt(2)), sp.pi, sp.E]
        calls = [sp.exp(k * t), sp.sin(k * t), sp.cos(t) ** 2, sp.tan(t), sp.log(t + 2), 1 / (sp.exp(t) + 2)]
        pieces = [read("heaviside(t - 1)"), read("abs(t - 1)"), read("if(1 < t <= 2, t, 3)"), sp.exp(1 - t)]
        return generator.choice(plain + calls + pieces)

    return sp.Add(*(ratio() * factor() * factor() * factor() for _ in range(generator.randint(1, 3))))


@pytest.mark.parametrize("seed", range(12))
def test_published_text_reads_back_to_the_same_value(seed):
    expr = random_formula(random.Random(seed))
    write = book(decimals=seed % 2 == 0)
    known = NAMES | {"heaviside": sp.Heaviside, "abs": sp.Abs}
    for text in map(formula_text, (write(expr), write.answer(expr))):
        assert is_identity(read(text) - expr)
        by_sympy = parse_expr(text, known, (*standard_transformations, convert_xor, rationalize))
        for time in ("0.3", "1.7", "2.9"):
            point = {t: sp.Rational(time), C1: 2, C2: -5}
            assert complex(by_sympy.subs(point).evalf(70)) == pytest.approx(complex(expr.subs(point).evalf(70)))
