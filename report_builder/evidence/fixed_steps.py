import numpy as np

from report_builder.core.records import Interval, State
from report_builder.mathematics.field import Array, Field
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.model.system import Model

# For each method: the rows of its Butcher tableau, and its weights.
_TABLEAUS: dict[str, tuple[list[list[float]], list[float]]] = {
    "euler": ([[]], [1]),
    "improved_euler": ([[], [1]], [1 / 2, 1 / 2]),
    "rk4": ([[], [1 / 2], [0, 1 / 2], [0, 0, 1]], [1 / 6, 1 / 3, 1 / 3, 1 / 6]),
}


def stepped(model: Model, method: str, start: State, span: Interval, step: float, final: State) -> bool:
    """Whether each step obeys the method's tableau, and the last one ends at `final`."""
    field = Field(model)
    times, states = march(field, method, list(start.values()), span, step)
    rows, weights = _TABLEAUS[method]
    here, lengths = states[:, :-1], np.minimum(np.diff(times) * (1 + 1e-6), step)
    lengths[-1:] = np.where(lengths[-1:] == step, step, np.diff(times)[-1:])
    slopes: list[Array] = []
    with np.errstate(all="ignore"):
        for row in rows:
            moved = here + lengths * sum(a * k for a, k in zip(row, slopes, strict=True))
            slopes.append(field.grid(times[:-1] + sum(row) * lengths, *moved))
        expected = here + lengths * sum(b * k for b, k in zip(weights, slopes, strict=True))
        size = np.abs(here) + np.abs(expected) + lengths * np.abs(slopes).max(axis=0, initial=0)
        size += 1e-6 * np.maximum.accumulate(size, axis=1)
        wrong = np.abs(expected - states[:, 1:]) > 1e-8 * size
    return not wrong.any() and bool(np.allclose(states[:, -1], list(final.values()), rtol=1e-12, atol=0))
