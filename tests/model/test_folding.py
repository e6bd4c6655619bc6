import pytest
from hypothesis import given
from hypothesis import strategies as st

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.parser import parse


def read(text):
    return parse(text, ["a", "b"], variables=["y"], time="t")


def filled(text, a, b):
    return with_values(read(text), {"a": parse(a), "b": parse(b)})


@pytest.mark.parametrize(
    ("typed", "a", "b", "printed"),
    [
        ("t - (a + b)*y + a*b", "1", "-3", "t + 2 y - 3"),
        ("t + (a + b)*y", "2", "-2", "t"),
        ("a*t + b*y", "1", "-1", "t - y"),
        ("exp(-a*t)*y^b", "2", "1", "e^{-2 t} y"),
        ("2*a*y", "0.35", "0", "0.7 y"),
        ("a/b*y", "2", "6", r"\frac{1}{3} y"),
        ("t - y/b", "0", "-2", r"t + \frac{y}{2}"),
        ("(a^2 + b^2)*y", "-1", "3", "10 y"),
        ("cos(2*a*t)", "pi", "0", r"\cos(2 \pi t)"),
        ("(1 + 1)*t + a", "4", "0", "(1 + 1) t + 4"),
    ],
)
def test_values_are_put_in_as_by_hand(typed, a, b, printed):
    assert latex(filled(typed, a, b)) == printed


_FORMS = ["({}) + ({})", "({}) - ({})", "({})*({})", "-({})*({})", "({})/(1 + ({})^2)", "sin({})*({})", "({})/b + ({})"]
formulas = st.recursive(
    st.sampled_from(["a", "b", "a", "b", "y", "t", "2", "0.5", "y^a"]),
    lambda parts: st.builds(str.format, st.sampled_from(_FORMS), parts, parts),
    max_leaves=8,
)
nonzero = st.sampled_from(["1", "-1", "3", "-2", "0.25", "-1/3", "pi", "-sqrt(2)", "1 + sqrt(2)", "1e-3"])


@given(formulas, nonzero | st.just("0"), nonzero)
def test_the_formula_keeps_its_value(text, a, b):
    point = {"y": 1.3, "t": -0.7}
    expected = evaluate(read(text), point | {"a": evaluate(parse(a)), "b": evaluate(parse(b))})
    assert evaluate(filled(text, a, b), point) == pytest.approx(expected, rel=1e-7, abs=1e-9)
