"""Whether a first-order solution holds throughout its interval, and goes no further."""

import math
import warnings

import numpy as np
import sympy as sp
from scipy.integrate import odeint

from report_builder.evidence.textbook.explicit import follows_integrator
from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.evidence.textbook.intervals import Stretch, fragile_parts, is_longest, stretch_of
from report_builder.mathematics.field import Array, Field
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
_BESIDE_END = 1e-9
_ROUNDING = 1e-14
# The slope of an implicit solution is read at these shares of the way from an end. At an ordinary point it changes
# between them by less than this factor.
_NEAR_END = (1e-3, 1e-5)
_ORDINARY_CHANGE = 1.2
# An integrator stays within this share of a curve, and may give up on a solution that has grown or shrunk so much.
_ON_CURVE = 1e-4
_OUT_OF_RANGE = 1e8
_TOLERANCE = 1e-11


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
    margin = _BESIDE_END * (1 + abs(time))
    return stretch.low + margin < time < stretch.high - margin


def _is_end(read: Reading, formula: Expr, end: Node, stretch: Stretch, watched: list[Expr]) -> bool:
    place = value(read.value(end), {})
    outward = 1 if float(place) == stretch.high else -1
    step = _BESIDE_END * abs(place - stretch.first) + _ROUNDING * (abs(place) or 1)
    past = place + outward * step
    if not all(read.is_solved_at(formula, formula.diff(read.t), each) for each in (place, past)):
        return True
    parts = [part for each in watched for part in fragile_parts(each) if part.free_symbols == {read.t}]
    signs = [(read.at(part, place - step) or 0) * (read.at(part, place + step) or 0) for part in parts]
    return is_rounded(end) and any(sign < 0 for sign in signs)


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


def curve_lasts(read: Reading, relation: Expr, validity: Validity, time: Real, state: Real) -> bool:
    """For the curve relation = 0 through the start, which an integrator follows towards each end."""
    stretch = stretch_of(read, validity, [time])
    if not stretch.low < stretch.first < stretch.high:
        return False
    for end, inner in zip((stretch.low, stretch.high), stretch.inner, strict=True):
        if (inner - stretch.first) * (end - stretch.first) <= 0:
            inner = (stretch.first + end) / 2
        times = np.linspace(stretch.first, inner, _SAMPLES)
        if not _stays_on(read, relation, times, _integrated(read, float(state), times)):
            return False
        if math.isfinite(end) and not _breaks_down(read, float(state), stretch.first, end):
            return False
    return True


def _integrated(read: Reading, state: float, times: Array) -> Array:
    """NaN from where the integrator fails."""
    atol = _TOLERANCE * (abs(state) or 1) / _OUT_OF_RANGE
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        states, report = odeint(
            Field(read.model), [state], times, tfirst=True, rtol=_TOLERANCE, atol=atol, mxstep=5000, full_output=True
        )
    values: Array = states[:, 0]
    short = np.abs(report["tcur"] - times[0]) < np.abs(times[1:] - times[0])
    if report["message"] != "Integration successful." and short.any():
        values[1 + np.argmax(short) :] = np.nan
    return values


def _stays_on(read: Reading, relation: Expr, times: Array, states: Array) -> bool:
    size = abs(states[0]) or 1
    correction = relation / relation.diff(read.y)
    for time, state in zip(times[1:], states[1:], strict=True):
        if not np.isfinite(state):
            return False
        if not 1 / _OUT_OF_RANGE < abs(state) / size < _OUT_OF_RANGE:
            return True
        distance = read.at_point(correction, mp.mpf(time), mp.mpf(state))
        if distance is not None and abs(distance) > _ON_CURVE * (abs(state) + size):
            return False
    return True


def _breaks_down(read: Reading, state: float, begin: float, end: float) -> bool:
    """The equation itself fails at the end, or the slope runs away or dies out on the way there."""
    parts = [part for part in fragile_parts(read.rate) if part.free_symbols == {read.t}]
    step = _BESIDE_END * abs(end - begin) + _ROUNDING * abs(end)
    sides = [[read.at(part, end + side * step) or 0 for side in (-1, 1)] for part in parts]
    if any(before * after <= 0 for before, after in sides):
        return True
    times = np.array([begin, *(end + share * (begin - end) for share in _NEAR_END)])
    field = Field(read.model)
    far, near = (
        abs(field(time, [y])[0]) for time, y in zip(times[1:], _integrated(read, state, times)[1:], strict=True)
    )
    return bool(np.isfinite(far) and not far / _ORDINARY_CHANGE <= near <= far * _ORDINARY_CHANGE)


def is_separated_polynomial(read: Reading, relation: Expr) -> bool:
    """Such a curve's interval can always be found."""
    return bool(relation.is_polynomial(read.t, read.y) and sp.expand(relation.diff(read.t, read.y)) == 0)
