"""Second opinions on the branches of a diagram, from differences of the rates and a search of their own."""

import math
from collections.abc import Iterator

import numpy as np

from report_builder.evidence.probe import Probe
from report_builder.mathematics.bifurcations.findings import Branch, Scope
from report_builder.mathematics.field import Array, on_arrays
from report_builder.model.system import Model

# Near the cube root of the machine precision, where a central difference is best.
_DIFFERENCE_STEP = 1e-6
# A coordinate is measured against its own size, but at least against this share of that variable's in the diagram.
_LEAST_SCALE = 1e-3
# Branches are followed to nine digits, and tested to seven.
_BRANCH_SHARE = 1e-7
# Newton's method leaves a zero coordinate as a tiny number, below this share of the state's size.
_ZERO_SHARE = 1e-12
# A real part below this share of the largest eigenvalue is on the axis, for a state known to nine digits.
_ON_AXIS_SHARE = 1e-7
# An eigenvalue is firm if a move of the first share changes it by less than the second.
_NUDGE = 1e-6
_FIRM_SHARE = 0.1

# The search starts within these multiples of the diagram's size, so many times at each value of the parameter.
_REACHES = (0.1, 0.5, 1.5, 10)
_STARTS = 24
_ITERATIONS = 40
_SETTLED_SHARE = 1e-12
# A root is on a branch within this share, since a double one is only found to a few digits.
_SAME_ROOT = 1e-4
# Further out, a point is more likely on a decaying tail than a root.
_FURTHEST = 1e9


class Sweep:
    """A model's rates at many values of one parameter at once. States have a row for each variable."""

    def __init__(self, model: Model, parameter: str, branches: list[Branch], periods: dict[str, float]) -> None:
        self.model = model
        self.periods = [periods.get(variable) for variable in model.variables]
        self._parameter = parameter
        self._rates = on_arrays(model.rates, [parameter, *model.variables], model.values)
        typical = [np.median(np.abs(branch.states), axis=1) for branch in branches]
        largest = np.reshape(typical, (-1, len(model.variables))).max(axis=0, initial=0)
        overall = largest.max() or 1.0
        self.sizes = np.where(largest > _ZERO_SHARE * overall, largest, overall)[:, None]

    def probe(self, value: float) -> Probe:
        return Probe(self.model.with_values({self._parameter: float(value)}))

    def scales(self, states: Array) -> Array:
        return np.maximum(np.abs(states), _LEAST_SCALE * self.sizes)

    def jacobians(self, values: Array, states: Array) -> Array:
        """One matrix for each state."""
        steps = _DIFFERENCE_STEP * self.scales(states)
        columns = []
        with np.errstate(all="ignore"):
            for axis, step in zip(np.eye(len(states)), steps, strict=True):
                shift = np.outer(axis, step)
                change = self._rates(values, *(states + shift)) - self._rates(values, *(states - shift))
                columns.append(change / (2 * step))
        return np.array(columns).T

    def is_at_rest(self, branch: Branch) -> bool:
        """Whether every sample is an equilibrium. Those that doubles leave in doubt are tested in more digits."""
        values = np.array(branch.values)
        states = np.array(branch.states)
        slopes = np.abs(self.jacobians(values, states))
        allowed = _BRANCH_SHARE * np.einsum("sij,js->is", slopes, self.scales(states))
        rates = self._rates(values, *states)
        clear = ((np.abs(rates) <= allowed) | (rates == 0)).all(axis=0)
        return all(self._is_root(values[index], states[:, index]) for index in np.flatnonzero(~clear))

    def _is_root(self, value: float, state: Array) -> bool:
        probe = self.probe(value)
        if any(probe.is_root(form.tolist(), _BRANCH_SHARE) for form in (state, without_noise(state))):
            return True
        # At a double root the rates have no slope, so they are compared with their values a small step away.
        beside = probe((state + _NUDGE * self.scales(state[:, None])[:, 0]).tolist())
        return all(abs(rate) <= abs(other - rate) for rate, other in zip(probe(state.tolist()), beside, strict=True))

    def has_stability(self, branch: Branch) -> bool:
        """Whether the eigenvalues bear out the branch's stability at every sample."""
        values = np.array(branch.values)
        states = np.array(branch.states)
        growth = np.linalg.eigvals(np.nan_to_num(self.jacobians(values, states))).real.max(axis=1)
        middle = self.firm_verdict(branch.middle_value, np.array(branch.middle_state))
        if branch.stable is None:
            return middle is None
        doubtful = np.flatnonzero(growth >= 0 if branch.stable else growth <= 0)
        if middle is None and _is_marginal(self.probe(branch.middle_value).jacobian(branch.middle_state)):
            return False
        verdicts = [middle, *(self.firm_verdict(values[index], states[:, index]) for index in doubtful)]
        return (not branch.stable) not in verdicts

    def firm_verdict(self, value: float, state: Array) -> bool | None:
        """Whether the state is stable, if its leading eigenvalue is clear of the axis and has no corner near."""
        probe = self.probe(value)
        nudge = _NUDGE * self.scales(state[:, None])[:, 0]
        matrices = np.array([probe.jacobian((state + side * nudge).tolist()) for side in (0, -1, 1)])
        if not np.isfinite(matrices).all():
            return None
        roots = np.linalg.eigvals(matrices)
        growth = roots.real.max(axis=1)
        noise = max(_ON_AXIS_SHARE * np.abs(roots).max(), np.ptp(growth) / _FIRM_SHARE)
        return bool(growth[0] < 0) if abs(growth[0]) > noise else None

    def count_growing(self, value: float, state: Array) -> int:
        roots = np.linalg.eigvals(np.nan_to_num(self.probe(value).jacobian(state.tolist())))
        return int((roots.real > _ON_AXIS_SHARE * np.abs(roots).max()).sum())

    def _settled(self, values: Array, states: Array) -> Array:
        """Where Newton's method takes each state; NaN if it does not settle."""
        with np.errstate(all="ignore"):
            for _ in range(_ITERATIONS):
                rates = self._rates(values, *states)
                matrices = np.nan_to_num(self.jacobians(values, states), posinf=0, neginf=0)
                # A singular matrix gives no step, and its state then stays where it is a root or drops out.
                singular = ~(np.abs(np.linalg.det(matrices)) > 0)
                matrices[singular] = np.eye(len(states))
                steps = np.linalg.solve(matrices, rates.T[..., None])[..., 0].T
                steps[:, singular & rates.any(axis=0)] = np.nan
                states = states - steps
                moving = (np.abs(steps) > _SETTLED_SHARE * self.scales(states)).any(axis=0)
                if not moving.any():
                    break
        return np.where(moving, np.nan, states)

    def strays(self, values: list[float], branches: list[Branch], scope: Scope) -> Iterator[Array]:
        """The equilibria at these `values` that lie on no branch."""
        for value, state in self.roots(values, scope):
            if not self._is_on_branch(value, state, branches) and self._is_simple_root(value, state):
                yield state

    def roots(self, values: list[float], scope: Scope) -> Iterator[tuple[float, Array]]:
        """Where Newton's method settles at these `values`, strictly inside the scope or on an axis; with repeats."""
        low, high = np.array([scope.bounds(variable) for variable in self.model.variables]).T[..., None]
        repeated = np.repeat(values, _STARTS)
        # A fixed seed, so that every build makes the same search.
        shares = np.random.default_rng(0).random((len(low), len(repeated)))
        reach = self.sizes * np.resize(_REACHES, len(repeated))
        first = np.clip(-reach, low, high)
        last = np.clip(reach, low, high)
        found = without_noise(self._settled(repeated, first + shares * (last - first)))
        found = self._in_central_period(found)
        inside = (((low < found) | ((low == 0) & (found == 0))) & (found < high) & (np.abs(found) < _FURTHEST)).all(0)
        return zip(repeated[inside], found.T[inside], strict=True)

    def _in_central_period(self, states: Array) -> Array:
        rows = zip(states, self.periods, strict=True)
        return np.array([row - period * np.round(row / period) if period else row for row, period in rows])

    def _is_on_branch(self, value: float, state: Array, branches: list[Branch]) -> bool:
        tolerance = _SAME_ROOT * self.scales(state[:, None])[:, 0]
        for branch in branches:
            if value in branch.values:
                index = branch.values.index(value)
                if (gaps(state, [row[index] for row in branch.states], self.periods) <= tolerance).all():
                    return True
        return False

    def _is_simple_root(self, value: float, state: Array) -> bool:
        return self.probe(value).is_root(state.tolist()) and self.firm_verdict(value, state) is not None


def gaps(one: Array, other: Array | list[float], periods: list[float | None]) -> Array:
    """How far apart two states are in each coordinate, less whole periods."""
    pairs = zip(one - other, periods, strict=True)
    return np.abs([math.remainder(gap, period) if period else gap for gap, period in pairs])


def without_noise(states: Array) -> Array:
    """With the coordinates that Newton's method left as tiny numbers made zero."""
    return np.where(np.abs(states) <= _ZERO_SHARE * np.abs(states).max(axis=0), 0.0, states)


def _is_marginal(matrix: Array) -> bool:
    """Whether the leading eigenvalue is on the axis to all the digits of a double."""
    if not np.isfinite(matrix).all():
        return False
    roots = np.linalg.eigvals(matrix)
    return bool(abs(roots.real.max()) <= np.finfo(float).eps * np.abs(roots).max())
