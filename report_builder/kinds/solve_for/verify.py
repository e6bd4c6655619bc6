"""Each value was checked when it was computed. Here they must bear out the solutions, and the algebra must hold."""

import math
from itertools import pairwise

from report_builder.core.tolerances import AGREEMENT
from report_builder.evidence.demands import is_a_branch, is_derived
from report_builder.kinds.shared.algebra.verify import check_solution
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.scans.probe import Probe
from report_builder.kinds.solve_for.findings import Findings, Root
from report_builder.kinds.solve_for.roots import meeting_of, model_in_signs
from report_builder.kinds.solve_for.settings import SolveForTask, demand_of, gap_at
from report_builder.model.expressions.evaluate import evaluate

# The size of the gap around a solution is judged from so many samples.
_NEAREST = 4

CONDITION = Method(
    name="condition",
    topic=Topic.SOLUTIONS,
    rank=34,
    description="the condition tested at each parameter value found, and on both sides of it",
)
FORMULA = Method(
    name="parameter formula",
    topic=Topic.ALGEBRA,
    rank=21,
    description="the condition in symbols, and any formula for the parameter, against a numerical search",
)


def verify(task: SolveForTask, result: Findings) -> list[Check]:
    points = [*result.points, *result.blurred]
    points += [point for root in result.roots for point in (root.point, *root.beside)]
    points += [point for each in result.breaks for point in (each.before, each.after)]
    return [
        *Probe(task, past_zero=True).checks_of(points),
        CONDITION.gave(_is_scan(task, result) and _accounts_for_samples(task, result)),
        *_check_working(task, result),
    ]


def _is_scan(task: SolveForTask, result: Findings) -> bool:
    goal = task.prepared
    return (
        (result.target, [point.value for point in result.points]) == (goal.target, goal.values)
        and all(_is_root(task, result, root) for root in result.roots)
        and all(gap_at(task, each.before) * gap_at(task, each.after) < 0 for each in result.breaks)
        and all(_is_small(task, result, point.value, gap_at(task, point)) for point in result.blurred)
    )


def _is_small(task: SolveForTask, result: Findings, value: float, gap: float) -> bool:
    """Beside the gaps at the nearest samples."""
    nearest = sorted(result.points, key=lambda point: abs(point.value - value))[:_NEAREST]
    sizes = [abs(gap_at(task, point)) for point in nearest]
    return abs(gap) <= AGREEMENT * max(filter(math.isfinite, sizes), default=0)


def _is_root(task: SolveForTask, result: Findings, root: Root) -> bool:
    gap = gap_at(task, root.point)
    low, high = task.settings.range
    sides = (root.value - root.error >= low) + (root.value + root.error <= high)
    stands_out = not any(abs(gap_at(task, point)) <= abs(gap) for point in root.beside)
    is_told = len(root.beside) == sides and root.meeting == meeting_of(task, root.beside)
    return low <= root.value <= high and stands_out and is_told and _is_small(task, result, root.value, gap)


def _accounts_for_samples(task: SolveForTask, result: Findings) -> bool:
    """Every zero among the samples, and every change of sign, is reported as something."""
    met = [*(root.value for root in result.roots), *(point.value for point in result.blurred)]
    told = [*met, *(each.before.value for each in result.breaks)]
    changes = [pair for pair in pairwise(result.points) if gap_at(task, pair[0]) * gap_at(task, pair[1]) < 0]
    return all(point.value in met for point in result.points if gap_at(task, point) == 0) and all(
        any(low.value <= value <= high.value for value in told) for low, high in changes
    )


def _check_working(task: SolveForTask, result: Findings) -> list[Check]:
    derivation, solutions = result.derivation, result.solutions
    exact = [root for root in result.roots if root.exact]
    if derivation is None:
        return [FORMULA.gave(False)] if exact or result.solution else []
    demand = demand_of(task)
    until = solutions[0].measures[result.target].time or solutions[0].point.end_time
    holds = (
        exact == (solutions if derivation.formulas else [])
        and all(root.exact and abs(evaluate(root.exact) - root.value) <= root.error for root in exact)
        and (result.solution is None) == (len(task.model.variables) > 1)
        and is_derived(demand, derivation, [(root.value, root.error) for root in solutions], until)
    )
    if result.solution is None:
        return [FORMULA.gave(holds)]
    general = model_in_signs(task, solutions[0].value)
    holds = holds and is_a_branch(demand, derivation, result.solution, solutions[0].value, until)
    return [FORMULA.gave(holds), check_solution(general, result.solution, demand.span[0])]
