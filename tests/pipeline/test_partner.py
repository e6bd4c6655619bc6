"""Two processes at one list of calls."""

import os
from concurrent.futures import Executor, Future

import pytest

from report_builder.pipeline import workers
from report_builder.pipeline.partner import Partner


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr("report_builder.pipeline.partner._PATIENCE_SECONDS", 0)


class Stalled(Executor):
    """Takes calls, and answers only when the test says."""

    def __init__(self):
        self.calls = []

    def submit(self, function):
        self.calls.append((function, Future()))
        return self.calls[-1][1]


def test_the_pool_takes_from_the_front_and_the_caller_from_the_back():
    pool, made = Stalled(), []
    partner = Partner(pool)
    outcomes = [partner.submit(made.append, number) for number in range(4)]
    assert len(pool.calls) == 1
    pool.calls[0][1].set_result("first")
    assert len(pool.calls) == 2
    partner.help_out()
    assert made == [3, 2]
    assert [outcome.done() for outcome in outcomes] == [True, False, True, True]
    assert outcomes[0].result() == "first"


def test_a_failure_at_the_front_spares_the_work_behind_it():
    pool, made = Stalled(), []
    partner = Partner(pool)
    outcomes = [partner.submit(made.append, number) for number in range(3)]
    pool.calls[0][1].set_exception(ValueError("first"))
    partner.help_out()
    assert made == []
    assert [str(outcome.exception()) for outcome in outcomes] == ["first"] * 3


def test_a_failure_at_the_back_waits_for_its_turn():
    partner = Partner(Stalled())
    _, middle, last = partner.submit(int, "1"), partner.submit(int, "2"), partner.submit(int, "x")
    partner.help_out()
    assert middle.result() == 2
    with pytest.raises(ValueError, match="'x'"):
        last.result()


@pytest.mark.parametrize(("calls", "is_idle"), [(1, False), (3, True), (20, False)])
def test_only_a_caller_that_would_be_idle_does_something_else_meanwhile(calls, is_idle):
    partner, done = Partner(Stalled()), []
    for _ in range(calls):
        partner.submit(int)
    partner.help_out(meanwhile=lambda: done.append("other work"))
    assert bool(done) == is_idle


def test_unhelped_the_other_process_does_it_all_and_can_start_again():
    with workers.processes(1) as pool:
        partner = Partner(pool)
        first = [partner.submit(os.getpid) for _ in range(3)]
        pids = {outcome.result() for outcome in first} | {partner.submit(os.getpid).result()}
    assert len(pids) == 1
    assert os.getpid() not in pids
