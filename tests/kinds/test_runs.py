"""The findings about runs, on equations whose solutions are known."""

import math

import pytest
from support import model

from report_builder.kinds.compare.findings import Entry
from report_builder.kinds.shared.runs.findings import WithRuns
from report_builder.kinds.shared.runs.solve import follow
from report_builder.kinds.shared.runs.verify import verify_runs


def run_of(equations, end, options=None, **start):
    return follow(model(equations), start, (0, end), **(options or {}))


def test_the_variable_that_peaks_first_leads():
    # x = sin t peaks a quarter of a turn after y = cos t.
    run = run_of("x: y; y: -x", 10, x=0, y=1)
    order = run.succession
    assert (order.leader, order.follower, order.lag) == ("y", "x", pytest.approx(math.pi / 2))
    assert run.lag_share("x", "y") == pytest.approx(0.75)


def test_a_variable_that_is_highest_at_an_end_has_no_peak():
    # x = e^-t only falls, and y = t e^-t peaks at t = 1.
    run = run_of("x: -x; y: x - y", 5, x=1, y=0)
    assert (run.peaking, run.dying_out, run.succession) == (["y"], ["x"], None)


@pytest.mark.parametrize(("start", "turns_negative"), [(1, True), (3, False), (-1, False)])
def test_turning_negative(start, turns_negative):
    assert run_of("x: -1", 2, x=start).turns_negative is turns_negative


def test_a_tank_arrives_at_empty_but_decay_does_not():
    tank = run_of("h: -sqrt(h)", 10, {"reach": {"h": 0}}, h=4)
    decay = run_of("h: -h", 10, {"reach": {"h": 0}}, h=4)
    assert (tank.arrives, tank.ends_on_reaching("h")) == (True, True)
    assert (decay.arrives, decay.ends_on_reaching("h")) == (False, False)


def test_eulers_method_finishes_where_the_solution_blows_up():
    assert not run_of("x: x^2", 2, x=1).finishes
    assert run_of("x: x^2", 2, {"step": 0.5}, x=1).finishes


@pytest.mark.parametrize(("starts", "limit"), [((0.5, 2), {"x": 1}), ((-0.5, 2), None), ((1, 2), None)])
def test_a_shared_limit(starts, limit):
    runs = [run_of("x: x - x^3", 1, x=start) for start in starts]
    assert WithRuns(runs=runs).shared_limit == limit


def test_how_a_limit_shifts_between_models():
    four, three = (Entry(model="m", run=run_of(f"x: {level} - x", 1, x=1)) for level in (4, 3))
    shift = three.shifts_from(four)["x"]
    assert (shift.falls, shift.rises, shift.share) == (True, False, 0.25)
    assert four.shifts_from(four) == {}


def test_the_second_solver_reads_the_reported_path():
    right = run_of("x: -x", 2, x=1)
    bent = [[value * (1 + 1e-4 * time) for time, value in zip(right.path.times, right.path.values[0], strict=True)]]
    wrong = right.model_copy(update={"path": right.path.model_copy(update={"values": bent})})

    def failed(run):
        return [check.name for check in verify_runs(model("x: -x"), [run], (0, 2)) if not check.passed]

    assert (failed(right), failed(wrong)) == ([], ["second solver"])
