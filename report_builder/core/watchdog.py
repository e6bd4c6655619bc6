"""Interrupting work that is over a limit. A thread, unlike a signal, also does that on Windows and in any thread."""

import ctypes
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

T = TypeVar("T")

# How often the watchdog looks at the work: small beside any limit, and too seldom to slow it.
_WATCH_SECONDS = 0.1


class Interrupt(BaseException):
    """Not an Exception, so that a library's `except Exception` cannot swallow it."""


class _Watch(NamedTuple):
    is_over: Callable[[], bool]
    interrupt: type[Interrupt]
    outer_imports: set[str]


class _Watchdog:
    """Keeps the watches on one thread's work, outermost first."""

    def __init__(self) -> None:
        self.watches: list[_Watch] = []
        # Held around the test and the interrupt, so that none is sent once the work has finished.
        self.lock = threading.Lock()
        self.dismissed = threading.Event()
        self.thread = threading.Thread(target=self._watch, args=(threading.get_ident(),), daemon=True)

    def _watch(self, target: int) -> None:
        while not self.dismissed.wait(_WATCH_SECONDS):
            with self.lock:
                if due := self._due():
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(target), ctypes.py_object(due.interrupt))

    def _due(self) -> _Watch | None:
        # An import that is cut short may leave its package half made for good.
        imports = _imports_under_way()
        return next((watch for watch in self.watches if imports <= watch.outer_imports and watch.is_over()), None)

    def keep_only(self, depth: int) -> None:
        with self.lock:
            del self.watches[depth:]


class _OnDuty(threading.local):
    watchdog: _Watchdog | None = None


_on_duty = _OnDuty()
if hasattr(os, "register_at_fork"):
    # A forked process has none of its parent's threads.
    os.register_at_fork(after_in_child=lambda: setattr(_on_duty, "watchdog", None))


@contextmanager
def one_watchdog() -> Iterator[_Watchdog]:
    """All the watches in the block share a thread, since starting one takes longer than most guarded work."""
    if _on_duty.watchdog:
        yield _on_duty.watchdog
        return
    watchdog = _Watchdog()
    watchdog.thread.start()
    _on_duty.watchdog = watchdog
    try:
        yield watchdog
    finally:
        _on_duty.watchdog = None
        watchdog.dismissed.set()
        watchdog.thread.join()


def watched(work: Callable[[], T], is_over: Callable[[], bool], error: type[Exception]) -> T:
    """Run `work`, and interrupt it with `error` once it `is_over` its limit."""

    class OwnInterrupt(Interrupt):
        """A class for each watch, so that an inner one lets an outer one's interrupt pass."""

    with one_watchdog() as watchdog:
        depth = len(watchdog.watches)
        try:
            try:
                watchdog.watches.append(_Watch(is_over, OwnInterrupt, _imports_under_way()))
                return work()
            finally:
                watchdog.keep_only(depth)
        except OwnInterrupt:
            raise error from None
        finally:
            # The interrupt may have landed in the block above before it could do this.
            watchdog.keep_only(depth)


def _imports_under_way() -> set[str]:
    """Python keeps a lock for each. Reading another thread's stack instead is not safe while that thread runs."""
    return set(getattr(sys.modules["_frozen_importlib"], "_module_locks", ()))
