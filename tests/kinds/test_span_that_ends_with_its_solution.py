"""A span may end at the very time at which its solution ceases to exist."""

import math

import pytest
from support import model, visible, yaml_for

from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.shared.runs.verify import verify_runs


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "start", "end", "ending"),
    [
        ("y: y^2", [1], 1, "blow-up"),
        ("y: -y^2", [-2], 0.5, "blow-up"),
        ("y: y^3", [1], 0.5, "blow-up"),
        ("y: 1 + y^2", [0], math.pi / 2, "blow-up"),
        ("y: 2t*y^2", [1], 1, "blow-up"),
        ("y: exp(y)", [0], 1, "blow-up"),
        ("x: v; v: 2x^3", [1, 1], 1, "blow-up"),
        ("y: -1/(2y)", [1], 1, "singular"),
        ("y: y^2", [1], 0.9999, "complete"),
        ("y: sqrt(1 - t)", [0], 1, "complete"),
    ],
)
def test_the_ending_at_the_end_of_the_span(equations, start, end, ending):
    system = model(equations)
    run = follow(system, system.state(start), (0, end))
    assert run.ending == ending
    assert run.last_time == pytest.approx(end, rel=1e-9)
    assert all(check.passed for check in verify_runs(system, [run], (0, end)))


@pytest.mark.parametrize("kind", ["simulate", "closed_form", "euler, steps: [0.1]"])
def test_a_key_gives_the_blow_up(page, kind):
    assert "blows up" in visible(page(yaml_for("y: y^2", f"{kind}, starts: [1], span: [0, 1]"), edition="key"))
