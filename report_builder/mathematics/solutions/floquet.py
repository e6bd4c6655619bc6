"""Linear equations under periodic forcing. One period acts as a matrix, whose powers reach any later time."""

import math

import numpy as np
import sympy as sp

from report_builder.mathematics.field import Array
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.period_map import PeriodMap
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.functions import Floor, Switch
from report_builder.model.system import Model

# The periods that a transient is given to die out. The check must sit through about a third of them.
_WAITS = (0, *(2**doublings for doublings in range(14)))
# A free oscillation and the forced one may come back into step after up to so many periods.
_LONGEST_REPEAT = 32
# A state has come back if it misses by less than this share of its size.
_REPEATS = 1e-9
# A multiplier is 1 in size if it is within the first of these of it, and greater beyond doubt past the second.
_NEUTRAL, _GROWING = 1e-6, 1e-3
# Growth like a power is measured after so many periods, which tells resonance from a detuning of 1e-8.
_LATE = 2**22
_WHOLE = 1e-3
# Exponential growth is measured after so many factors of e. It must come from at least this share of the state.
_FOLDINGS = 40
_EXCITED = 1e-6
# A variable that grows gains more than this factor while the time doubles, and is then past so many times its size.
_GAIN = 1.5
_FAR = 100
# It is on one side of zero by more than this share of its largest value.
_CLEAR = 1e-2


def is_linear(model: Model) -> bool:
    system = exact(model)
    rates = sp.Matrix(system.rates)
    if any(part.args[0].has(*system.variables) for part in rates.atoms(Switch, Floor)):
        return False
    return not rates.jacobian(system.variables).has(*system.variables)


class Floquet:
    """The matrix acts on the state, in units of its sizes, with a 1 appended."""

    def __init__(self, lap: PeriodMap, state: Array) -> None:
        self.lap = lap
        origin = np.zeros_like(state)
        self.matrix = np.eye(len(state) + 1)
        self.matrix[:-1, :-1] = lap.derivative(origin, share=1)
        self.matrix[:-1, -1] = lap(origin) / lap.size
        self.start = np.append(state / lap.size, 1)
        self.multiplier = complex(max(np.linalg.eigvals(self.matrix[:-1, :-1]), key=abs))

    def after(self, periods: int) -> Array:
        """In units of the sizes."""
        return (np.linalg.matrix_power(self.matrix, periods) @ self.start)[:-1]

    def steady_state(self) -> tuple[Array, int] | None:
        """A state that the solution comes back to ever more nearly, and after how many periods."""
        if abs(self.multiplier) > 1 + _NEUTRAL:
            return None
        for wait in _WAITS:
            # Twice the wait leaves nothing of a transient, which might seem to repeat after the wrong number.
            if self._repeat(wait) and (periods := self._repeat(2 * wait)):
                return self.after(2 * wait) * self.lap.size, periods
        return None

    def _repeat(self, wait: int) -> int | None:
        first = state = np.append(self.after(wait), 1)
        for periods in range(1, _LONGEST_REPEAT + 1):
            state = self.matrix @ state
            if np.abs(state - first).max() < _REPEATS:
                return periods
        return None

    def growth(self) -> Fate:
        """Undetermined unless the solution grows like a whole power of the time, or by a real multiplier."""
        if abs(self.multiplier) > 1 + _GROWING and not self.multiplier.imag:
            periods = math.ceil(_FOLDINGS / math.log(abs(self.multiplier)))
            is_excited = np.abs(self.after(periods)).max() > _EXCITED * abs(self.multiplier) ** periods
            return self._unbounded(periods, None) if is_excited else UNDETERMINED
        power = np.log2(np.linalg.norm(self.after(2 * _LATE)) / np.linalg.norm(self.after(_LATE)))
        is_whole = np.isfinite(power) and power > 1 - _WHOLE and abs(power - round(power)) < _WHOLE
        return self._unbounded(_LATE, round(power)) if is_whole else UNDETERMINED

    def _unbounded(self, periods: int, power: int | None) -> Fate:
        earlier, later = self._late_path(periods), self._late_path(2 * periods)
        reach = np.abs(later).max(axis=1)
        grows = (reach > _GAIN * np.abs(earlier).max(axis=1)) & (reach > _FAR)
        if not grows.any():
            return UNDETERMINED
        low, high = later.min(axis=1) / reach, later.max(axis=1) / reach
        signs = self.lap.field.model.state(grows * np.where(low > _CLEAR, 1, np.where(high < -_CLEAR, -1, 0)))
        oscillates = bool(((low < -_CLEAR) & (high > _CLEAR))[grows].all())
        return Fate(
            kind="unbounded",
            infinite_limits={name: sign * math.inf for name, sign in signs.items() if sign},
            oscillates=oscillates,
            amplitude_power=power if oscillates else None,
            forcing_period=self.lap.period,
        )

    def _late_path(self, periods: int) -> Array:
        """Two periods of the free motion, in units of the sizes. Beside it the forced motion no longer shows."""
        state = self.after(periods)
        size = np.abs(state).max()
        forced = self.lap.path(np.zeros_like(state), laps=2)
        return size * (self.lap.path(state / size * self.lap.size, laps=2) - forced) / self.lap.size[:, None]
