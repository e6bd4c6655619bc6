"""Newton's method from many starts at once in doubles, and the polishing of each result to full precision."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from report_builder.core.records import Interval
from report_builder.core.tolerances import TINY
from report_builder.mathematics import precise
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.precise import DenseMatrix, Point, Real, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.tidy import Tidy

# Starts in each of the four groups. A large system gets a quarter as many, since each costs more.
_STARTS = 1500
_MOST_UNKNOWNS_FOR_ALL_STARTS = 5
# Multiples of their square roots, modulo one, fill a cube evenly.
_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31)
# The sizes above which two of the groups are spread over all scales, and the reach of the group near the origin.
_SMALLEST_SCALES = (1e-6, 1.0)
_NEAR_ORIGIN = 10

# In doubles. At a multiple zero each iteration only gains a fixed share, so many are allowed.
_MOST_ITERATIONS = 90
# Singular values below this share of the largest are rounding error.
_RANK_CUTOFF = 1e-13
# A point has settled when its step and its residual are these shares of its size, taken as at least _LEAST_SIZE.
_SETTLED_STEP = 1e-9
_SETTLED_RESIDUAL = 1e-6
_LEAST_SIZE = 1e-12
# A zero on a bound of the box may be approached from outside.
_BOUND_SLACK = 1e-6
# Results are one zero if they differ by these shares of a coordinate and of the largest one, plus a floor.
_SAME_COORDINATE = 1e-7
_SAME_OVERALL = 1e-12
_SAME_FLOOR = 1e-15
# Polishing is slow, and a curve of zeros would give a different result for every start.
_MOST_RESULTS = 300

# A simple number is tried first if it is within this share of a coordinate, taken as at least _LEAST_COORDINATE.
_SIMPLE_SHARE = 1e-6
_LEAST_COORDINATE = 1e-3
# In 120 digits. Enough for a double zero, whose error only halves each time, to pass 60 digits.
_MOST_POLISHES = 250
_POLISHED_STEP = 1e-100
# Added to the normal equations, so that the step exists where the zeros are not isolated.
_RIDGE = 1e-90
# A coordinate this small beside the others is a zero that was never quite reached.
_NEGLIGIBLE = 1e-70
# Polishing must stay within this share of the guess, plus a floor.
_DRIFT_SHARE = 1e-3
_DRIFT_FLOOR = 1e-6

# A Jacobian whose singular values differ by less than this ratio is regular, which makes its zero isolated.
_REGULAR_RATIO = 1e-7
# How far from a singular zero another is sought, as a share of its size.
_NEIGHBOUR_REACH = 1e-2


def spread_starts(bounds: list[Interval]) -> Array:
    """Points spread evenly, over all scales and near the origin, by an additive recurrence."""
    count = _STARTS if len(bounds) <= _MOST_UNKNOWNS_FOR_ALL_STARTS else _STARTS // 4
    shares = np.outer(np.arange(1, count + 1), np.sqrt(_PRIMES[: len(bounds)])) % 1
    low, high = np.array(bounds).T

    groups = [low + shares * (high - low)]
    for unit in _SMALLEST_SCALES:
        first = np.arcsinh(low / unit)
        last = np.arcsinh(high / unit)
        groups.append(unit * np.sinh(first + shares * (last - first)))
    groups.append(np.clip(2 * _NEAR_ORIGIN * shares - _NEAR_ORIGIN, low, high))
    return np.concatenate(groups)


class Newton:
    """Any number of equations in some unknowns. `known` gives the values of their other symbols."""

    def __init__(self, equations: list[Expr], unknowns: list[Expr], known: Point) -> None:
        self._equations = equations
        self._unknowns = unknowns
        self._known = known
        # The Jacobian, row after row.
        self._slopes = [equation.diff(unknown) for equation in equations for unknown in unknowns]

        names = [unknown.name for unknown in unknowns]
        constants = {symbol.name: float(value) for symbol, value in known.items()}
        tidy = Tidy()
        self._residual = on_arrays([tidy(equation) for equation in equations], names, constants)
        self._jacobian = on_arrays([tidy(slope) for slope in self._slopes], names, constants)

    def converge(self, starts: Array, bounds: list[Interval]) -> Iterator[Array]:
        """The different points within `bounds` on which the starts settle, smallest first."""
        points = self._iterate(starts)
        low, high = np.array(bounds).T
        slack = _BOUND_SLACK * np.maximum(np.abs(low), np.abs(high))
        inside = (points >= low - slack) & (points <= high + slack)
        points = points[inside.all(axis=1)]
        points = points[np.argsort(np.abs(points).sum(axis=1), kind="stable")]

        for _ in range(_MOST_RESULTS):
            if not len(points):
                return
            first = points[0]
            yield first
            tolerance = _SAME_COORDINATE * np.abs(first) + _SAME_OVERALL * np.abs(first).max() + _SAME_FLOOR
            is_same = (np.abs(points - first) <= tolerance).all(axis=1)
            points = points[~is_same]

    def polish(self, guess: Array) -> Point | None:
        """The zero at `guess` in full precision, or None if there is none."""
        simple = self._simple_point_near(guess)
        if simple is not None and precise.all_zero(self._equations, simple):
            return simple

        point = self._refined(guess)
        if point is None:
            return None
        negligible = _NEGLIGIBLE * mp.norm(point)
        at = self._named([x if abs(x) > negligible else mp.zero for x in point])
        return at if precise.all_zero(self._equations, at) else None

    def has_neighbours(self, point: Array) -> bool:
        """Whether a small move along the Jacobian's null direction lands on another zero."""
        matrix = self._jacobian(*point).reshape(len(self._equations), -1)
        if not np.isfinite(matrix).all():
            return False
        _, sizes, directions = np.linalg.svd(matrix)
        if len(sizes) == len(point) and sizes[-1] > _REGULAR_RATIO * sizes[0]:
            return False

        reach = _NEIGHBOUR_REACH * (np.abs(point).max() or 1)
        null = directions[-1]
        for landed in self._iterate(point + reach * np.array([null, -null])):
            # It must neither fall back to the point nor run off to an unrelated zero.
            moved = np.linalg.norm(landed - point) / reach
            if 0.5 < moved < 2 and self.polish(landed):
                return True
        return False

    def _iterate(self, points: Array) -> Array:
        """Where the points settle. Those that do not, or that leave the domain, are dropped."""
        settled = []
        with np.errstate(all="ignore"):
            for _ in range(_MOST_ITERATIONS):
                points, residual, matrix = self._linearised(points)
                step = np.einsum("kij,kj->ki", np.linalg.pinv(matrix, rcond=_RANK_CUTOFF), residual)
                size = np.abs(points).max(axis=1, initial=_LEAST_SIZE)
                has_stopped = np.abs(step).max(axis=1, initial=0) <= _SETTLED_STEP * size
                is_zero = np.abs(residual).max(axis=1, initial=0) <= _SETTLED_RESIDUAL * size

                points = points - step
                settled.append(points[has_stopped & is_zero])
                points = points[~has_stopped]
        return np.concatenate(settled)

    def _linearised(self, points: Array) -> tuple[Array, Array, Array]:
        """The points in the domain, their residuals and their Jacobians, with each row scaled to size one."""
        shape = (len(points), len(self._equations), len(self._unknowns))
        residual = self._residual(*points.T).T
        matrix = self._jacobian(*points.T).T.reshape(shape)
        usable = np.isfinite(residual).all(axis=1) & np.isfinite(matrix).all(axis=(1, 2))

        matrix = matrix[usable]
        row_sizes = np.abs(matrix).max(axis=2, initial=TINY)
        residual = np.nan_to_num(residual[usable] / row_sizes)
        return points[usable], residual, matrix / row_sizes[:, :, None]

    def _simple_point_near(self, guess: Array) -> Point | None:
        coordinates = []
        for x in guess:
            near = precise.simple_numbers(x, _SIMPLE_SHARE * max(abs(x), _LEAST_COORDINATE))
            if not near:
                return None
            coordinates.append(precise.value(near[0], {}))
        return self._named(coordinates)

    def _refined(self, guess: Array) -> DenseMatrix | None:
        start = mp.matrix(guess.tolist())
        allowed_drift = _DRIFT_SHARE * np.abs(guess).max() + _DRIFT_FLOOR
        point = start
        with suppress(ArithmeticError):
            for _ in range(_MOST_POLISHES):
                step = self._precise_step(self._named(list(point)))
                point = point - step
                if mp.norm(point - start) > allowed_drift:
                    return None  # the rates were only small here, as they are far out along a decaying tail
                if mp.norm(step) <= _POLISHED_STEP * mp.norm(point):
                    break
        return point

    def _precise_step(self, at: Point) -> DenseMatrix:
        """The Gauss-Newton step, which needs no square Jacobian."""
        size = len(self._unknowns)
        residual = mp.matrix([precise.value(equation, at, raw=True) for equation in self._equations])
        slopes = [precise.value(slope, at, raw=True) for slope in self._slopes]
        matrix = mp.matrix([slopes[start : start + size] for start in range(0, len(slopes), size)])
        normal = matrix.T * matrix
        ridge = mp.eye(size) * mp.mnorm(normal) * _RIDGE
        return mp.lu_solve(normal + ridge, matrix.T * residual)

    def _named(self, coordinates: list[Real]) -> Point:
        return self._known | dict(zip(self._unknowns, coordinates, strict=True))
