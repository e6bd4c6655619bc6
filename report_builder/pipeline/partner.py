"""A list of calls that two processes work through from its two ends."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future, wait
from functools import partial
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")
# Solving here first costs a second of imports. Fewer calls than this are left to the pool, unless they prove slow.
_WORTH_THE_IMPORTS = 6
_PATIENCE_SECONDS = 1.0


class _Call(NamedTuple):
    work: Callable[[], Any]
    outcome: Future[Any]


class Partner(Executor):
    """Hands `pool` one call at a time, from the front, so that the rest stay within reach of `help_out`."""

    def __init__(self, pool: Executor) -> None:
        self._pool = pool
        self._waiting: deque[_Call] = deque()
        self._lock = threading.Lock()
        self._is_busy = False

    def submit(self, function: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        call = _Call(partial(function, *args, **kwargs), Future())
        with self._lock:
            self._waiting.append(call)
            was_busy, self._is_busy = self._is_busy, True
        if not was_busy:
            self._hand_over()
        return call.outcome

    def help_out(self, meanwhile: Callable[[], object] = tuple) -> None:
        """Make the waiting calls here, from the back, since neighbours tend to share their imports and their work.

        While the pool is left to manage alone, `meanwhile` uses the time.
        """
        with self._lock:
            few = [call.outcome for call in self._waiting] if len(self._waiting) < _WORTH_THE_IMPORTS else []
        if few:
            meanwhile()
            wait(few, _PATIENCE_SECONDS)
        while call := self._last():
            try:
                call.outcome.set_result(call.work())
            except Exception as error:
                call.outcome.set_exception(error)

    def _last(self) -> _Call | None:
        with self._lock:
            return self._waiting.pop() if self._waiting else None

    def _hand_over(self) -> None:
        call = self._first()
        if call is None:
            return
        try:
            self._pool.submit(call.work).add_done_callback(partial(self._take_back, call))
        except Exception as error:
            self._give_up(call, error)

    def _first(self) -> _Call | None:
        with self._lock:
            self._is_busy = bool(self._waiting)
            return self._waiting.popleft() if self._waiting else None

    def _take_back(self, call: _Call, done: Future[Any]) -> None:
        try:
            call.outcome.set_result(done.result())
        except BaseException as error:
            self._give_up(call, error)
        else:
            self._hand_over()

    def _give_up(self, call: _Call, error: BaseException) -> None:
        """Results are awaited in order, so after a failure at the front nothing behind it is wanted."""
        call.outcome.set_exception(error)
        while behind := self._first():
            behind.outcome.set_exception(error)
