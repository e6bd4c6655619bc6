import math

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from report_builder import InputError
from report_builder.document.formulas.formula import formula
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.parser import parse

VALUES = {"r": 2.0, "L": 8.0, "alpha": 3.0, "x": 4.0, "y": 5.0, "x1": 6.0, "t": 0.5}


def read(text):
    return parse(text, ["r", "L", "alpha"], variables=["x", "y", "x1"], time="t")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *((text, 16) for text in ("x^2", "x**2", "x²", "x.^2", "x.*x", "x·x", "x × x", "x(t)^2")),
        ("2x", 8), ("r(1 - x/L)x", 4), ("αx₁", 18), ("alpha x_1", 18), ("xy", 20), ("xy^2", 100), ("x./L", 0.5),
        ("-x^2", -16), ("2^3^2", 512), ("x⁻¹", 0.25), ("8/2/2", 2), ("x/2*y", 10), ("−.5x", -2), ("1e-3x", 0.004),
        ("ln(x)", math.log(4)), ("e^(-t)", math.exp(-0.5)), ("xe^(-t)", 4 * math.exp(-0.5)), ("2π", math.tau),
        ("sin x + 1", math.sin(4) + 1), ("cos 2t", math.cos(1)), ("sin^2(x)", math.sin(4) ** 2), ("√x", 2),
        ("|x - y|", 1), ("max(x, y, 1)", 5), ("if(t < 1, x, y)", 4), ("x if t > 1 else y", 5), ("x*(t > 1)", 0),
        ("piecewise(t < 0, 1, 0 < t < 1, 2, 3)", 2), ("heaviside(t)", 1), ("mod(y, x)", 1), ("½x", 2), ("010", 10),
    ],
)  # fmt: skip
def test_equations_as_teachers_write_them(text, value):
    assert evaluate(read(text), VALUES) == pytest.approx(value)


@pytest.mark.parametrize("name", ["E", "I", "S", "N", "beta", "gamma", "lambda", "e", "pi", "no", "max"])
def test_a_declared_name_wins_over_a_built_in_one(name):
    assert evaluate(parse(f"2*{name}", [name]), {name: 21}) == 42


def test_declared_names_decide_between_a_name_and_a_product():
    assert evaluate(parse("xy", ["x", "y", "xy"]), {"x": 2, "y": 3, "xy": 7}) == 7
    with pytest.raises(InputError, match="could be"):
        parse("abc", ["a", "bc", "ab", "c"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/2x", "below the line"), ("e^-rt", "where the exponent ends"), ("x(t - 1)", "delay"), ("r(t)", "parameter"),
        ("0,5x", "decimals"), ("x 2", "Unexpected"), ("x2", "Unknown symbol"), ("alpah", "Did you mean 'alpha'"),
        ("(x", "closing"), ("x +", "incomplete"), ("x = 1", "right side"), (r"\frac{x}{2}", "not LaTeX"),
        ("sin^-1(x)", "unclear"), ("__import__('os')", "Cannot read"), ("x.real", "Cannot read"), ("1e999", "range"),
        ("(" * 50 + "x" + ")" * 50, "nested"), ("x-" * 900 + "x", "parts"), ("x+" * 2000, "characters"),
    ],
)  # fmt: skip
def test_what_is_unclear_or_unsafe_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("text", ["x^101", "((x + 1)^20)^20", "9^9^9^9", "x/(r - 2)", "sqrt(-r)x"])
def test_constants_that_cannot_be_computed_are_refused(text):
    with pytest.raises(InputError):
        check_constants([read(text)], {"r": 2.0})


def test_latex_keeps_the_authors_order_and_form():
    assert latex(read("r*(1 - x/L)*x")) == r"r \left(1 - \frac{x}{L}\right) x"
    assert latex(read("-alpha*x1 + 2*3/(x*y)"), inline=True) == r"-\alpha x_{1} + 2 \cdot 3/(x y)"


def combine(parts):
    """Pairs of text and value, the value worked out by Python itself."""
    operations = {"+": float.__add__, "-": float.__sub__, "*": float.__mul__, "/": float.__truediv__}
    binary = st.tuples(parts, st.sampled_from(sorted(operations)), parts).filter(lambda p: abs(p[2][1]) > 1e-3)
    return st.one_of(
        binary.map(lambda p: (f"({p[0][0]}) {p[1]} ({p[2][0]})", operations[p[1]](p[0][1], p[2][1]))),
        parts.map(lambda p: (f"-({p[0]})", -p[1])),
        parts.map(lambda p: (f"({p[0]})^2", p[1] ** 2)),
        parts.map(lambda p: (f"atan({p[0]})", math.atan(p[1]))),
    )


@example(("0.25^2*r/0.5*x", 1.0))
@given(st.recursive(st.sampled_from([*VALUES.items(), ("0.25", 0.25), ("3", 3.0)]), combine, max_leaves=8))
def test_any_expression_keeps_its_value_through_parsing_and_printing(pair):
    text, value = pair
    tree = read(text)
    assert evaluate(tree, VALUES) == pytest.approx(value, rel=1e-9, abs=1e-9)
    assert evaluate(read(plain(tree)), VALUES) == pytest.approx(value, rel=1e-9, abs=1e-9)


PIECES = [*"xyrt e+-*/^(),|<>=.0129²α_", "sin", "if", "else", "and", "max", "1e", "piecewise", "sqrt", "**", "mod"]


@pytest.mark.long
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_gives_a_clear_error_or_an_expression_that_can_be_used(text):
    try:
        tree = read(text)
    except InputError as error:
        assert error.cause and error.remedy
    else:
        assert isinstance(evaluate(tree, VALUES), float)
        assert formula(latex(tree), True).speech
