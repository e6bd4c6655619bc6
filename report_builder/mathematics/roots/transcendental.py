"""The zeros of a transcendental system in a box: eliminate what can be, then scan or run Newton's method."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.precise import Real, Undefined, mp
from report_builder.mathematics.roots.interval_scan import Scan
from report_builder.mathematics.roots.zero_sets import Box, Family, Zero, Zeros
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.tidy import Tidy

_STARTS = 1500
_PERIODIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)


def searched_zeros(equations: list[Expr], unknowns: list[Expr], box: Box) -> Zeros:
    waves = sp.Tuple(*equations).atoms(*_PERIODIC)
    default = {key: (-10.0, 10.0) if any(wave.has(key) for wave in waves) else (-1e9, 1e9) for key in unknowns}
    found = Zeros(searched=default | box)
    for at in _Search(found).solve(equations, unknowns, {}, []):
        simple = {key: precise.simple_numbers(float(x), 1e-12 * abs(float(x))) for key, x in at.items()}
        exact = {
            key: n for key, near in simple.items() for n in near if not precise.total([precise.value(n, {}), -at[key]])
        }
        found.points.append(Zero({key: at[key] for key in unknowns}, exact))
    return found


def points_on(equations: list[Expr], unknowns: list[Expr]) -> list[list[float]]:
    """A few points of the set on which `equations` vanish."""
    starts = np.outer([0.37, 1.9, -0.61], 1 + 0.23 * np.arange(len(unknowns)))
    if not equations:
        return starts.tolist()
    system = _Newton(equations, unknowns, {})
    found = map(system.polish, system.converge(starts, [(-1e9, 1e9)] * len(unknowns)))
    return [[float(at[unknown]) for unknown in unknowns] for at in found if at]


def _factors(expr: Expr) -> list[Expr]:
    factors = sp.Mul.make_args(sp.factor_terms(expr))
    bases = (f.base if f.is_Pow and f.exp.is_positive else f for f in factors if not (f.is_Pow and f.exp.is_negative))
    return [base for base in bases if base.free_symbols and not isinstance(base, sp.exp)]


def _isolated(equation: Expr, unknown: Expr) -> Expr | None:
    """What `unknown` equals, if the equation holds it only in a term with a constant coefficient."""
    (factor,) = _factors(equation)
    slope = factor.diff(unknown)
    if not slope.is_number or slope == 0:
        return None
    solved = sp.expand(unknown - factor / slope, deep=False)
    return None if solved.has(unknown) else solved


class _Search:
    def __init__(self, found: Zeros) -> None:
        self.found, self.box = found, found.searched

    def solve(
        self, equations: list[Expr], unknowns: list[Expr], known: dict[Expr, Real], used: list[Expr]
    ) -> Iterator[dict[Expr, Real]]:
        """Extend `known` to all of `unknowns`. `used` holds the relations that were imposed on the way here."""
        undefined = sp.Tuple(*equations).has(sp.zoo, sp.nan, sp.I)
        if undefined or any(precise.maybe(e, known) != 0 for e in equations if not e.has(*unknowns)):
            return
        equations = [e for e in equations if e.has(*unknowns) and not self._holds_everywhere(e, unknowns, known)]
        if not unknowns:
            yield known
            return
        if not equations:
            self.found.families.append(Family(used, len(unknowns)))
            return
        for index, equation in enumerate(equations):
            if len(factors := _factors(equation)) != 1:
                for factor in factors:
                    yield from self.solve([factor, *equations[:index], *equations[index + 1 :]], unknowns, known, used)
                return
        alone = [(e, present[0]) for e in equations if len(present := [u for u in unknowns if e.has(u)]) == 1]
        linear = [(e, u, solved) for e in equations for u in unknowns if (solved := _isolated(e, u)) is not None]
        # Equations in one unknown go first, and nothing is put inside a sine, where it could oscillate wildly.
        waves = sp.Tuple(*sp.Tuple(*equations).atoms(*_PERIODIC))
        linear = [(e, u, solved) for e, u, solved in linear if (e, u) in alone or not (alone or waves.has(u))]
        if linear:
            equation, unknown, solved = linear[0]
            reduced = [other.xreplace({unknown: solved}) for other in equations if other != equation]
            for at in self.solve(reduced, [u for u in unknowns if u != unknown], known, [*used, unknown - solved]):
                with suppress(Undefined):
                    yield at | {unknown: precise.value(solved, at)}
        elif alone:
            yield from self._scan(*alone[0], equations, unknowns, known, used)
        else:
            yield from self._newton(equations, unknowns, known, used)

    def _holds_everywhere(self, equation: Expr, unknowns: list[Expr], known: dict[Expr, Real]) -> bool:
        if equation.has(Switch, Floor):
            return False
        probes = ({key: mp.mpf(size + 0.13 * index) for index, key in enumerate(unknowns)} for size in (0.371, 1.93))
        return all(precise.maybe(equation, known | probe) == 0 for probe in probes)

    def _scan(
        self,
        equation: Expr,
        unknown: Expr,
        equations: list[Expr],
        unknowns: list[Expr],
        known: dict[Expr, Real],
        used: list[Expr],
    ) -> Iterator[dict[Expr, Real]]:
        scan = Scan(equation, unknown, self.box[unknown], known)
        rest = [other for other in unknowns if other != unknown]
        if stretches := scan.flat_stretches():
            if len(self.box) == 1:
                self.found.families += [Family([], interval=stretch) for stretch in stretches]
            elif len(equations) == 1:
                self.found.families.append(Family([*used, equation], len(unknowns)))
            else:
                yield from self._newton(equations, unknowns, known, used)
                return
        others = [other for other in equations if other != equation]
        for x in scan.zeros():
            yield from self.solve(others, rest, known | {unknown: x}, [*used, equation])

    def _newton(
        self, equations: list[Expr], unknowns: list[Expr], known: dict[Expr, Real], used: list[Expr]
    ) -> Iterator[dict[Expr, Real]]:
        system = _Newton(equations, unknowns, known)
        singular = 0
        for guess in system.converge(self._starts(unknowns), [self.box[unknown] for unknown in unknowns]):
            if (at := system.polish(guess)) is None:
                continue
            if not system.has_neighbours(guess):
                yield at
            elif (singular := singular + 1) == 1:
                self.found.families.append(Family([*used, *equations]))
            elif singular > 20:
                return

    def _starts(self, unknowns: list[Expr]) -> Array:
        """Points spread evenly, and points spread over all scales, by an additive recurrence."""
        roots = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31][: len(unknowns)])
        spread = np.outer(np.arange(1, _STARTS // (1 if len(unknowns) <= 5 else 4) + 1), roots) % 1
        low, high = np.array([self.box[unknown] for unknown in unknowns]).T
        groups = [low + spread * (high - low)]
        for unit in (1e-6, 1.0):
            first, last = np.arcsinh(low / unit), np.arcsinh(high / unit)
            groups.append(unit * np.sinh(first + spread * (last - first)))
        return np.concatenate([*groups, np.clip(20 * spread - 10, low, high)])


class _Newton:
    def __init__(self, equations: list[Expr], unknowns: list[Expr], known: dict[Expr, Real]) -> None:
        self.equations, self.unknowns, self.known = equations, unknowns, known
        self.slopes = [[equation.diff(unknown) for unknown in unknowns] for equation in equations]
        names, fixed, tidy = [u.name for u in unknowns], {key.name: float(x) for key, x in known.items()}, Tidy()
        self.residual = on_arrays([tidy(equation) for equation in equations], names, fixed)
        self.jacobian = on_arrays([tidy(slope) for row in self.slopes for slope in row], names, fixed)

    def _iterate(self, points: Array) -> Array:
        settled = []
        with np.errstate(all="ignore"):
            for _ in range(90):
                residual = self.residual(*points.T).T
                matrix = self.jacobian(*points.T).T.reshape(len(points), len(self.equations), len(self.unknowns))
                usable = np.isfinite(residual).all(axis=1) & np.isfinite(matrix).all(axis=(1, 2))
                points, residual, matrix = points[usable], residual[usable], matrix[usable]
                rows = np.abs(matrix).max(axis=2, initial=1e-300)
                scaled = np.nan_to_num(residual / rows)
                step = np.einsum("kij,kj->ki", np.linalg.pinv(matrix / rows[:, :, None], rcond=1e-13), scaled)
                size = np.abs(points).max(axis=1, initial=1e-12)
                done = np.abs(step).max(axis=1, initial=0) <= 1e-9 * size
                settled.append((points - step)[done & (np.abs(scaled).max(axis=1, initial=0) <= 1e-6 * size)])
                points = (points - step)[~done]
        return np.concatenate(settled)

    def converge(self, starts: Array, bounds: list[tuple[float, float]]) -> Iterator[Array]:
        points = self._iterate(starts)
        low, high = np.array(bounds).T
        slack = 1e-6 * np.maximum(np.abs(low), np.abs(high))
        points = points[((points >= low - slack) & (points <= high + slack)).all(axis=1)]
        points = points[np.argsort(np.abs(points).sum(axis=1), kind="stable")]
        for _ in range(300):
            if not len(points):
                return
            yield points[0]
            near = np.abs(points - points[0]) <= 1e-7 * np.abs(points[0]) + 1e-12 * np.abs(points[0]).max() + 1e-15
            points = points[~near.all(axis=1)]

    def _is_zero(self, at: dict[Expr, Real]) -> bool:
        return all(precise.maybe(equation, at) == 0 for equation in self.equations)

    def polish(self, guess: Array) -> dict[Expr, Real] | None:
        near = [precise.simple_numbers(x, 1e-6 * max(abs(x), 1e-3)) for x in guess]
        if all(near):
            at = self.known | {u: precise.value(n[0], {}) for u, n in zip(self.unknowns, near, strict=True)}
            if self._is_zero(at):
                return at
        point = mp.matrix(guess.tolist())
        with suppress(ArithmeticError):
            for _ in range(250):
                at = self.known | dict(zip(self.unknowns, point, strict=True))
                residual = mp.matrix([precise.value(equation, at, raw=True) for equation in self.equations])
                matrix = mp.matrix([[precise.value(slope, at, raw=True) for slope in row] for row in self.slopes])
                normal = matrix.T * matrix
                # The tiny ridge lets the step exist where the zeros are not isolated.
                step = mp.lu_solve(normal + mp.eye(len(point)) * mp.mnorm(normal) * 1e-90, matrix.T * residual)
                point -= step
                if mp.norm(point - mp.matrix(guess.tolist())) > 1e-3 * np.abs(guess).max() + 1e-6:
                    return None  # the rates were only small here, as they are far out along a decaying tail
                if mp.norm(step) <= 1e-100 * mp.norm(point):
                    break
        size = mp.norm(point)
        at = self.known | {
            u: x if abs(x) > 1e-70 * size else mp.zero for u, x in zip(self.unknowns, point, strict=True)
        }
        return at if self._is_zero(at) else None

    def has_neighbours(self, point: Array) -> bool:
        """Whether a small move along the Jacobian's null direction lands on another zero."""
        matrix = self.jacobian(*point).reshape(len(self.equations), -1)
        if not np.isfinite(matrix).all():
            return False
        _, sizes, directions = np.linalg.svd(matrix)
        if len(sizes) == len(point) and sizes[-1] > 1e-7 * sizes[0]:
            return False
        reach = 1e-2 * (np.abs(point).max() or 1)
        landed = self._iterate(point + reach * np.array([directions[-1], -directions[-1]]))
        return any(0.5 < np.linalg.norm(other - point) / reach < 2 and self.polish(other) for other in landed)
