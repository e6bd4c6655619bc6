"""Whether a first-order solution holds throughout its interval, and goes no further."""

import math

import numpy as np

from report_builder.evidence.textbook.explicit import follows_integrator
from report_builder.evidence.textbook.first_order.reading import Reading, agree
from report_builder.evidence.textbook.intervals import Stretch, fragile_parts, is_longest, stretch_of
from report_builder.mathematics.precise import Real, mp, value
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Validity, is_rounded
from report_builder.model.expressions.tree import Node

_SAMPLES = 9
# A formula is also tried at these distances from its start, where it is still claimed.
_FAR = np.geomspace(1e-3, 1e5, 9)
# A comparison with an integrator ends when errors may have grown by e to this power, as judged in so many steps.
_MOST_GROWTH = 8.0
_GROWTH_STEPS = 30
# An end is tested this far to each side of it, as a share of its distance from the start and of its own size.
BESIDE_END = 1e-9
ROUNDING = 1e-14
# Where that tells nothing, the step is made ten times as long, up to a tenth of the distance.
_MOST_WIDENINGS = 9


def formula_lasts(read: Reading, formula: Expr, validity: Validity, time: Real | None) -> bool:
    """About the start at `time`, if there is one."""
    stretch = stretch_of(read, validity, [] if time is None else [time])
    if time is not None and not stretch.low < stretch.first < stretch.high:
        return False
    slope = formula.diff(read.t)
    near = [read.is_solved_at(formula, slope, each) for each in stretch.samples(_SAMPLES)]
    distant = [each for side in (-1, 1) for each in stretch.first + side * _FAR if _is_well_inside(stretch, each)]
    far = [read.is_solved_at(formula, slope, each) for each in distant]
    watched = [formula, read.rate, read.rate.xreplace({read.y: formula})]
    return (
        True in near
        and False not in near + far
        and is_longest(read, Validity(), stretch, watched)
        and all(_is_end(read, formula, end, stretch, watched) for end in (validity.low, validity.high) if end)
        and _follows_integrator(read, formula, stretch)
    )


def _is_well_inside(stretch: Stretch, time: float) -> bool:
    margin = BESIDE_END * (1 + abs(time))
    return stretch.low + margin < time < stretch.high - margin


def _is_end(read: Reading, formula: Expr, end: Node, stretch: Stretch, watched: list[Expr]) -> bool:
    place = value(read.value(end), {})
    outward = 1 if abs(stretch.high - place) < abs(stretch.low - place) else -1
    step = BESIDE_END * abs(place - stretch.first) + ROUNDING * (abs(place) or 1)
    past = _telling_place(read, formula, place, outward * step)
    if not all(read.is_solved_at(formula, formula.diff(read.t), each) for each in (place, past)):
        return True
    parts = [part for each in watched for part in fragile_parts(each) if part.free_symbols == {read.t}]
    signs = [(read.at(part, place - step) or 0) * (read.at(part, place + step) or 0) for part in parts]
    return is_rounded(end) and any(sign < 0 for sign in signs)


def _telling_place(read: Reading, formula: Expr, end: Real, step: Real) -> Real:
    """Just past the `end`, or further where the formula is too flat for a wrong slope to show, as 1 - t^10 is."""
    slope = formula.diff(read.t)
    for place in (end + step * 10**power for power in range(_MOST_WIDENINGS)):
        state, claimed = read.at(formula, place), read.at(slope, place)
        if state is None or claimed is None or not agree(claimed, 0, state):
            return place
    return end + step


def _follows_integrator(read: Reading, formula: Expr, stretch: Stretch) -> bool:
    """Only while neighbouring solutions stay near: an integrator cannot follow one that they flee from or meet."""
    low, high = stretch.inner
    begin = stretch.first if stretch.low < stretch.first < stretch.high else (low + high) / 2
    ends = [_trusted_end(read, formula, begin, end) for end in (min(low, begin), max(high, begin))]
    state = {read.y: formula, read.slope: formula.diff(read.t)}
    return ends[0] == ends[1] or follows_integrator(read, state, Stretch(ends[0], ends[1], begin, begin))


def _trusted_end(read: Reading, formula: Expr, begin: float, end: float) -> float:
    sensitivity = read.rate.diff(read.y)
    growth, reached = 0.0, begin
    for time in np.linspace(begin, end, _GROWTH_STEPS)[1:]:
        state = read.at(formula, time)
        rate = None if state is None else read.at_point(sensitivity, mp.mpf(time), state)
        growth += math.inf if rate is None else float(abs(rate)) * abs(time - reached)
        if state is None or growth > _MOST_GROWTH or not math.isfinite(float(state)):
            break
        reached = float(time)
    return reached
