"""The response curve of an oscillator, and its motion from the start."""

import math

from report_builder.core import numbers
from report_builder.core.errors import InputError
from report_builder.core.records import Interval
from report_builder.kinds.oscillator.findings import Findings
from report_builder.kinds.oscillator.settings import OscillatorTask
from report_builder.kinds.oscillator.window import shortest_period
from report_builder.mathematics.oscillator.findings import Formula, Motion
from report_builder.mathematics.oscillator.rounding import in_floats
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.names import name_tex
from report_builder.plotting import labels
from report_builder.plotting.plot import Line, Marks, Panel, Plot

_POINTS = 400
_POINTS_A_PERIOD = 24
_THIN = 0.8

# The response curve runs to these multiples of the natural or resonant frequency, and of the present one.
_PAST_RESONANCE = 2
_PAST_PRESENT = 1.2
# Points crowd towards a peak by halving their distance from it, down to a millionth.
_HALVINGS = [2 ** (-step / 3) for step in range(6, 61)]
_HEADROOM = 1.1
# An unbounded curve is cut at the height that it has this share away from the natural frequency.
_NEAR_THE_POLE = 0.07


def response(task: OscillatorTask, result: Findings, index: int | None) -> Plot:
    if not result.response:
        raise InputError(f"The task '{task.id}' has no forcing, and so no response curve.", "Leave this figure out.")
    letters, curve, peak = task.prepared.letters, result.response.amplitude, result.resonance
    centre = peak.frequency if peak else result.natural_frequency
    present = result.forcing_frequency
    end = numbers.round_up(max(_PAST_RESONANCE * max(centre, result.natural_frequency), _PAST_PRESENT * present))
    crowded = [centre * (1 + side * share) for share in _HALVINGS for side in (-1, 1)]
    frequencies = sorted({*_evenly((0, end), _POINTS), *crowded, centre, present})
    heights = _values(curve, letters.frequency, frequencies)
    symbol = task.model.symbols.get(letters.frequency) or name_tex(letters.frequency)

    lines, marks = [], []
    if result.response.shape == "unbounded":
        beside = _values(curve, letters.frequency, [centre * (1 - _NEAR_THE_POLE), centre * (1 + _NEAR_THE_POLE)])
        top = _HEADROOM * max(*beside, result.amplitude or 0)
        heights[frequencies.index(centre)] = math.nan
        label = f"resonance, ${symbol} = {numbers.tex(centre)}$"
        lines.append(Line(x=[centre, centre], y=[0, top], label=label, colour="grey", dash=1, width=_THIN))
    else:
        top = _HEADROOM * max(filter(math.isfinite, heights))
    if peak and peak.amplitude:
        label = f"peak, ${symbol} = {numbers.tex(centre)}$"
        marks.append(Marks(x=[centre], y=[peak.amplitude], marker="triangle", label=label, colour="red"))
    if result.amplitude:
        label = f"this forcing, ${symbol} = {numbers.tex(present)}$"
        marks.append(Marks(x=[present], y=[result.amplitude], marker="square", label=label, colour="black"))

    unit = task.described.variables[task.prepared.position].unit
    panel = Panel(
        x_label=f"forcing frequency ${symbol}$",
        y_label=labels.with_unit(f"amplitude ${name_tex(letters.amplitude)}$", unit),
        x_range=(0, end),
        y_range=(0, top),
        lines=[Line(x=frequencies, y=heights), *lines],
        marks=marks,
    )
    return Plot(panels=[panel], panel_height=160)


def motion(task: OscillatorTask, result: Findings, index: int | None) -> Plot:
    if not result.motion:
        raise InputError(f"The task '{task.id}' has no start, and so no motion to draw.", "Give it a start.")
    time, position = task.model.time, task.prepared.position
    times = _times(task, result)
    heights = _values(result.motion.solution, time, times)
    companions = _companions(result, result.motion, time, times)
    solution = Line(x=times, y=heights, label=labels.symbol(task.described, position) if companions else "", width=1)
    panel = Panel(
        x_label=labels.axis(task.described, time),
        y_label=labels.axis(task.described, position),
        x_range=(times[0], times[-1]),
        lines=[solution, *companions],
    )
    return Plot(panels=[panel], panel_height=160)


def _companions(result: Findings, moved: Motion, time: str, times: list[float]) -> list[Line]:
    """The steady part, or the two sides of the envelope."""
    if result.forced and result.behaviour == "steady":
        steady = _values(result.forced.particular, time, times)
        return [Line(x=times, y=steady, label="steady part", colour="red", dash=1, width=_THIN)]
    if not moved.envelope:
        return []
    sizes = _values(moved.envelope, time, times)
    sides = [[result.equilibrium + sign * size for size in sizes] for sign in (1, -1)]
    return [Line(x=times, y=side, label="envelope", colour="red", dash=1, width=_THIN) for side in sides]


def _times(task: OscillatorTask, result: Findings) -> list[float]:
    begin, end = result.drawn_span(task.settings)
    periods = (end - begin) / shortest_period(result)
    times = _evenly((begin, end), _POINTS + math.ceil(_POINTS_A_PERIOD * periods))
    # Heavy damping has a quick beginning.
    early = [begin + (end - begin) * share for share in _HALVINGS] if result.damping == "overdamped" else []
    return sorted({*times, *early})


def _evenly(span: Interval, steps: int) -> list[float]:
    begin, end = span
    return [begin + (end - begin) * step / steps for step in range(steps + 1)]


def _values(formula: Formula, letter: str, places: list[float]) -> list[float]:
    tree = in_floats(formula.exact)
    return [evaluate(tree, {letter: place}) for place in places]


FIGURES = {"response": response, "motion": motion}
