"""The last guards against work that never ends or never stops growing."""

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
from report_builder.core.watchdog import Interrupt, watched

T = TypeVar("T")

# Every import passes through this function. It runs once in a process, and so is not counted as work.
_IMPORT = "_find_and_load"
# Linux lists a process's sizes here, in pages. The sixth is its data and stack.
_MEMORY_STATUS = Path("/proc/self/statm")
_DATA_PAGES_FIELD = 5
# Python aborts if many small objects fill memory to its cap, so counted work is stopped this many bytes short of it.
_MEMORY_RESERVE = 150_000_000


class OutOfWork(Exception):
    """The work made more calls than it was allowed."""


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
        if not issubclass(event.exc_type, Interrupt):
            previous(event)

    sys.unraisablehook = hook


def within(seconds: float, work: Callable[[], T]) -> T:
    """Run `work`, or raise TimeoutError after `seconds` of processor time."""
    deadline = processor_seconds() + seconds
    ceiling = _memory.ceiling
    return watched(work, lambda: processor_seconds() > deadline or _is_past(ceiling), TimeoutError)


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
        return watched(counted, lambda: calls > most or _is_past(ceiling) or _is_near_memory_cap(), OutOfWork)
    finally:
        # Again, in case the interrupt landed just before that.
        sys.settrace(previous)
        if calls > most:
            raise OutOfWork from None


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
