"""Finding the equilibria of an autonomous model and, for one variable, the graph and brackets that show them."""

import numpy as np

from report_builder.core import numbers
from report_builder.core.memo import Memo
from report_builder.core.records import Interval
from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.algebra.solve import conserved, factored
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.kinds.shared.points.matching import matching, symbolic_values
from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.mathematics.field import Field
from report_builder.mathematics.roots.brackets import bracket
from report_builder.mathematics.roots.findings import Bracket
from report_builder.mathematics.solutions.findings import Curve
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model
from report_builder.plotting import windows

# About one for each printer's point across the figure.
GRAPH_POINTS = 401
# Brackets are fenced in this share beyond a bound of the region, so that a root on the bound is not on the fence.
BEYOND_BOUND = 1e-9
# The signs of the rate just below and just above a root that a bracket can hold.
SIGN_CHANGES = ((1, -1), (-1, 1))


def solve(task: EquilibriaTask, memo: Memo) -> Findings:
    model = task.model
    found = find_equilibria(model, task.settings.region)
    factoring = factored(model, memo)
    states = symbolic_values(model, factoring)
    rests_on_conserved = len(model.variables) == 2 and any(point.reason == "conserved" for point in found.points)
    findings = Findings(
        **fields_of(found),
        factoring=factoring,
        symbolic_values=states,
        matches=[matching(state, found.points) for state in states],
        plain_numbers=_plain_numbers(model, factoring, states),
        conserved=conserved(model, memo) if rests_on_conserved else None,
    )
    if len(model.variables) == 1:
        return _with_phase_line(task, findings)
    return findings


def _plain_numbers(model: Model, factoring: Factoring | None, states: list[list[float]]) -> list[bool]:
    """For each equilibrium in symbols, whether it already reads as its value in decimals does."""
    if factoring is None:
        return []
    plain = []
    for point, state in zip(factoring.points, states, strict=True):
        in_symbols = [model.tex(coordinate, inline=True) for coordinate in point.coordinates]
        in_decimals = [numbers.to_tex(numbers.decimals(value)) for value in state]
        plain.append(in_symbols == in_decimals)
    return plain


def _with_phase_line(task: EquilibriaTask, findings: Findings) -> Findings:
    asked = task.settings.window
    region = task.settings.region.get(task.model.variables[0])
    window = _window(task, findings, region)
    phase_line = {
        "window": window,
        "widened": asked is not None and window != asked,
        "graph": _graph(task.model, findings, window),
        "brackets": _brackets(task.model, findings, region),
    }
    return findings.model_copy(update=phase_line)


def _window(task: EquilibriaTask, findings: Findings, region: Interval | None) -> Interval:
    """The interval on which the rate is drawn. It shows every equilibrium that has a meaning."""
    populations = task.described.populations
    meaningful = findings.feasible if populations else findings.points
    roots = [point.value for point in meaningful]
    if task.settings.window:
        return windows.widened(task.settings.window, roots)
    if region and not roots:
        return region
    low, high = windows.around(roots + findings.breaks, populations)
    if region:
        return max(low, region[0]), min(high, region[1])
    return low, high


def _graph(model: Model, findings: Findings, window: Interval) -> Curve:
    """The rate across the window. It passes through each equilibrium, and has a gap at each break."""
    low, high = window
    inside = [value for value in _landmarks(findings) if low <= value <= high]
    values = np.union1d(np.linspace(low, high, GRAPH_POINTS), inside)
    rates = Field(model).grid(0, values)[0]
    rates = np.where(np.isin(values, findings.breaks), np.nan, rates)
    return values.tolist(), rates.tolist()


def _brackets(model: Model, findings: Findings, region: Interval | None) -> list[Bracket | None]:
    """For each equilibrium at which the rate changes sign, an interval that holds it and nothing else of note."""
    fences = _landmarks(findings)
    if region:
        # A bracket that leaves the region might hold a root that was not looked for.
        low, high = region
        fences.append(low - BEYOND_BOUND * (abs(low) or 1))
        fences.append(high + BEYOND_BOUND * (abs(high) or 1))
    brackets: list[Bracket | None] = []
    for point in findings.points:
        if point.flow in SIGN_CHANGES and not findings.continua:
            others = [fence for fence in fences if fence != point.value]
            brackets.append(bracket(model, point.value, others))
        else:
            brackets.append(None)
    return brackets


def _landmarks(findings: Findings) -> list[float]:
    """Where the rate may change sign."""
    return [point.value for point in findings.points] + findings.breaks
