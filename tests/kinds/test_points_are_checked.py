"""`verify_points` passes what the solver finds, and fails whichever field of that is spoilt."""

import pytest
from corruption import corruptions
from support import LOTKA_VOLTERRA, model

from report_builder.kinds.shared.points.findings import WithEquilibria, fields_of
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.mathematics.stability.equilibria import find_equilibria

VALUES = {"b": 0.3, "g": 0.1}
SPOILT = [
    "x: x(1 - x/8)",
    "x: (x - 2)/(x - 1)^2",
    "x: x/(1 + x) - sqrt(x + 4)/8 + 1/4",
    "x: max(x - 1, 0) + min(x + 2, 0)",
    "x: 0",
    "x: sin x",
    "x: y; y: -b y - sin x",
    LOTKA_VOLTERRA,
    "x: y; y: -4x",
    "x: y; y: -x + y^3",
    "x: y + x y; y: -x - y^2 + x^2 y^2",
    "x: y; y: -x^3",
    "x: -x^3; y: x^2 - y",
    "x: -x^3; y: -y^3",
    "x: -x + y; y: -y",
    "x: 6x - 3y; y: 2x - y",
    "x: x(1 - x^2 - y^2); y: y(1 - x^2 - y^2)",
    "S: -b S I; I: b S I - g I",
    "S: -b S I; E: b S I - E; I: E - g I; R: g I",
]
AWKWARD = [
    "x: cos(pi x)",
    "x: tan x",
    "x: sqrt(2 - x^2)",
    "x: sqrt(sin x)",
    "x: floor(x) - 2x + 1/2",
    "x: cot x",
    "x: tan(pi x/2)",
    "x: sin(x)^2",
    "x: tan(x) - x",
    "x: ln(x) - ln(x)",
    "x: x ln(5/x)",
    "x: sin(x)/x",
    "x: tanh(x) - 1",
    "x: floor(x) - 1/2",
    "x: sign(x)",
    "x: 1/2 - sign(x)",
    "x: -sqrt(x)",
    "x: 2 - sqrt(x)",
    "x: -x^(1/3)",
    "x: max(0, x)",
    "x: (x^2 - 1/9)/(x - 1/3)",
    "x: e^(-1/x^2)",
    "x: 1 - 2|sin x|",
    "x: (x + y + 1)^100; y: 0",
    "x: (x + y + 1)^100; y: x - y",
    "x: (x + y + 1)^100; y: (x + y + 1)^100",
    "x: x^2; y: -y",
    "x: x y; y: -y + x^2",
    "x: x^2 - y^2; y: 2x y",
    "x: y; y: x^2",
    "x: y; y: -|x|",
    "x: y; y: 0",
    "x: y; y: -x - |y| y",
    "x: -x y; y: x y",
    "x: x y - 1; y: 2(x y - 1)",
    "x: sin(x) y; y: sin x",
    "x: y(e^x - 2); y: -y",
    "x: sin(y - x); y: sin(x - y)",
    "x: max(x - y, 0); y: 0",
    "x: 1e-7x(1e9 - x) - 1e-3x y; y: 1e-9x y - 0.1y",
    "x: y; y: -sin(x) + sin(x) cos(x)",
    "x: y; y: 1 - sin(x) - y",
    "x: y; y: -x; z: -z",
    "x: y z; y: -2x z; z: x y",
    "x: y - x^2; y: z - x^3; z: x^2 - y",
    "S: -b S I/(S + I + R); I: b S I/(S + I + R) - g I; R: g I",
    "S: -b S I + R/20; I: b S I - g I; R: g I - R/20",
    "s: -s c + p; c: -s c + 2p; p: s c - 2p; q: p",
]


def solved(equations):
    system = model(equations, **VALUES)
    return system, WithEquilibria(**fields_of(find_equilibria(system)))


def failures(system, findings):
    return [check.name for check in verify_points(system, findings, {}) if not check.passed]


def is_refused(system, findings):
    try:
        return bool(failures(system, findings))
    except (LookupError, ValueError):  # findings too broken to be tested stop the build as well
        return True


@pytest.mark.long
@pytest.mark.parametrize("equations", SPOILT)
def test_every_corruption_fails(equations):
    system, findings = solved(equations)
    assert not failures(system, findings)
    first_of_each = {(wrong.field, wrong.change): wrong for wrong in reversed(list(corruptions(findings)))}
    missed = [key for key, wrong in first_of_each.items() if not is_refused(system, wrong.spoilt)]
    assert not missed


@pytest.mark.long
@pytest.mark.parametrize("equations", AWKWARD)
def test_no_check_fails_a_right_answer(equations):
    assert not failures(*solved(equations))


def test_a_center_may_not_be_called_a_stable_spiral():
    system, findings = solved(LOTKA_VOLTERRA)
    saddle, center = findings.points
    spiral = center.model_copy(update={"stability": "stable", "type": "spiral"})
    assert "stability" in failures(system, findings.model_copy(update={"points": [saddle, spiral]}))
