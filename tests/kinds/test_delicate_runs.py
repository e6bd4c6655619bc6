"""Solutions that a solver alone gets wrong, against their formulas."""

import math

import pytest
from checked_runs import checked, passes
from support import visible, yaml_for

from report_builder.model.expressions.tree import number


@pytest.mark.parametrize("end", [8, 10, 11, 12, 13, 14, 14.67])
def test_a_tiny_final_value_has_only_true_digits(end):
    run = checked("y: y - 2exp(-t)", [1], (0, end))
    if run.final["y"] == 0:
        assert end > 13 and run.negligible == ["y"]
    else:
        mantissa, power = f"{run.final['y']:.3e}".split("e")
        last_place = 10.0 ** (int(power) + 2 - len(mantissa.rstrip("0")))
        assert abs(run.final["y"] - math.exp(-run.end_time)) < last_place


@pytest.mark.parametrize(
    ("equations", "start", "span", "level", "time", "may_leave"),
    [
        ("y: -y^(2/3)", 1, (0, 12), 0, 3, False),
        ("y: -y^0.75", 1, (0, 12), 0, 4, False),
        ("y: sqrt(4 - y)", 0, (0, 12), 4, 4, False),
        ("y: sqrt(1 - y^2)", 0, (0, 3), 1, math.pi / 2, False),
        ("y: -t*sqrt(y)", 1, (0, 3), 0, 2, False),
        ("y: t*sqrt(y)", 1, (-3, 3), 0, -math.sqrt(5), True),
    ],
)
def test_a_solution_arrives_at_a_constant_one(equations, start, span, level, time, may_leave):
    run = checked(equations, [start], span)
    assert (run.ending, run.final, run.may_leave, run.negligible) == ("complete", {"y": level}, may_leave, [])
    assert run.resting_from == pytest.approx(time, rel=1e-7)
    assert not passes(equations, run.model_copy(update={"may_leave": not may_leave}), span)


@pytest.mark.parametrize(
    ("equations", "start", "expected", "wrong"),
    [
        ("x: x + y; y: 4x - 2y", [1, -4], {"limit": {"x": 0, "y": 0}}, {"oscillates": True}),
        ("x: x + y; y: 4x - 2y", [1 / 3, -4 / 3], {"limit": {"x": 0, "y": 0}}, {"limit": {"x": 1, "y": 0}}),
        ("y: y - 2exp(-t)", [1], {"limit": {"y": 0}}, {"limit": {"y": 0.01}}),
        ("y: y - 2exp(-t)", [0.999], {"infinite_limits": {"y": -math.inf}}, {"infinite_limits": {"y": math.inf}}),
        ("y: 3 - y + t*exp(-2t)", [0], {"limit": {"y": 3}}, {"limit": {"y": 0}}),
        ("x: y; y: 0", [0, 1], {"infinite_limits": {"x": math.inf}}, {"infinite_limits": {"y": math.inf}}),
        ("x: y; y: cos(t) - x", [0, 0], {"oscillates": True, "amplitude_power": 1}, {"amplitude_power": 2}),
    ],
)
def test_linear_equations_are_decided_exactly(equations, start, expected, wrong):
    run = checked(equations, start, (0, 3))
    kind = "equilibrium" if "limit" in expected else "unbounded"
    assert run.fate.model_dump(exclude_defaults=True) == {"kind": kind, **expected}
    fate = run.fate.model_copy(update=wrong)
    formulas = [number(value) for value in (fate.limit or {}).values()]
    assert not passes(equations, run.model_copy(update={"fate": fate, "limit_formulas": formulas}), (0, 3))


def test_a_start_that_is_rounded_off_a_stable_line_is_not_said_to_run_away():
    assert checked("x: y; y: 2x", [1, -math.sqrt(2)], (0, 3)).fate.limit == {"x": 0, "y": 0}


@pytest.mark.parametrize(("start", "time"), [(1, math.pi / 2), (-1, 3 * math.pi / 2), (2, math.pi / 6)])
def test_a_blow_up_is_found_even_at_a_double_pole(start, time):
    run = checked("x: x^2*cos(t)", [start], (0, 10))
    assert (run.event_time, run.fate.infinite_limits) == (pytest.approx(time), {"x": start * math.inf})


@pytest.mark.parametrize(
    ("equations", "settings", "said", "unsaid"),
    [
        ("y: y - 2exp(-t)", "starts: [1], span: [0, 14.67]", "y≈0", "the equilibrium"),
        ("y: t*sqrt(y)", "starts: [1], span: [-3, 3]", "is not unique beyond that", "ceases"),
        ("x: y; y: -sin(x) - 0.2y", "starts: [[0, 4]], span: [0, 30]", "π,0)≈", "over this interval"),
        ("x: x^2", "starts: [1/3], span: [0, 4]", "blows up", "0.333333"),
        ("x: y; y: cos(t) - x", "starts: [[0, 0]], span: [0, 30]", "amplitude that grows", "undetermined"),
        ("x: 1", "starts: [0], span: [0, 4], reach: {x: 2}, stop: true", "at that time", "three figures"),
        (
            "x: cos(t^2)",
            "starts: [0], span: [0, 3]",
            "Describes the behaviour on this interval.",
            "Describes the behaviour.",
        ),
    ],
)
def test_the_key_says_what_is_known(page, equations, settings, said, unsaid):
    text = visible(page(yaml_for(equations, f"simulate, {settings}"), edition="key"))
    assert said in text
    assert unsaid not in text
