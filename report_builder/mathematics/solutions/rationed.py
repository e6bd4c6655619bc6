"""A bound on the work of a search, however long a stretch it asks a solver for."""

from collections.abc import Sequence

from report_builder.mathematics.field import Array, Field
from report_builder.model.system import Model


class Exhausted(Exception):
    pass


class Rationed(Field):
    """A field that gives up after so many calls."""

    def __init__(self, model: Model, calls: int) -> None:
        super().__init__(model)
        self._calls_left = calls

    def __call__(self, time: float, state: Sequence[float] | Array) -> list[float]:
        self._calls_left -= 1
        if self._calls_left < 0:
            raise Exhausted
        return super().__call__(time, state)
