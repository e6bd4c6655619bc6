"""Families of curves."""

import pytest
from support import yaml_for


@pytest.mark.parametrize(
    ("function", "vanishes", "faster"),
    [("x^2/(a + x^2)", "True", "True"), ("x/(a + x)", "True", "False"), ("1/(a + x)", "False", "False")],
)
def test_how_a_function_vanishes_at_zero(worded, function, vanishes, faster):
    text = yaml_for("x: a x", f"curves, expression: {function}, range: [0, 5], vary: {{a: [1, 3]}}", a=2)
    assert worded(text, "tasks.a.vanishes_at_zero", "tasks.a.vanishes_faster_than_linearly") == [vanishes, faster]
