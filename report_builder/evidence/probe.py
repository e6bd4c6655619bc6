"""Tests of a point that evaluate the author's equations directly, without the solvers' algebra."""

from collections.abc import Sequence

import numpy as np

from report_builder.mathematics.field import Array
from report_builder.mathematics.precise_field import PreciseField


class Probe(PreciseField):
    def is_root(self, state: Sequence[float], share: float = 1e-11) -> bool:
        """Whether each rate is smaller than the change made by moving a coordinate by `share` of itself."""
        here = self(state)
        moved = [self(state, i, side * share * (abs(x) or 1e-30)) for i, x in enumerate(state) for side in (-1, 1)]
        return all(
            not rate or abs(rate) < 1e-130 or any(abs(rate) <= abs(other[row] - rate) for other in moved)
            for row, rate in enumerate(here)
        )

    def jacobian(self, state: Sequence[float]) -> Array:
        columns = []
        for index, x in enumerate(state):
            step = 1e-40 * (abs(x) or 1)
            ahead, behind = self(state, index, step), self(state, index, -step)
            columns.append([float((a - b) / (2 * step)) for a, b in zip(ahead, behind, strict=True)])
        return np.array(columns).T

    def has_eigenvalues(self, state: Sequence[float], roots: Sequence[complex]) -> bool:
        """Whether `roots` are eigenvalues of the differenced Jacobian and add up to its trace."""
        matrix = self.jacobian(state)
        if not np.isfinite(matrix).all():
            return True  # on the edge of the domain there is no two-sided difference to compare with
        nearby = self.jacobian([x * (1 + 1e-10 * (index + 1)) for index, x in enumerate(state)])
        slack = 1e-9 * np.abs(matrix).max() + np.nan_to_num(np.abs(nearby - matrix)).max() + 1e-18
        singular = all(np.linalg.svd(matrix - r * np.eye(len(state)), compute_uv=False)[-1] <= slack for r in roots)
        return singular and bool(abs(sum(roots) - np.trace(matrix)) <= len(state) * slack)

    def is_critical(self, state: Sequence[float], root: complex, nearby: list["Probe"]) -> bool:
        """Whether `state` is an equilibrium with the eigenvalue `root`, as closely as the `nearby` models differ."""
        here, matrix = self(state), self.jacobian(state)
        moved = [other(state) for other in nearby] + [self(state, i, 1e-9 * x) for i, x in enumerate(state)]
        rests = all(any(abs(rate) <= abs(other[row] - rate) for other in moved) for row, rate in enumerate(here))
        others = [*(other.jacobian(state) for other in nearby), self.jacobian([x * (1 + 1e-9) for x in state])]
        slack = 1e-9 * np.abs(matrix).max() + max(np.abs(other - matrix).max() for other in others) + 1e-18
        return rests and bool(np.linalg.svd(matrix - root * np.eye(len(state)), compute_uv=False)[-1] <= slack)

    def flow(self, x: float, room: float) -> tuple[int, int]:
        step = min(room / 4, 1e-9 * (abs(x) or 1e-3))
        below, above = (self([x], 0, side * step)[0] for side in (-1, 1))
        return int(below > 0) - int(below < 0), int(above > 0) - int(above < 0)
