"""Finding the equilibria of an autonomous model and, for one variable, the graph and brackets that show them."""

from report_builder.core.memo import Memo
from report_builder.core.records import Interval
from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.limit_rests import limit_rests
from report_builder.kinds.equilibria.phase_line import graph_over, motions, window_for
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.algebra.solve import conserved, factored
from report_builder.kinds.shared.factoring.values import values_of
from report_builder.kinds.shared.points.findings import fields_of
from report_builder.mathematics.roots.brackets import bracket
from report_builder.mathematics.roots.findings import Bracket
from report_builder.mathematics.stability.continuum_working import linearised_on
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model

# Brackets are fenced in this share beyond a bound of the region, so that a root on the bound is not on the fence.
BEYOND_BOUND = 1e-9
# The signs of the rate just below and just above a root that a bracket can hold.
SIGN_CHANGES = ((1, -1), (-1, 1))


def solve(task: EquilibriaTask, memo: Memo) -> Findings:
    model = task.model
    found = find_equilibria(model, task.settings.region)
    factoring = factored(model, memo)
    points, repeating = (factoring.points, factoring.repeating) if factoring else ([], [])
    findings = Findings(
        **fields_of(found),
        factoring=factoring,
        symbolic_values=[values_of(model, point) for point in points],
        repeating_values=[values_of(model, point) for point in repeating],
        linearised=[linearised_on(model, continuum) for continuum in found.continua],
    )
    if len(model.variables) == 1:
        return _with_phase_line(task, findings)
    if findings.rests_on_conserved:
        return findings.model_copy(update={"conserved": conserved(model, memo)})
    return findings


def _with_phase_line(task: EquilibriaTask, findings: Findings) -> Findings:
    asked = task.settings.window
    region = task.settings.region.get(task.model.variables[0])
    findings = findings.model_copy(update={"motions": motions(task, findings)})
    window = window_for(task, findings)
    phase_line = {
        "window": window,
        "widened": asked is not None and window != asked,
        "graph": graph_over(task.model, findings, window),
        "brackets": _brackets(task.model, findings, region),
        "limit_rests": limit_rests(task.model, findings.breaks),
    }
    return findings.model_copy(update=phase_line)


def _brackets(model: Model, findings: Findings, region: Interval | None) -> list[Bracket | None]:
    """For each equilibrium at which the rate changes sign, an interval that holds it and nothing else of note."""
    fences = findings.landmarks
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
