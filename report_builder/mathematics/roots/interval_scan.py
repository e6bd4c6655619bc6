"""The zeros of one transcendental expression in an interval, by sampling it and its slope."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import sympy as sp

from report_builder.core.records import Interval
from report_builder.mathematics import precise
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.precise import Real, Undefined, mp
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.tidy import Tidy

_SAMPLES = 8001
_MOST_ZEROS = 500


def sample_points(low: float, high: float) -> Array:
    """An even grid, and a geometric one so that no scale between the bounds is skipped."""
    sizes = np.geomspace(1e-12, 1e12, 24 * 30 + 1)
    points = np.concatenate([np.linspace(low, high, _SAMPLES), sizes, -sizes, [0.0]])
    points = np.unique(points[(points >= low) & (points <= high)])
    return points[np.append(np.diff(points) > 1e-9 * np.abs(points[1:]), True)]


class Scan:
    def __init__(self, expr: Expr, unknown: Expr, interval: Interval, known: dict[Expr, Real] | None = None) -> None:
        self.expr, self.unknown, self.interval, self.known = expr, unknown, interval, known or {}
        self.slope = expr.diff(unknown)
        self.grid = sample_points(*interval)
        terms = [Tidy()(term) for term in sp.Add.make_args(expr)]
        self._terms = on_arrays(terms, [unknown.name], {key.name: float(x) for key, x in self.known.items()})

    def at(self, x: Real) -> Real | None:
        return precise.maybe(self.expr, self.known | {self.unknown: mp.mpf(x)})

    def signs(self) -> Array:
        """The sign at each grid point; NaN where undefined. Doubtful floats are worked out again."""
        terms = self._terms(self.grid)
        with np.errstate(all="ignore"):
            values = terms.sum(axis=0)
            doubtful = np.isfinite(values) & (np.abs(values) <= 1e-11 * np.abs(terms).sum(axis=0))
        signs = np.sign(values)
        for index in np.flatnonzero(doubtful):
            exact = self.at(self.grid[index])
            signs[index] = np.nan if exact is None else precise.sign(exact)
        return signs

    def _between(self, low: Real, high: Real) -> Real | None:
        ends = self.at(low), self.at(high)
        if not (ends[0] and ends[1]) or ends[0] * ends[1] > 0:
            return None

        def raw(expr: Expr, x: Real) -> Real:
            return precise.value(expr, self.known | {self.unknown: x}, raw=True)

        try:
            x = precise.refine(lambda x: raw(self.expr, x), lambda x: raw(self.slope, x), mp.mpf(low), mp.mpf(high))
        except Undefined:
            return None
        return _simplest(x, 1e-12 * float(high - low), self)

    def sign_changes(self) -> Iterator[Real]:
        """Where the sign changes or a grid point is an isolated zero. Poles and jumps are among these."""
        signs = self.signs()
        zero = np.pad(signs == 0, 1)
        yield from (mp.mpf(x) for x in self.grid[zero[1:-1] & ~zero[:-2] & ~zero[2:]])
        changes = np.flatnonzero(signs[:-1] * signs[1:] < 0)
        if len(changes) > _MOST_ZEROS:
            raise TooManyZeros
        for index in changes:
            if (x := self._between(self.grid[index], self.grid[index + 1])) is not None:
                yield x

    def corners(self) -> list[Real]:
        """Where a piecewise term switches, or the argument of a root or logarithm changes sign."""
        tests = {part.args[0] for part in self.expr.atoms(Switch, sp.log)}
        tests |= {power.base for power in self.expr.atoms(sp.Pow) if not (power.exp.is_Integer and power.exp > 0)}
        scans = (Scan(test, self.unknown, self.interval, self.known) for test in tests if test.has(self.unknown))
        return sorted(x for scan in scans for x in scan.sign_changes())

    def flat_stretches(self) -> list[Interval]:
        """Intervals on which the expression is zero throughout."""
        zero = self.signs() == 0
        # An analytic function that is not zero everywhere only seems to vanish on an interval.
        if not (self.expr.has(Switch, Floor) or zero.all()):
            return []
        edges = np.flatnonzero(np.diff(np.pad(zero, 1).astype(int))).reshape(-1, 2)
        return [(self._edge(a, a - 1), self._edge(b - 1, b)) for a, b in edges if b - a > 1]

    def _edge(self, inner: int, outer: int) -> float:
        inside, outside = self.grid[inner], self.grid[min(max(outer, 0), len(self.grid) - 1)]
        width = abs(outside - inside)
        for _ in range(60):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if self.at(middle) == 0 else (inside, middle)
        return 0.0 if abs(inside) < 1e-12 * width else float(f"{inside:.13g}")

    def zeros(self) -> list[Real]:
        """The isolated zeros, with those where the graph only touches and those closer than the grid."""
        turns = list(Scan(self.slope, self.unknown, self.interval, self.known).sign_changes())
        special = sorted([*turns, *self.corners()])
        found = [*self.sign_changes(), *special]
        found += [_simplest(mp.mpf(bound), 1e-15 * abs(bound), self) for bound in self.interval]
        for cell in np.unique(np.searchsorted(self.grid, [float(x) for x in special])):
            points = self.grid[max(cell - 1, 0) : cell + 2]
            inner = [x for x in special if points[0] <= x <= points[-1]]
            beside = [x + side * mp.mpf(1e-40) * (abs(x) or 1) for x in inner for side in (-1, 1)]
            found += [x for ends in pairwise(sorted([*points, *beside])) if (x := self._between(*ends)) is not None]
        return [x for x in found if self.at(x) == 0 and self._isolated(x)]

    def _isolated(self, x: Real) -> bool:
        step = 1e-3 * (abs(x) or 1)
        return self.at(x - step) != 0 and self.at(x + step) != 0


class TooManyZeros(Exception):
    """The interval holds more zeros than a report could list."""


def _simplest(x: Real, tolerance: float, scan: Scan) -> Real:
    """`x`, or the simple number beside it if that is a zero or a singular point."""
    for candidate in precise.simple_numbers(float(x), tolerance):
        if not scan.at(exact := precise.value(candidate, {})):
            return exact
    return x
