import pytest
from support import model, yaml_for

import report_builder as rb
from report_builder.mathematics.bifurcations.branches import trace_branches
from report_builder.mathematics.bifurcations.critical_points import find_bifurcations
from report_builder.mathematics.bifurcations.findings import Scope


@pytest.mark.long
@pytest.mark.parametrize(
    ("equations", "interval", "expected"),
    [
        ("x: 0.1x(8 - x) - r", [0, 3], [("fold", 1.6)]),
        ("x: r x - x^2", [-1, 1], [("transcritical", 0)]),
        ("x: r x + x^3 - x^5", [-1, 1], [("fold", -0.25), ("fold", -0.25), ("pitchfork", 0)]),
        ("x: r - x - e^(-x)", [0, 2], [("fold", 1)]),
        ("x: -x + r tanh(x)", [0.5, 2], [("pitchfork", 1)]),
        ("x: r - x^3", [-1, 1], []),
        ("x: r - x^2; y: -y - max(y, 1); z: -z", [-1, 1], [("fold", 0)]),
        ("x: 1 - (r + 1)x + x^2 y; y: r x - x^2 y", [1, 3], [("hopf", 2)]),
        ("x: r x + y; y: x", [-1, 1], []),
        ("x: x(r - y); y: y(x - 1)", [1, 2], []),
        ("x: x(1 - x/r) - x y/(1 + x); y: x y/(2 + 2x) - y/4", [0.5, 5], [("transcritical", 1), ("hopf", 3)]),
        (
            "x: 10(y - x); y: r x - y - x z; z: x y - 8z/3",
            [0.5, 30],
            [("pitchfork", 1), ("hopf", 470 / 19), ("hopf", 470 / 19)],
        ),
    ],
)
def test_points(computed, equations, interval, expected):
    points = computed(yaml_for(equations, f"bifurcation, parameter: r, range: {interval}, region: [-40, 40]", r=1.5))[
        "a"
    ]["points"]
    assert [(point["type"], point["value"]) for point in points] == [
        (kind, pytest.approx(value, abs=1e-12)) for kind, value in expected
    ]


@pytest.mark.long
@pytest.mark.parametrize(("sign", "criticality"), [("-", "supercritical"), ("+", "subcritical")])
def test_criticality_of_the_normal_forms(sign, criticality):
    for equations in (f"x: r x {sign} x^3", f"x: r x - y {sign} x(x^2 + y^2); y: x + r y {sign} y(x^2 + y^2)"):
        (point,) = find_bifurcations(model(equations, r=1), "r", (-1, 1), Scope()).points
        assert point.criticality == criticality


def test_branches_exchange_stability_at_a_transcritical_point():
    branches = trace_branches(model("x: r x - x^2", r=1), "r", (-1, 1), Scope(), [0]).branches
    assert len(branches) == 4
    for branch in branches:
        expected = [(max if branch.stable else min)(0, value) for value in branch.values]
        assert branch.states[0] == pytest.approx(expected, abs=1e-9)


def test_a_continuum_of_equilibria_is_refused(computed):
    with pytest.raises(rb.InputError, match="continuum"):
        computed(yaml_for("S: -r S I; I: r S I - I", "bifurcation, parameter: r, range: [1, 2]", r=1))
