"""The last guards against work that never ends or never stops growing."""

import ctypes
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from report_builder.core import limits

T = TypeVar("T")

# How often the watchdog looks at the clock: small beside any limit, and too seldom to slow the work.
_WATCH_SECONDS = 0.1
# Linux lists a process's sizes here, in pages. The sixth is its data and stack.
_MEMORY_STATUS = Path("/proc/self/statm")
_DATA_PAGES_FIELD = 5


class _OutOfTime(BaseException):
    """Not an Exception, so that a library's `except Exception` cannot swallow it."""


def ignore_lost_interrupts() -> None:
    """An interrupt that lands in a finaliser is dropped, and sent again. Python need not print it."""
    previous = sys.unraisablehook

    def hook(event: "sys.UnraisableHookArgs") -> None:
        if event.exc_type is not _OutOfTime:
            previous(event)

    sys.unraisablehook = hook


def within(seconds: float, work: Callable[[], T]) -> T:
    """Run `work`, or raise TimeoutError after `seconds` of processor time.

    Processor time keeps the outcome the same on a busy machine. A watchdog thread, unlike a signal,
    also works on Windows and outside the main thread.
    """
    target = ctypes.c_ulong(threading.get_ident())
    deadline = time.process_time() + seconds
    finished = threading.Event()
    # Held around the test and the interrupt, so that none is sent once the work has finished.
    guard = threading.Lock()
    interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc

    def watch() -> None:
        while not finished.wait(_WATCH_SECONDS):
            with guard:
                if time.process_time() > deadline and not finished.is_set():
                    interrupt(target, ctypes.py_object(_OutOfTime))

    watchdog = threading.Thread(target=watch, daemon=True)
    watchdog.start()
    try:
        try:
            return work()
        finally:
            with guard:
                finished.set()
            watchdog.join()
    except _OutOfTime:
        raise TimeoutError from None
    finally:
        # The interrupt may have landed in the block above before it could set this.
        finished.set()


@contextmanager
def memory_capped() -> Iterator[None]:
    """On Linux, turn growth by more than SYMBOLIC_BYTES into a MemoryError. No timer can stop one huge allocation."""
    if sys.platform != "linux" or not _MEMORY_STATUS.exists():
        yield
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    pages = int(_MEMORY_STATUS.read_text().split()[_DATA_PAGES_FIELD])
    cap = pages * resource.getpagesize() + limits.SYMBOLIC_BYTES
    in_force = [limit for limit in (soft, hard) if limit != resource.RLIM_INFINITY]
    resource.setrlimit(resource.RLIMIT_DATA, (min([cap, *in_force]), hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))
