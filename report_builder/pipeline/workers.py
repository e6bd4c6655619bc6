"""Where work runs: in a second process beside the typesetting, in a pool, or in this process."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from report_builder.core import guards

T = TypeVar("T")

# Python's own thresholds would have the collector walk a growing page tree hundreds of times.
_COLLECTOR_THRESHOLDS = (200_000, 50, 100)
_PARENT_POLL_SECONDS = 0.5


class InProcess(Executor):
    """Runs each call as it is submitted."""

    def submit(self, function: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(function(*args, **kwargs))
        return future


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def tune_process() -> None:
    """Layout makes millions of objects that live until it ends, and our matrices are too small for threads."""
    gc.set_threshold(*_COLLECTOR_THRESHOLDS)
    guards.own_process()
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")


def start_worker(parent: int) -> None:
    # Ctrl-C reaches the whole process group, but it is for the parent to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    tune_process()
    threading.Thread(target=_exit_with_parent, args=(parent,), daemon=True).start()


def _exit_with_parent(parent: int) -> None:
    """A parent that is killed outright cannot stop its workers, so each watches for that itself."""
    while os.getppid() == parent:
        time.sleep(_PARENT_POLL_SECONDS)
    os._exit(1)


@contextmanager
def processes(count: int) -> Iterator[Executor]:
    """A pool whose processes start at the first call and never outlive the block."""
    # Forking keeps the imports already made, but is only safe on Linux and before any thread has started.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    context = multiprocessing.get_context("fork" if can_fork else "spawn")
    before = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, context, initializer=start_worker, initargs=(os.getpid(),))
    try:
        yield pool
    except BaseException:
        for child in set(multiprocessing.active_children()) - before:
            child.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
