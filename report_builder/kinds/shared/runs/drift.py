"""How far a solver at its default tolerances ends from the key, so that a student who uses one is not marked down."""

import math

from report_builder.core import numbers
from report_builder.core.records import Record, State
from report_builder.kinds.shared.checks import Method, Topic
from report_builder.kinds.shared.runs.run import Run
from report_builder.model.system import Model

DRIFT = Method(name="drift", topic=Topic.SOLUTIONS, rank=22, description="the default solver’s drift reproduced")

# A miss by this share of a variable's range is plain on a plot.
_VISIBLE_SHARE = 0.05
# An attractor keeps errors from growing, so beside one only a miss by this share of a variable's size is gross.
_GROSS_SHARE = 0.2
# Other solvers are allowed so many times the miss, and never less than the last printed place.
_ALLOWANCE = 2
_LAST_PLACE = 1e-4


class Miss(Record):
    """The default solver ends at `final`, which prints differently from the final state of `run`."""

    run: Run
    final: State

    @property
    def is_wide(self) -> bool:
        for variable, value in self.final.items():
            low, high = self.run.bounds(variable)
            if abs(value - self.run.final[variable]) > _VISIBLE_SHARE * (high - low) > 0:
                return True
        return False

    @property
    def is_gross(self) -> bool:
        """Whether the final state says nothing about a student's work, so that no tolerance would be fair."""
        is_attracted = self.run.fate.kind in ("equilibrium", "cycle") and not self.run.fate.on_separatrix
        share = _GROSS_SHARE if is_attracted else _VISIBLE_SHARE
        for variable, gap in self._gaps.items():
            low, high = self.run.bounds(variable)
            if gap > _VISIBLE_SHARE * (high - low) > 0 and gap > share * max(abs(low), abs(high)):
                return True
        return False

    @property
    def tolerances(self) -> State:
        """How far from the key each variable may end."""
        return {variable: _rounded_up(max(_ALLOWANCE * gap, _LAST_PLACE)) for variable, gap in self._gaps.items()}

    @property
    def _gaps(self) -> State:
        return {variable: abs(value - self.run.final[variable]) for variable, value in self.final.items()}


def _rounded_up(value: float) -> float:
    """To one digit."""
    power = math.floor(math.log10(value))
    return round(math.ceil(value / 10.0**power) * 10.0**power, -power)


def can_drift(model: Model, run: Run) -> bool:
    """Whether the key gives a state at the end of the span. A solver that ignores an impulse is wrong, not loose."""
    is_asked_for = not run.measures
    return is_asked_for and run.ending == "complete" and not run.may_leave and not model.jumps


def misses(runs: list[Run], default_finals: list[State | None]) -> list[Miss]:
    pairs = zip(runs, default_finals, strict=True)
    return [Miss(run=run, final=final) for run, final in pairs if final and _printed(final) != _printed(run.final)]


def _printed(state: State) -> list[str]:
    return [numbers.decimals(value, 4) for value in state.values()]
