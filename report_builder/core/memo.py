"""How a solver asks for a cached record without knowing the cache."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol, TypeVar

from report_builder.core.records import Record

R = TypeVar("R", bound=Record)


class Memo(Protocol):
    """Keeps a record that outlives the task's own result, such as a derivation in symbols."""

    def __call__(self, key: object, kind: type[R], make: Callable[[], R]) -> R: ...


_IN_USE: ContextVar[Memo | None] = ContextVar("memo", default=None)


@contextmanager
def using(memo: Memo | None) -> Iterator[None]:
    """Lend `memo` to the calls of `recall` in the block, which lie too deep to be handed it."""
    token = _IN_USE.set(memo)
    try:
        yield
    finally:
        _IN_USE.reset(token)


def recall(key: object, kind: type[R], make: Callable[[], R]) -> R:
    memo = _IN_USE.get()
    return make() if memo is None else memo(key, kind, make)
