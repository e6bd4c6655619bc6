"""The checks on an equilibria task: those of its points, its algebra and its phase line."""

import math
from collections.abc import Iterator
from itertools import pairwise

from report_builder.evidence.continuum_working import is_linearisation
from report_builder.evidence.factoring import has_value
from report_builder.evidence.rate_graph import (
    is_graph_of_rate,
    plainly_vanishes,
    rate_at,
    signs_between,
    vanishes_beside,
)
from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.motion import LimitRest, Motion
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.algebra.verify import verify_conserved
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.factoring.verify import FORMULAS, verify_factoring
from report_builder.kinds.shared.points.verify import verify_points
from report_builder.mathematics.roots.findings import Bracket
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.system import Model

BRACKETS = Method(
    name="brackets",
    topic=Topic.EQUILIBRIA,
    rank=5,
    description="Brent’s method in each bracket, and the rate at its ends",
)
PHASE_LINE = Method(
    name="phase line",
    topic=Topic.PLOTS,
    rank=3,
    description="the graph of the rate, and its sign between equilibria, evaluated again to 150 digits",
)

# A share of the root or, for a root near zero, of its bracket. Brent's method stops several digits closer.
BRACKET_AGREEMENT = 1e-9
# The signs that the rate may show along a stretch; None stands for no value.
SIGNS: dict[str, set[int | None]] = {"rises": {1}, "falls": {-1}, "rests": {0}, "undefined": {None}}


def verify(task: EquilibriaTask, findings: Findings) -> list[Check]:
    model = task.model
    region = task.settings.region
    checks = verify_points(model, findings, region)
    checks += verify_factoring(model, findings, region)
    checks += FORMULAS.over(_values_of_formulas(model, findings))
    checks += FORMULAS.over(_linearisations_hold(model, findings))
    if findings.conserved:
        checks += verify_conserved(model, findings.conserved)
    if findings.rests_on_conserved != (findings.conserved is not None):
        checks.append(FORMULAS.gave(False))
    if len(model.variables) == 1:
        checks += BRACKETS.over(_brackets_hold(model, findings))
        rests_hold = _limit_rests_hold(model, findings)
        checks.append(PHASE_LINE.gave(_graph_holds(task, findings) and _motions_hold(task, findings) and rests_hold))
    elif findings.widened or findings.window or findings.graph:
        checks.append(PHASE_LINE.gave(False))
    return checks


def _values_of_formulas(model: Model, findings: Findings) -> Iterator[bool]:
    factoring = findings.factoring
    points = factoring.points + factoring.repeating if factoring else []
    states = findings.symbolic_values + findings.repeating_values
    if [len(state) for state in states] != [len(point.coordinates) for point in points]:
        yield False
        return
    for point, state in zip(points, states, strict=True):
        yield all(has_value(model, formula, value) for formula, value in zip(point.coordinates, state, strict=True))


def _linearisations_hold(model: Model, findings: Findings) -> Iterator[bool]:
    if len(findings.linearised) != len(findings.continua):
        yield False
    for continuum, working in zip(findings.continua, findings.linearised, strict=False):
        if working:
            yield is_linearisation(model, continuum, working)


def _limit_rests_hold(model: Model, findings: Findings) -> bool:
    listed = [rest.value for rest in findings.limit_rests]
    is_missing = any(plainly_vanishes(model, value) for value in findings.breaks if value not in listed)
    return not is_missing and all(_is_limit_rest(model, findings, rest) for rest in findings.limit_rests)


def _is_limit_rest(model: Model, findings: Findings, rest: LimitRest) -> bool:
    sides = ((-1, rest.below), (1, rest.above))
    return rest.value in findings.breaks and all(vanishes_beside(model, rest.value, *side) for side in sides)


def _brackets_hold(model: Model, findings: Findings) -> Iterator[bool]:
    if len(findings.brackets) != len(findings.points):
        yield False
    for point, bracket in zip(findings.points, findings.brackets, strict=False):
        if bracket:
            held = [value for value in findings.landmarks if bracket.low <= value <= bracket.high]
            yield held == [point.value] and _shrinks_to(model, bracket, point)


def _shrinks_to(model: Model, bracket: Bracket, point: Equilibrium) -> bool:
    for end, printed in zip(bracket.ends, bracket.rates, strict=True):
        if not math.isclose(rate_at(model, end), printed, rel_tol=BRACKET_AGREEMENT):
            return False
    slack = BRACKET_AGREEMENT * (bracket.high - bracket.low)
    agrees = math.isclose(point.value, bracket.root, rel_tol=BRACKET_AGREEMENT, abs_tol=slack)
    return agrees and min(bracket.rates) < 0 < max(bracket.rates)


def _graph_holds(task: EquilibriaTask, findings: Findings) -> bool:
    if findings.window is None or findings.graph is None:
        return False
    asked = task.settings.window
    if findings.widened != (asked is not None and asked != findings.window):
        return False
    return is_graph_of_rate(task.model, findings.graph, findings.window, findings.breaks)


def _motions_hold(task: EquilibriaTask, findings: Findings) -> bool:
    """Whether the stretches run from landmark to landmark between natural ends, and have the signs claimed."""
    motions = findings.motions
    if not motions:
        return True
    variable = task.model.variables[0]
    bounds = [*findings.searched.get(variable, ()), *task.settings.region.get(variable, ())]
    first, last = motions[0].low, motions[-1].high
    if first not in (*bounds, -math.inf, 0) or last not in (*bounds, math.inf):
        return False
    joints = sorted({first, last, *(value for value in findings.landmarks if first < value < last)})
    if [(motion.low, motion.high) for motion in motions] != list(pairwise(joints)):
        return False
    return all(_moves_so(task.model, motion) for motion in motions)


def _moves_so(model: Model, motion: Motion) -> bool:
    signs = signs_between(model, motion.low, motion.high)
    if motion.direction in ("rises", "falls"):
        # Far out, a rate may be too large even for this arithmetic.
        signs -= {None}
    return signs == SIGNS[motion.direction]
