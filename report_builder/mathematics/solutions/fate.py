"""What a solution does in the long run. It is followed past its span where that is needed to tell."""

import math
from functools import lru_cache

import numpy as np
import sympy as sp

from report_builder.core.errors import InputError
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.eventual import eventual
from report_builder.mathematics.solutions.extinction import extinction_after, extinction_in
from report_builder.mathematics.solutions.findings import UNDETERMINED, Fate
from report_builder.mathematics.solutions.forcing import forced_response
from report_builder.mathematics.solutions.long_run import fate_of_system
from report_builder.mathematics.solutions.period_map import forcing_period
from report_builder.mathematics.solutions.sampling import sample_solution
from report_builder.mathematics.solutions.trajectory import Trajectory, integrate
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.system import Model

# A start is an equilibrium if the two differ only by rounding.
_SAME_VALUE = 1e-14

# How many spans past its own a solution is searched for a blow-up.
_SPANS_AHEAD = 3
_SPANS_IF_SEASONAL = 30
# A rough look ahead comes first. Only if that fails, or passes this size, is an accurate one worth its cost.
_SUSPICIOUS_SIZE = 1e100
_ROUGH_TOLERANCE = 1e-6
_ROUGH_STEPS = 3000


@lru_cache(maxsize=32)
def fate_of(run: Trajectory) -> Fate:
    """An extinction comes before all else, whether it falls within the run or after it."""
    with np.errstate(all="ignore"):
        extinction = extinction_in(run)
        if extinction:
            return Fate(kind="extinct", extinction=extinction)
        fate = _fate_by_the_equations(run)
        extinction = extinction_after(run, fate) if run.ending == "complete" else None
    return Fate(kind="extinct", extinction=extinction) if extinction else fate


def _fate_by_the_equations(run: Trajectory) -> Fate:
    model = run.field.model
    if run.escapes is not None:
        signs = model.state(run.escapes)
        return Fate(kind="unbounded", infinite_limits={name: sign * math.inf for name, sign in signs.items() if sign})
    if run.ending != "complete" or run.may_leave:
        return UNDETERMINED
    if not model.autonomous:
        # Forcing may look periodic for long and yet be switched off.
        return UNDETERMINED if eventual(model, (run.start_time, run.end_time)) else forced_response(run)
    if not np.any(run.field(0, run.start)):
        return Fate(kind="rest", limit=model.state(run.start))
    if run.resting_from is not None:
        return Fate(kind="equilibrium", limit=model.state(run.final))
    if run.field.size == 1:
        return fate_on_line(model, float(run.start[0]))
    return fate_of_system(run)


def fate_on_line(model: Model, start: float) -> Fate:
    """One variable moves one way until the next equilibrium."""
    try:
        found = find_equilibria(model)
    except InputError:
        return UNDETERMINED
    equilibria = [point.value for point in found.points]
    (rate,) = Field(model)(0, [start])
    if rate == 0 or any(math.isclose(value, start, rel_tol=_SAME_VALUE) for value in equilibria):
        return Fate(kind="rest", limit=model.state([start]))

    low, high = found.searched.get(model.variables[0], (-math.inf, math.inf))
    if found.continua or not low <= start <= high:
        return UNDETERMINED
    direction = 1 if rate > 0 else -1
    ahead = [value for value in (*equilibria, *found.breaks) if direction * (value - start) > 0]
    if not ahead:
        if found.complete or _never_vanishes(model, start, direction):
            return Fate(kind="unbounded", infinite_limits=model.state([direction * math.inf]))
        return UNDETERMINED
    nearest = min(ahead) if direction > 0 else max(ahead)
    if nearest in found.breaks:
        return UNDETERMINED
    return Fate(kind="equilibrium", limit=model.state([nearest]))


def _never_vanishes(model: Model, start: float, direction: int) -> bool:
    """Whether the form of the rate shows that it has no zero from `start` on, as for exp(-x) or 2 + sin(x)."""
    system = exact(model)
    (variable,) = system.variables
    distance = sp.Dummy(nonnegative=True)
    rate = system.rates[0].subs(variable, sp.Rational(start) + direction * distance)
    return all(_keeps_its_sign(factor) for factor in sp.Mul.make_args(rate))


def _keeps_its_sign(factor: sp.Expr) -> bool:
    if factor.is_positive or factor.is_negative:
        return True
    # In a sum, a multiple of a sine or a cosine does its worst at one of its two extremes.
    waves = [term for term in sp.Add.make_args(factor) if isinstance(term.as_coeff_Mul()[1], sp.sin | sp.cos)]
    swing = sum(abs(wave.as_coeff_Mul()[0]) for wave in waves)
    rest = factor - sp.Add(*waves)
    return bool((rest - swing).is_positive or (rest + swing).is_negative)


def later_blow_up(run: Trajectory, fate: Fate) -> float | None:
    """When one equation's solution blows up, if it does so within a few spans after its own."""
    if run.ending != "complete" or run.field.size > 1 or fate.kind not in ("unbounded", "undetermined"):
        return None
    is_seasonal = fate.kind == "undetermined" and forcing_period(run.field.model, run.start_time) is not None
    onward = (run.end_time, run.end_time + (_SPANS_IF_SEASONAL if is_seasonal else _SPANS_AHEAD) * run.duration)
    with np.errstate(all="ignore"):
        rough = sample_solution(run.field, run.final, onward, _ROUGH_TOLERANCE, mxstep=_ROUGH_STEPS)
    if abs(rough[0, -1]) < _SUSPICIOUS_SIZE:
        return None
    try:
        later = integrate(run.field.model, tuple(run.final), onward)
    except InputError:
        return None
    if later.ending == "blow-up" and later.discrepancy <= AGREEMENT:
        return later.event_time
    return None
