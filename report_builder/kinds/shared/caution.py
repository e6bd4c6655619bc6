"""A second attempt at a task, in which a claim about the long run is made only if its check confirms it.

Confirming every claim at the first attempt would pay for each check twice.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CAUTIOUS = ContextVar("cautious", default=False)


@contextmanager
def cautiously() -> Iterator[None]:
    token = _CAUTIOUS.set(True)
    try:
        yield
    finally:
        _CAUTIOUS.reset(token)


def is_cautious() -> bool:
    return _CAUTIOUS.get()
