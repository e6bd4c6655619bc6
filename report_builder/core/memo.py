"""How a solver asks for a cached record without knowing the cache."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from report_builder.core.records import Record

R = TypeVar("R", bound=Record)


class Memo(Protocol):
    """Keeps a record that outlives the task's own result, such as a derivation in symbols."""

    def __call__(self, key: object, kind: type[R], make: Callable[[], R]) -> R: ...
