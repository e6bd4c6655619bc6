"""The last guards against work that never ends or never stops growing."""

import ctypes
import mmap
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from types import FrameType
from typing import TypeVar

from report_builder.core import limits

T = TypeVar("T")

# How often the watchdog looks at the work: small beside any limit, and too seldom to slow it.
_WATCH_SECONDS = 0.1
# Every import passes through this function. It runs once in a process, and so is not counted as work.
_IMPORT = "_find_and_load"
# Linux lists a process's sizes here, in pages. The sixth is its data and stack.
_MEMORY_STATUS = Path("/proc/self/statm")
_DATA_PAGES_FIELD = 5
# Python aborts if many small objects fill memory to its cap, so counted work is stopped this many bytes short of it.
_MEMORY_RESERVE = 150_000_000


class OutOfWork(Exception):
    """The work made more calls than it was allowed."""


class _Interrupt(BaseException):
    """Not an Exception, so that a library's `except Exception` cannot swallow it."""


def processor_seconds() -> float:
    """The only clock that the guards read. Waiting for a busy machine does not move it."""
    return time.process_time()


class _Memory(threading.local):
    """The size past which this thread's guarded work is stopped."""

    ceiling: int | None = None


_memory = _Memory()
_is_own_process = threading.Event()


def own_process() -> None:
    """Let the guards change the whole process. For the command and its workers, never for a caller of the API."""
    _is_own_process.set()
    ignore_lost_interrupts()


def ignore_lost_interrupts() -> None:
    """An interrupt that lands in a finaliser is dropped, and sent again. Python need not print it."""
    previous = sys.unraisablehook

    def hook(event: "sys.UnraisableHookArgs") -> None:
        if not issubclass(event.exc_type, _Interrupt):
            previous(event)

    sys.unraisablehook = hook


def within(seconds: float, work: Callable[[], T]) -> T:
    """Run `work`, or raise TimeoutError after `seconds` of processor time."""
    deadline = processor_seconds() + seconds
    ceiling = _memory.ceiling
    return _watched(work, lambda: processor_seconds() > deadline or _is_past(ceiling), TimeoutError)


def within_calls(most: float, work: Callable[[], T]) -> T:
    """Run `work`, or raise OutOfWork if it makes more than `most` calls of Python functions, or nearly fills memory.

    The count alone decides: work that ends past it, before the watchdog has noticed, has run out all the same.
    """
    calls = 0

    def count(frame: FrameType, event: str, argument: object) -> "Callable[..., None] | None":
        nonlocal calls
        if frame.f_code.co_name == _IMPORT:
            frame.f_trace_lines = False
            return refund_to(calls)
        calls += 1
        return None

    def refund_to(before: int) -> Callable[..., None]:
        def refund(frame: FrameType, event: str, argument: object) -> None:
            nonlocal calls
            calls = before

        return refund

    def counted() -> T:
        sys.settrace(count)
        try:
            return work()
        finally:
            sys.settrace(previous)

    previous = sys.gettrace()
    ceiling = _memory.ceiling
    try:
        return _watched(counted, lambda: calls > most or _is_past(ceiling) or _is_near_memory_cap(), OutOfWork)
    finally:
        # Again, in case the interrupt landed just before that.
        sys.settrace(previous)
        if calls > most:
            raise OutOfWork from None


def _watched(work: Callable[[], T], is_over: Callable[[], bool], error: type[Exception]) -> T:
    """Run `work`, and interrupt it with `error` once it `is_over` its limit.

    A watchdog thread, unlike a signal, also works on Windows and outside the main thread.
    """

    class OwnInterrupt(_Interrupt):
        """A class for each guard, so that an inner guard lets an outer one's interrupt pass."""

    target = threading.get_ident()
    outer_imports = _imports_under_way()
    finished = threading.Event()
    # Held around the test and the interrupt, so that none is sent once the work has finished.
    guard = threading.Lock()
    interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc

    def watch() -> None:
        while not finished.wait(_WATCH_SECONDS):
            with guard:
                # An import that is cut short may leave its package half made for good.
                if not finished.is_set() and _imports_under_way() <= outer_imports and is_over():
                    interrupt(ctypes.c_ulong(target), ctypes.py_object(OwnInterrupt))

    watchdog = threading.Thread(target=watch, daemon=True)
    try:
        try:
            watchdog.start()
            return work()
        finally:
            with guard:
                finished.set()
            watchdog.join()
    except OwnInterrupt:
        raise error from None
    finally:
        # The interrupt may have landed in the block above before it could set this.
        finished.set()


def _imports_under_way() -> set[str]:
    """Python keeps a lock for each. Reading another thread's stack instead is not safe while that thread runs."""
    return set(getattr(sys.modules["_frozen_importlib"], "_module_locks", ()))


def _can_cap_memory() -> bool:
    return sys.platform == "linux" and _MEMORY_STATUS.exists()


def _data_bytes() -> int:
    return int(_MEMORY_STATUS.read_text().split()[_DATA_PAGES_FIELD]) * mmap.PAGESIZE


def _is_near_memory_cap() -> bool:
    if not _can_cap_memory():
        return False
    import resource

    cap, _ = resource.getrlimit(resource.RLIMIT_DATA)
    try:
        return cap != resource.RLIM_INFINITY and _data_bytes() > cap - _MEMORY_RESERVE
    except MemoryError:
        return True


def _is_past(ceiling: int | None) -> bool:
    return ceiling is not None and _data_bytes() > ceiling


def memory_limited() -> AbstractContextManager[None]:
    return memory_capped() if _is_own_process.is_set() else _memory_watched()


@contextmanager
def _memory_watched() -> Iterator[None]:
    """On Linux, have the watchdogs stop work that grows by about SYMBOLIC_BYTES. No limit is set on the process."""
    previous = _memory.ceiling
    if _can_cap_memory():
        _memory.ceiling = _data_bytes() + limits.SYMBOLIC_BYTES - _MEMORY_RESERVE
    try:
        yield
    finally:
        _memory.ceiling = previous


@contextmanager
def memory_capped() -> Iterator[None]:
    """On Linux, turn growth by more than SYMBOLIC_BYTES into a MemoryError. No timer can stop one huge allocation."""
    if not _can_cap_memory():
        yield
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    cap = _data_bytes() + limits.SYMBOLIC_BYTES
    in_force = [limit for limit in (soft, hard) if limit != resource.RLIM_INFINITY]
    resource.setrlimit(resource.RLIMIT_DATA, (min([cap, *in_force]), hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))
