"""A scan finds the solutions. Algebra then looks for their formulas."""

from functools import partial

from report_builder.core.memo import Memo
from report_builder.kinds.shared.scans.probe import Probe
from report_builder.kinds.solve_for.findings import Break, Findings, Root
from report_builder.kinds.solve_for.roots import in_numbers, meeting_of, model_in_signs
from report_builder.kinds.solve_for.settings import SolveForTask, demand_of, gap_at
from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.particular import derive
from report_builder.mathematics.scans.demand_findings import Derivation
from report_builder.mathematics.scans.derivation import Known, from_first_order, from_linear
from report_builder.mathematics.scans.zeros import zeros_of
from report_builder.mathematics.symbolic.budget import bounded

# More solutions than this are not given a formula each.
_MOST_FORMULAS = 8


def solve(task: SolveForTask, memo: Memo) -> Findings:
    found = _by_scan(task, memo)
    solution, derivation = _working(task, found, memo)
    if derivation is None:
        return found
    formulas = dict(zip(found.values, derivation.formulas, strict=False))
    exact = {value: in_numbers(task, derivation, formula) for value, formula in formulas.items()}
    roots = [root.model_copy(update={"exact": exact.get(root.value)}) for root in found.roots]
    return found.model_copy(update={"roots": roots, "solution": solution, "derivation": derivation})


def _by_scan(task: SolveForTask, memo: Memo) -> Findings:
    probe = Probe(task, past_zero=True)
    points = probe.grid(memo)
    checked = partial(probe.checked, memo=memo)
    zeros = zeros_of(
        lambda value: gap_at(task, probe.unchecked(value, memo)),
        partial(probe.is_confirmed, memo=memo),
        task.prepared.values,
    )
    roots = []
    for value, places in sorted(zeros.placed.items()):
        beside = list(map(checked, places))
        roots.append(Root(point=checked(value), beside=beside, meeting=meeting_of(task, beside)))
    return Findings(
        target=task.prepared.target,
        points=points,
        roots=roots,
        breaks=[Break(before=checked(low), after=checked(high)) for low, high in sorted(zeros.breaks)],
        blurred=list(map(checked, sorted(zeros.blurred))),
    )


def _working(task: SolveForTask, found: Findings, memo: Memo) -> tuple[Solution | None, Derivation | None]:
    """The algebra assumes the parameter's sign, so the solutions must share one."""
    values, demand = found.values, demand_of(task)
    has_one_sign = 0 < len(values) <= _MOST_FORMULAS and values[0] * values[-1] > 0
    has_formula = demand.measure.kind not in ("amplitude", "duration") and len(task.model.orders) == 1
    if found.blurred or task.model.jumps or not (has_one_sign and has_formula):
        return None, None
    known = Known(values, found.solutions[0].measures[found.target].time)
    if len(task.model.variables) > 1:
        return None, bounded(lambda: from_linear(demand, known))
    general, begin = model_in_signs(task, values[0]), demand.span[0]
    solution = memo(("closed form", general, begin), Solution, partial(derive, general, begin))
    derivation = bounded(lambda: from_first_order(demand, known, solution)) if solution.formulas else None
    return solution, derivation
