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


class _OutOfTime(BaseException):
    """Not an Exception, so that a library's `except Exception` cannot swallow it."""


def ignore_lost_interrupts() -> None:
    """An interrupt that lands in a finaliser is dropped, and sent again. Python need not print it."""
    previous = sys.unraisablehook
    sys.unraisablehook = lambda event: None if event.exc_type is _OutOfTime else previous(event)


def within(seconds: float, work: Callable[[], T]) -> T:
    """Run `work`, or raise TimeoutError after `seconds` of processor time.

    Processor time keeps the outcome the same on a busy machine. A watchdog thread, unlike a signal,
    also works on Windows and outside the main thread.
    """
    target = ctypes.c_ulong(threading.get_ident())
    deadline = time.process_time() + seconds
    finished, guard = threading.Event(), threading.Lock()
    interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc

    def watch() -> None:
        while not finished.wait(0.1):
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
        finished.set()


@contextmanager
def memory_capped() -> Iterator[None]:
    """On Linux, turn growth by more than SYMBOLIC_BYTES into a MemoryError. No timer can stop one huge allocation."""
    if sys.platform != "linux" or not Path("/proc/self/statm").exists():
        yield
        return
    import resource

    before = resource.getrlimit(resource.RLIMIT_DATA)
    cap = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize() + limits.SYMBOLIC_BYTES
    resource.setrlimit(resource.RLIMIT_DATA, (min([cap, *(limit for limit in before if limit >= 0)]), before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, before)
