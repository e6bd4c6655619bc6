import os
import time
from concurrent.futures import BrokenExecutor
from contextlib import closing
from functools import partial

import pytest

from report_builder.classroom import batches
from report_builder.classroom.student import Student
from report_builder.core.terminal import Terminal
from report_builder.pipeline.cache import Cache

# Long enough to stand for a job that never ends.
FOR_EVER = partial(time.sleep, 3600)


@pytest.fixture
def runner(monkeypatch):
    monkeypatch.setattr(batches, "_JOBS_PER_PROCESS", 2)
    with closing(batches.Batches(1, Cache(), Terminal(quiet=True))) as runner:
        yield runner


def run(runner, label, *jobs, trial=None):
    by_student = {Student(str(number), ""): job for number, job in enumerate(jobs)}
    done = dict(runner.run(label, by_student, trial))
    return [done[student] for student in by_student]


def test_the_process_that_draws_builds_too_and_is_replaced_after_a_batch(runner):
    drawers = [future.result() for future in run(runner, "Drawing", *[os.getpid] * 2)]
    builders = [future.result() for future in run(runner, "Building", *[os.getpid] * 3)]
    assert drawers == builders[:2] == [drawers[0]] * 2
    assert builders[2] not in (drawers[0], os.getpid())


def test_a_failed_trial_stops_the_jobs_behind_it(runner):
    with pytest.raises(ValueError, match="hopeless"):
        run(runner, "Drawing", FOR_EVER, trial=partial(int, "hopeless"))
    assert run(runner, "Drawing", partial(abs, -3))[0].result() == 3


def test_a_process_that_dies_spoils_no_later_run(runner):
    assert isinstance(run(runner, "Building", partial(os._exit, 1))[0].exception(), BrokenExecutor)
    assert run(runner, "Drawing", partial(abs, -3))[0].result() == 3
