"""Budgets count work: the outcome is the same on a slow machine and on a busy one."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy as sp
from support import LOTKA_VOLTERRA, contents, yaml_for

import report_builder as rb
from report_builder.core import guards, limits
from report_builder.kinds.runner import solve_and_check
from report_builder.mathematics.symbolic import budget
from report_builder.mathematics.symbolic.budget import Outcome, attempt, bounded
from report_builder.mathematics.textbook import catalogue
from report_builder.pipeline.cache import Cache

BUDGET = 100_000


def nothing():
    return None


def calls(count):
    for _ in range(count):
        nothing()
    return "done"


def endless():
    while True:
        try:
            nothing()
        except Exception:
            continue


@pytest.fixture
def slower(monkeypatch):
    """Makes the machine seem so many times slower."""
    return lambda times: monkeypatch.setattr(guards, "processor_seconds", lambda: times * time.process_time())


@pytest.fixture
def small_budget(monkeypatch):
    """An empty function is called far faster than anything in SymPy."""
    monkeypatch.setattr(limits, "SYMBOLIC_CALLS", BUDGET)
    monkeypatch.setattr(budget, "_MOST_CALLS_PER_SECOND", 1e9)


@pytest.fixture
def busy_neighbour():
    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as process:
        yield
        process.kill()


@pytest.mark.parametrize("times", [1, 1000])
def test_the_count_decides_and_the_clock_does_not(small_budget, slower, times):
    slower(times)
    assert attempt(lambda: calls(BUDGET - 100)) == Outcome("done")
    assert attempt(lambda: calls(BUDGET + 100)) == Outcome(out_of_work=True)
    assert attempt(lambda: calls(BUDGET + 100), effort=2) == Outcome("done")


def test_work_that_never_ends_runs_out_in_any_thread(small_budget):
    assert attempt(endless).out_of_work
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(attempt, endless).result().out_of_work


def test_a_refusal_is_not_a_lack_of_work():
    def refuse():
        raise NotImplementedError

    assert attempt(refuse) == Outcome(None, out_of_work=False)


def test_inner_attempts_spend_the_outer_budget(small_budget):
    def inner_attempts(count):
        return [bounded(lambda: calls(BUDGET // 3)) for _ in range(count)]

    assert bounded(lambda: inner_attempts(2)) == ["done", "done"]
    assert attempt(lambda: inner_attempts(4)).out_of_work
    assert attempt(lambda: bounded(endless) or "carried on").out_of_work


def test_a_warm_cache_gives_no_head_start(small_budget, slower):
    """The expansion takes several budgets, and next to nothing once SymPy has cached it."""
    x, y, z = sp.symbols("x y z")

    def expansion():
        return sp.expand((x + y + z + 1) ** 16)

    expansion()
    slower(1000)
    assert attempt(expansion).out_of_work


def test_an_import_is_neither_counted_nor_cut_short(tmp_path, monkeypatch):
    (tmp_path / "slow_to_import.py").write_text("import time\nlist(n for n in range(5000))\ntime.sleep(0.3)\nvalue = 7")
    monkeypatch.syspath_prepend(tmp_path)
    assert guards.within_calls(100, lambda: __import__("slow_to_import").value) == 7


def test_an_inner_guard_lets_the_outer_one_stop_the_work():
    def patient():
        try:
            guards.within(1000, endless)
        except TimeoutError:
            return "swallowed"

    with pytest.raises(TimeoutError):
        guards.within(0.01, patient)


def test_the_last_guard_names_the_task_and_caches_nothing(folder, tmp_path, monkeypatch):
    task = rb.load(folder(yaml_for("x: -x", "closed_form"))).tasks["a"]
    monkeypatch.setattr(limits, "TASK_SECONDS", 0.01)
    monkeypatch.setattr(catalogue, "_if_it_applies", lambda method, problem: endless())
    with pytest.raises(rb.InputError, match=r"The task 'a' was stopped after 0\.01 seconds"):
        solve_and_check(task, Cache(tmp_path / "cache").memo)
    assert not (tmp_path / "cache").exists()


@pytest.mark.long
def test_a_slow_and_busy_machine_writes_the_same_bytes(folder, slower, monkeypatch, request):
    projects = [
        yaml_for("x: t sin(t) - x", "closed_form, starts: [1]"),
        yaml_for(LOTKA_VOLTERRA, "orbits", "equilibria"),
    ]

    def built():
        roots = list(map(folder, projects))
        for root in roots:
            rb.build(rb.load(root), root / "out", editions=["key"], formats=["html"])
        return [contents(root / "out") for root in roots]

    usual = built()
    request.getfixturevalue("busy_neighbour")
    slower(10)
    assert built() == usual
    # So slow that every attempt is counted.
    monkeypatch.setattr(budget, "_MOST_CALLS_PER_SECOND", float("inf"))
    assert built() == usual


@pytest.mark.skipif(sys.platform != "linux", reason="memory is capped only on Linux")
def test_counted_work_is_stopped_before_small_objects_fill_the_memory():
    def hoard():
        kept = []
        while True:
            kept.append([bytearray(400) for _ in range(1000)])
            time.sleep(0.0005)

    with pytest.raises(guards.OutOfWork), guards.memory_capped():
        guards.within_calls(10**9, hoard)
