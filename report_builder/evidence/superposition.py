"""Whether a solution is a sum of oscillations, by fitting them to what a second integrator gives."""

import math

import numpy as np

from report_builder.evidence.integrator import second_solution
from report_builder.mathematics.field import Array
from report_builder.model.system import Model

_SAMPLES_PER_SWING = 7
# As shares of the largest oscillation: the most that the fit may leave, and the least that a frequency must carry.
_MISFIT = 1e-6
_PRESENT = 1e-5
# In turns.
_WHOLE = 1e-6


def is_sum_of(model: Model, start: Array, stretch: tuple[float, float], frequencies: list[float]) -> bool:
    """Whether a constant and these frequencies, every one of them needed, make up the solution."""
    begin, end = stretch
    swings = (end - begin) * max(frequencies) / math.tau
    times = np.linspace(begin, end, math.ceil(_SAMPLES_PER_SWING * (swings + len(frequencies))))
    states = second_solution(model, start, times, stiff=False).T
    if not np.isfinite(states).all():
        return False
    phases = np.outer(times, frequencies)
    basis = np.column_stack([np.cos(phases), np.sin(phases), np.ones_like(times)])
    weights = np.linalg.lstsq(basis, states, rcond=None)[0]
    sizes = np.hypot(*np.split(weights[:-1], 2)).max(axis=1)
    misfit = np.abs(basis @ weights - states).max()
    return bool(misfit <= _MISFIT * np.abs(states).max() and sizes.min() > _PRESENT * sizes.max())


def is_least_period(period: float, frequencies: list[float]) -> bool:
    turns = [period * frequency / math.tau for frequency in frequencies]
    is_whole = all(abs(count - round(count)) < _WHOLE * count for count in turns)
    return is_whole and math.gcd(*map(round, turns)) == 1
