"""A script limits its steps only where it might otherwise miss something."""

import pytest

import report_builder as rb
from report_builder.writers.scripts.pulses import may_have_pulses


@pytest.mark.parametrize(
    ("rate", "is_limited"),
    [
        ("x^2 - x", False),
        ("(t*cos(3t) - x^3)/2", False),
        ("exp(-1000(t - 1)^2)", True),
        ("sin(t)^100", True),
        ("1/(1.0001 + sin(t))", True),
        ("if(x > 2, 0, 1)", True),
        ("max(0, sin(t) - 0.999)", True),
    ],
)
def test_which_rates_may_hide_a_pulse(folder, rate, is_limited):
    root = folder(f"""tasks: {{a: {{kind: simulate, equations: "x' = {rate}", starts: [0], span: [0, 2]}}}}""")
    assert may_have_pulses(rb.load(root).tasks["a"].model) == is_limited
