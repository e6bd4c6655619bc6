"""A second attempt at a task, in which a claim about the long run is made only if its check confirms it.

Confirming every claim at the first attempt would pay for each check twice.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from report_builder.kinds.shared.checks import Method

_FAILED: ContextVar[tuple[Method, ...]] = ContextVar("failed", default=())


@contextmanager
def cautiously(failed: Iterable[Method]) -> Iterator[None]:
    token = _FAILED.set(tuple(failed))
    try:
        yield
    finally:
        _FAILED.reset(token)


def is_cautious() -> bool:
    return bool(_FAILED.get())


def has_failed(method: Method) -> bool:
    """Whether this is the second attempt, and the first failed the check by `method`."""
    return method in _FAILED.get()
