import pytest
from support import visible, yaml_for

import report_builder as rb

PROSE = """\
{% set window = tasks.a.hysteresis %}
{% if window %}
Found: {{ window.position }}, {{ window.lower.value | dec }} to {{ window.upper.value | dec }}, {{ window.setback }}.
{% else %}
Found: no window.
{% endif %}
"""


@pytest.fixture
def finding(folder):
    def build(equations, r):
        root = folder(yaml_for(equations, "bifurcation, parameter: r, range: [0, 8]", r=r), PROSE)
        rb.build(rb.load(root), root / "out", formats=["html"], editions=["report"])
        return visible((root / "out" / "report.html").read_text(encoding="utf-8"))

    return build


@pytest.mark.parametrize(("r", "position"), [(1, "below"), (3, "inside"), (7, "above")])
def test_the_current_value_is_placed_in_the_window_of_a_cubic(finding, r, position):
    # x^3 - 3x turns at ±2, so the folds are at r = 4 ± 2.
    assert f"Found: {position}, 2 to 6, 0.666" in finding("x: r - 4 + 3x - x^3", r)


@pytest.mark.parametrize("rate", ["4 - (r - 4)^2 - x^2", "r - 4 - 3x + x^3", "r - 4 - x^2"])
def test_folds_without_two_stable_states_are_no_hysteresis(finding, rate):
    assert "Found: no window." in finding(f"x: {rate}", 3)
