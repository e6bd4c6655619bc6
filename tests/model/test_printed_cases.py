"""The conditions of a function in pieces, as a book prints them."""

import re

import pytest

from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node


def cases(*tests):
    """Each test is a name, a relation and a bound."""
    parts = []
    for name, relation, bound in tests:
        limit = Node("number" if bound.isdigit() else "constant" if bound == "pi" else "name", text=bound)
        parts += [Node("compare", (Node("name", text=name), limit), relation), Node("name", text="a")]
    return Node("cases", (*parts, Node("name", text="c")))


@pytest.mark.parametrize(
    ("tests", "printed"),
    [
        (["t < 1", "t < 2"], ["t < 1", r"1 \le t < 2"]),
        (["t <= 3", "t < pi", "t <= 10"], [r"t \le 3", r"3 < t < \pi", r"\pi \le t \le 10"]),
        (["t < 2", "t < 1"], ["t < 2", "t < 1"]),
        (["t < 1", "x < 2"], ["t < 1", "x < 2"]),
        (["t < 1", "t > 2"], ["t < 1", "t > 2"]),
        (["t < 1", "t < b"], ["t < 1", "t < b"]),
    ],
)
def test_only_rising_thresholds_become_intervals(tests, printed):
    tex = latex(cases(*map(str.split, tests)))
    assert re.findall(r"& (.*?) \\\\", tex) == printed
