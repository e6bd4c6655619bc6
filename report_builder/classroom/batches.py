"""One job for each student, run in worker processes under a progress bar."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, as_completed
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from report_builder.classroom.student import Student
from report_builder.core.terminal import Terminal
from report_builder.pipeline import workers
from report_builder.pipeline.cache import Cache

T = TypeVar("T")
# Enough jobs to repay a process for its imports.
_JOBS_PER_PROCESS = 15


@dataclass(frozen=True)
class Batches:
    processes: int
    cache: Cache
    terminal: Terminal

    def run(self, label: str, jobs: Mapping[Student, Callable[[], T]]) -> Iterator[tuple[Student, Future[T]]]:
        """The jobs as they finish. Each batch gets fresh processes, so memory does not grow with the class."""
        waiting = iter(jobs.items())
        batch_size = _JOBS_PER_PROCESS * self.processes
        with self.terminal.progress(label, len(jobs)) as advance:
            while batch := list(islice(waiting, batch_size)):
                with workers.processes(min(self.processes, len(batch))) as pool:
                    running = {pool.submit(job): student for student, job in batch}
                    for future in as_completed(running):
                        advance()
                        yield running[future], future
                self.cache.trim()
