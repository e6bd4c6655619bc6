"""The zeros of one transcendental expression in an interval, by sampling it and its slope."""

import math
from collections.abc import Iterator
from copy import copy
from itertools import pairwise

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from report_builder.core.records import Interval
from report_builder.core.tolerances import DOUBLE_ROUNDING
from report_builder.mathematics import precise
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.precise import CANCELLED, PERIODIC, Point, Real, Undefined, mp
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.tidy import Tidy

# Odd, so that the middle of the interval is a sample.
_EVEN_SAMPLES = 8001
# Thirty samples to each of 24 powers of ten.
_SCALES = np.geomspace(1e-12, 1e12, 24 * 30 + 1)
# Samples of the two grids that are relatively closer than this are one sample.
_SAME_SAMPLE = 1e-9
# More than a report could list.
_MOST_ZEROS = 500
# A wave that turns fully within more than this many cells with a change of sign hides many more zeros in them.
_MOST_UNRESOLVED = 10
# The steps of a floor are located in this many cells, of those that hold no more than a few.
_MOST_STEPPED_CELLS = 60
_MOST_STEPS_IN_CELL = 3

# A sum of doubles below this share of its terms has too few digits left for its sign to be trusted.
_DOUBTFUL_SHARE = 1e-11
# How near to a simple number a result must be, as a share of its cell, to be tried as that number.
_SIMPLE_SHARE = 1e-12
# Enough to shrink a cell to neighbouring doubles.
_EDGE_HALVINGS = 60
# A relative step off a corner or turn: nearer than any zero that the inputs' 40 digits can set apart from it.
_BESIDE = 1e-40
# A relative step off a zero, after which only a flat stretch is still zero.
_ISOLATION_STEP = 1e-3


class TooManyZeros(Exception):
    """The interval holds more zeros than a report could list."""


def sample_points(low: float, high: float) -> Array:
    """An even grid, and a geometric one so that no scale between the bounds is skipped."""
    points = np.concatenate([np.linspace(low, high, _EVEN_SAMPLES), _SCALES, -_SCALES, [0.0]])
    points = np.unique(points[(points >= low) & (points <= high)])
    apart_from_next = np.diff(points) > _SAME_SAMPLE * np.abs(points[1:])
    return points[np.append(apart_from_next, True)]


def _corner_at(rounded: float, corners: list[Real]) -> Real:
    """The corner for which a rounded number stands, or that number if there is none."""
    tolerance = _SIMPLE_SHARE * abs(rounded) + 2 * CANCELLED
    return next((corner for corner in corners if abs(corner - rounded) <= tolerance), mp.mpf(rounded))


class Scan:
    """An expression in one unknown over an interval. `known` gives the values of its other symbols."""

    def __init__(self, expr: Expr, unknown: Expr, interval: Interval, known: Point | None = None) -> None:
        self.expr = expr
        self.unknown = unknown
        self.interval = interval
        self.known = known or {}
        self.slope = expr.diff(unknown)
        self.grid = sample_points(*interval)

        # Kept apart, so that cancellation between them can be seen.
        terms = [Tidy()(term) for term in sp.Add.make_args(expr)]
        self._constants = {symbol.name: float(value) for symbol, value in self.known.items()}
        self._terms = on_arrays(terms, [unknown.name], self._constants)

    def at(self, x: Real) -> Real | None:
        return precise.maybe(self.expr, self.known | {self.unknown: mp.mpf(x)})

    def signs(self) -> Array:
        """The sign at each grid point; NaN where undefined. Doubtful floats are worked out again."""
        terms = self._terms(self.grid)
        with np.errstate(all="ignore"):
            values = terms.sum(axis=0)
            noise = _DOUBTFUL_SHARE * np.abs(terms).sum(axis=0)
            doubtful = np.isfinite(values) & (np.abs(values) <= noise)
        signs = np.sign(values)
        # Rounding inside a term, as in cos(pi x) at 1/2, can put a change of sign in the cell beside its own.
        cells = np.flatnonzero(signs[:-1] * signs[1:] < 0)[:_MOST_ZEROS]
        doubtful[cells] = doubtful[cells + 1] = True
        for index in np.flatnonzero(doubtful):
            exact = self.at(self.grid[index])
            signs[index] = np.nan if exact is None else precise.sign(exact)
        return signs

    def sign_changes(self) -> Iterator[Real]:
        """Where the sign changes or a grid point is an isolated zero. Poles and jumps are among these."""
        signs = self.signs()
        is_zero = np.pad(signs == 0, 1)
        is_lone_zero = is_zero[1:-1] & ~is_zero[:-2] & ~is_zero[2:]
        for x in self.grid[is_lone_zero]:
            yield mp.mpf(x)

        cells = np.flatnonzero(signs[:-1] * signs[1:] < 0)
        if len(cells) > _MOST_ZEROS or self._outruns_grid(cells):
            raise TooManyZeros
        for cell in cells:
            crossing = self._crossing(self.grid[cell], self.grid[cell + 1])
            if crossing is not None:
                yield crossing

    def _outruns_grid(self, cells: NDArray[np.intp]) -> bool:
        """Whether the sign changes where a wave turns faster than the samples follow, as sin(1/x) does near zero."""
        phases = [Tidy()(wave.args[0]) for wave in self.expr.atoms(*PERIODIC)]
        if not phases:
            return False
        phase_at = on_arrays(phases, [self.unknown.name], self._constants)
        turned = np.abs(phase_at(self.grid[cells + 1]) - phase_at(self.grid[cells]))
        return bool((turned > math.tau).any(axis=0).sum() > _MOST_UNRESOLVED)

    def holes(self) -> list[Real]:
        """The grid points at which the expression is undefined, though it has a value at those beside them."""
        is_undefined = np.pad(np.isnan(self.signs()), 1)
        is_lone = is_undefined[1:-1] & ~is_undefined[:-2] & ~is_undefined[2:]
        return [mp.mpf(x) for x in self.grid[is_lone]]

    def corners(self) -> list[Real]:
        """Where a piecewise term switches or steps, or the argument of a root or logarithm changes sign."""
        tests = {part.args[0] for part in self.expr.atoms(Switch, sp.log)}
        for power in self.expr.atoms(sp.Pow):
            if not (power.exp.is_Integer and power.exp > 0):
                tests.add(power.base)

        corners: list[Real] = []
        for test in tests:
            if test.has(self.unknown):
                corners += self._sign_changes_of(test)
        for floor in self.expr.atoms(Floor):
            corners += self._steps_of(floor.args[0])
        return sorted(corners)

    def _steps_of(self, argument: Expr) -> list[Real]:
        """Where the argument of a floor is a whole number, for the smallest whole numbers that it passes."""
        scan = Scan(argument, self.unknown, self.interval, self.known)
        with np.errstate(all="ignore"):
            levels = np.floor(scan._terms(self.grid).sum(axis=0))
            cells = np.flatnonzero((np.abs(np.diff(levels)) > 0) & (np.abs(np.diff(levels)) <= _MOST_STEPS_IN_CELL))
        steps = []
        for cell in sorted(cells, key=lambda cell: abs(levels[cell]))[:_MOST_STEPPED_CELLS]:
            lowest, highest = sorted(map(int, levels[cell : cell + 2]))
            ends = [mp.mpf(x) for x in self.grid[cell : cell + 2]]
            for level in range(lowest + 1, highest + 1):
                beyond = copy(scan)
                beyond.expr = argument - level
                crossing = beyond._crossing(*ends)
                steps += [x for x in ends if beyond.at(x) == 0] if crossing is None else [crossing]
        return steps

    def open_ends(self, stretch: Interval) -> tuple[bool, bool]:
        """Whether each end of a flat stretch is left out of it, as 1 is for floor(x)."""
        corners = self.corners()
        low, high = (_corner_at(end, corners) for end in stretch)
        return low in corners and self.at(low) != 0, high in corners and self.at(high) != 0

    def flat_stretches(self) -> list[Interval]:
        """Intervals on which the expression is zero throughout."""
        is_zero = self.signs() == 0
        # An analytic function that is not zero everywhere only seems to vanish on an interval.
        if not (self.expr.has(Switch, Floor) or is_zero.all()):
            return []
        steps = np.diff(np.pad(is_zero, 1).astype(int))
        corners = self.corners()
        stretches = []
        for start, stop in np.flatnonzero(steps).reshape(-1, 2):
            if stop - start > 1:
                edges = self._edge(start, start - 1), self._edge(stop - 1, stop)
                low, high = (float(mp.chop(_corner_at(edge, corners), 2 * CANCELLED)) for edge in edges)
                stretches.append((low, high))
        return stretches

    def zeros(self) -> list[Real]:
        """The isolated zeros, with those where the graph only touches and those closer than the grid."""
        turns = self._sign_changes_of(self.slope)
        landmarks = sorted([*turns, *self.corners()])
        candidates = [*self.sign_changes(), *landmarks]
        for bound in self.interval:
            candidates.append(self._simplest(mp.mpf(bound), DOUBLE_ROUNDING * abs(bound)))
        candidates += self._crossings_beside(landmarks)
        return [x for x in candidates if self.at(x) == 0 and self._is_isolated(x)]

    def _sign_changes_of(self, other: Expr) -> list[Real]:
        return list(Scan(other, self.unknown, self.interval, self.known).sign_changes())

    def _crossings_beside(self, landmarks: list[Real]) -> Iterator[Real]:
        """One cell can hide a zero on each side of a turn or a corner, so the cells around those are cut there."""
        cells = np.searchsorted(self.grid, [float(x) for x in landmarks])
        for cell in np.unique(cells):
            samples = self.grid[max(cell - 1, 0) : cell + 2]
            cuts = list(samples)
            for x in landmarks:
                if samples[0] <= x <= samples[-1]:
                    step = mp.mpf(_BESIDE) * (abs(x) or 1)
                    cuts += [x - step, x + step]
            for low, high in pairwise(sorted(cuts)):
                crossing = self._crossing(low, high)
                if crossing is not None:
                    yield crossing

    def _crossing(self, low: Real, high: Real) -> Real | None:
        """Where the sign changes between two points, if it differs at them."""
        at_low = self.at(low)
        at_high = self.at(high)
        if not (at_low and at_high) or at_low * at_high > 0:
            return None

        def function(x: Real) -> Real:
            return precise.value(self.expr, self.known | {self.unknown: x}, raw=True)

        def slope(x: Real) -> Real:
            return precise.value(self.slope, self.known | {self.unknown: x}, raw=True)

        try:
            crossing = precise.refine(function, slope, mp.mpf(low), mp.mpf(high))
        except Undefined:
            return None
        return self._simplest(crossing, _SIMPLE_SHARE * float(high - low))

    def _simplest(self, x: Real, tolerance: float) -> Real:
        """`x`, or the simple number beside it if that is a zero or a singular point."""
        for candidate in precise.simple_numbers(float(x), tolerance):
            simple = precise.value(candidate, {})
            if not self.at(simple):
                return simple
        return x

    def _edge(self, inner: int, outer: int) -> float:
        """The end of a flat stretch, between the indices of a grid point in it and of one outside."""
        inside = self.grid[inner]
        outside = self.grid[np.clip(outer, 0, len(self.grid) - 1)]
        width = abs(outside - inside)
        for _ in range(_EDGE_HALVINGS):
            middle = (inside + outside) / 2
            if self.at(middle) == 0:
                inside = middle
            else:
                outside = middle
        if abs(inside) < _SIMPLE_SHARE * width:
            return 0.0
        # Without the last digits, in which bisection stops short of a round number.
        return float(f"{inside:.13g}")

    def _is_isolated(self, x: Real) -> bool:
        step = _ISOLATION_STEP * (abs(x) or 1)
        return self.at(x - step) != 0 and self.at(x + step) != 0
