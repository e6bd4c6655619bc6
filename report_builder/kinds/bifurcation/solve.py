"""Finds the critical values of the parameter, and the equilibria between them."""

from itertools import pairwise

import numpy as np

from report_builder.core.errors import InputError
from report_builder.core.memo import Memo
from report_builder.core.records import Interval, State
from report_builder.kinds.bifurcation.findings import Doubt, Findings, Regime, round_value_between
from report_builder.kinds.bifurcation.scope import is_transcendental, scope_of
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.mathematics.bifurcations.branches import trace_branches
from report_builder.mathematics.bifurcations.critical_points import find_bifurcations
from report_builder.mathematics.bifurcations.findings import Branch, Scope
from report_builder.mathematics.bifurcations.in_symbols import criteria, with_symbols
from report_builder.mathematics.roots.findings import WIDE
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model

# The golden section of a range, which is unlikely to be a critical value as its middle often is.
_ORDINARY_SHARE = 0.382


def solve(task: BifurcationTask, memo: Memo) -> Findings:
    parameter = task.prepared
    interval = task.settings.range
    scope = scope_of(task)
    # The diagram does not depend on the parameter's own value, which is the one most often edited.
    model = task.model.with_values({parameter: interval[1]})
    key = ("diagram", model, parameter, interval, scope.region, scope.non_negative, scope.lengths, scope.windowed)
    diagram = memo(key, Findings, lambda: _diagram(task, model, scope))
    return diagram.model_copy(update={"current": task.model.values[parameter]})


def _diagram(task: BifurcationTask, model: Model, scope: Scope) -> Findings:
    parameter = task.prepared
    low, high = interval = task.settings.range
    _refuse_continuum(model.with_values({parameter: low + _ORDINARY_SHARE * (high - low)}), scope)
    found = find_bifurcations(model, parameter, interval, scope)
    named = [point.value for point in found.points if scope.allows_signs(point.state)]
    cuts = [value for value in (*named, *found.unnamed, *found.poles) if low < value < high]
    traced = trace_branches(model, parameter, interval, scope, cuts)
    return Findings(
        points=with_symbols(model, parameter, found.points),
        criteria=criteria(model, parameter, [point for point in found.points if scope.allows_signs(point.state)]),
        unnamed=sorted([*found.unnamed, *traced.surprises]),
        poles=found.poles,
        linear=found.linear,
        lines=found.lines,
        doubt=_doubt(task, proved=found.complete and not traced.surprises),
        regimes=[_regime(model, parameter, stretch, scope, traced.branches) for stretch in pairwise(traced.edges)],
        branches=traced.branches,
        scope=scope,
        current=high,
    )


def _refuse_continuum(model: Model, scope: Scope) -> None:
    if find_equilibria(model, scope.region).continua:
        raise InputError(
            "This model has a continuum of equilibria, which a bifurcation diagram cannot follow.",
            "Remove a variable by using the quantity that the model conserves, or use kind: simulate.",
        )


def _doubt(task: BifurcationTask, proved: bool) -> Doubt | None:
    if is_transcendental(task):
        return "transcendental"
    return None if proved else "unproved"


def _regime(model: Model, parameter: str, stretch: Interval, scope: Scope, branches: list[Branch]) -> Regime:
    low, high = stretch
    sample = round_value_between(low, high)
    found = find_equilibria(model.with_values({parameter: sample}), scope.region)
    counted = [(point.state, point.stability == "stable") for point in found.points if scope.counts(point.state)]
    if found.searched:
        held = [branch for branch in branches if low < branch.middle_value < high]
        counted += _beyond_search(model, scope, sample, held)
    return Regime(
        low=low,
        high=high,
        equilibria=len(counted),
        positive=sum(scope.is_positive(state) for state, _ in counted),
        stable=sum(is_stable for _, is_stable in counted),
    )


def _beyond_search(model: Model, scope: Scope, sample: float, branches: list[Branch]) -> list[tuple[State, bool]]:
    """Roughly where the branches are that were followed further out than a search goes, and whether each is stable."""
    beyond = []
    for branch in branches:
        # On a logarithmic scale, since such a branch grows by large factors between its samples.
        state = model.state(np.sinh(np.interp(sample, branch.values, np.arcsinh(row))) for row in branch.states)
        if any(abs(x) > WIDE[1] for variable, x in state.items() if variable not in scope.region):
            beyond.append((state, branch.stable is True))
    return beyond
