"""The solution from one start, in numbers: as a formula, or else as an implicit relation."""

import math

import numpy as np

from report_builder.core.tolerances import AGREEMENT
from report_builder.kinds.closed_form.findings import Formula, Rest
from report_builder.kinds.closed_form.settings import ClosedFormTask
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.derivations.constants import stays_put
from report_builder.mathematics.derivations.findings import InitialCondition, Relation, Solution
from report_builder.mathematics.derivations.particular import Particular
from report_builder.mathematics.derivations.values import in_numbers, in_short_numbers
from report_builder.mathematics.field import on_arrays
from report_builder.mathematics.symbolic.terms import equation
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A rounded formula is compared with the exact one at so many times.
_SAMPLES = 200


def formula_for(
    task: ClosedFormTask,
    solution: Solution,
    particular: Particular | None,
    run: Run,
    start: list[Node],
    rest: Rest | None,
) -> Formula | None:
    model = task.model
    if stays_put(model, start):
        return Formula(components=start, holds_until=run.end_time)
    if particular is None:
        return None
    branch = solution.formulas[particular.branch]
    initial = dict(zip(solution.initial, start, strict=True))
    exact = [in_numbers(node, model, initial) for node in branch]
    short = [in_short_numbers(node, model, initial) or whole for node, whole in zip(branch, exact, strict=True)]

    holds_until = min(particular.holds_until, run.end_time)
    if rest:
        holds_until = min(rest.time, run.end_time)
    times = np.linspace(task.settings.span[0], holds_until, _SAMPLES, endpoint=False)
    values = on_arrays(short, [model.time], {})(times)
    # Where terms nearly cancel, rounding them would spoil the result.
    rounded = short != exact and np.allclose(values, particular.at(times), rtol=AGREEMENT, atol=0)
    return Formula(components=short if rounded else exact, holds_until=holds_until, rounded=rounded, rest=rest)


def relation_for(model: Model, solution: Solution, start: list[Node]) -> Relation | None:
    """None also where the general relation has no value at this start."""
    general = solution.relation
    if general is None:
        return None
    initial = dict(zip(solution.initial, start, strict=True))
    sides = [in_numbers(side, model, initial) for side in general.sides]
    at_start = {model.time: evaluate(general.start.time), model.variables[0]: evaluate(start[0])}
    if not all(math.isfinite(evaluate(side, at_start)) for side in sides):
        return None
    condition = InitialCondition(time=general.start.time, state=start)
    return Relation(equation=equation(*sides), start=condition, symbols=model.symbols)
