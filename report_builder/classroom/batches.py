"""One job for each student, run in worker processes under a progress bar."""

import gc
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, as_completed
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from report_builder.classroom.student import Student
from report_builder.core.terminal import Terminal
from report_builder.pipeline import workers
from report_builder.pipeline.cache import Cache

T = TypeVar("T")
# Enough jobs of one sort to repay a process for its imports.
_JOBS_PER_PROCESS = 15


def _tidily(job: Callable[[], T]) -> T:
    result = job()
    # Laid-out pages are full of cycles, and left to itself the collector would let several students' pile up.
    gc.collect()
    # What is left is libraries and caches, which the next collection need not walk again.
    gc.freeze()
    return result


class Batches:
    """The processes that draw the variants go on to build them, until `close`.

    They are replaced after a batch of jobs of one sort, so that memory does not grow with the class.
    """

    def __init__(self, processes: int, cache: Cache, terminal: Terminal) -> None:
        self.cache = cache
        self._most_processes = processes
        self._terminal = terminal
        self._closing = ExitStack()
        self._pool: Executor | None = None
        self._processes = 0
        self._jobs_given: Counter[str] = Counter()

    def run(
        self, label: str, jobs: Mapping[Student, Callable[[], T]], trial: Callable[[], None] | None = None
    ) -> Iterator[tuple[Student, Future[T]]]:
        """The jobs as they finish. A `trial` starts ahead of them, and stops them all if it raises."""
        students = list(jobs)
        batch_size = _JOBS_PER_PROCESS * self._most_processes
        with self._terminal.progress(label, len(jobs)) as advance:
            for start in range(0, len(students), batch_size):
                batch = students[start : start + batch_size]
                with self._pool_for(label, len(batch)) as pool:
                    verdict = pool.submit(trial) if trial and not start else None
                    running = {pool.submit(_tidily, jobs[student]): student for student in batch}
                    if verdict:
                        verdict.result()
                    for future in as_completed(running):
                        advance()
                        yield running[future], future
                if any(isinstance(future.exception(), BrokenExecutor) for future in running):
                    self.close()
                self.cache.trim()

    def close(self) -> None:
        self._pool = None
        self._closing.close()

    @contextmanager
    def _pool_for(self, label: str, jobs: int) -> Iterator[Executor]:
        wanted = min(self._most_processes, jobs)
        is_worn = self._jobs_given[label] + jobs > _JOBS_PER_PROCESS * self._processes
        if self._pool is None or wanted > self._processes or is_worn:
            self.close()
            self._pool = self._closing.enter_context(workers.processes(wanted))
            self._processes = wanted
            self._jobs_given.clear()
        self._jobs_given[label] += jobs
        # After an error or Ctrl-C the processes are stopped at once, in the middle of their jobs.
        pool, self._pool = self._pool, None
        with self._closing:
            yield pool
            self._pool, self._closing = pool, self._closing.pop_all()
