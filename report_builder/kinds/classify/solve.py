"""Order, linearity, autonomy, and the units of the parameters."""

import sympy as sp

from report_builder.core.memo import Memo
from report_builder.kinds.classify.findings import Findings
from report_builder.kinds.classify.settings import ClassifyTask
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import is_zero, separated
from report_builder.model.units import parameter_units
from report_builder.project.models import DescribedModel


def base_units(described: DescribedModel, shared: bool) -> dict[str, str]:
    """The unit of the time and of each variable. One that is not named is written [x], and may be `shared`."""
    time = described.model.time
    unnamed = [key for key, entry in described.variables.items() if not entry.unit]
    units = {key: entry.unit or f"[{unnamed[0] if shared else key}]" for key, entry in described.variables.items()}
    return {time: described.time_unit or f"[{time}]"} | units


def solve(task: ClassifyTask, memo: Memo) -> Findings:

    model, system = task.model, exact(task.model)

    def is_linear(expr: Expr) -> bool:
        if any(part.args[0].has(*system.variables) for part in expr.atoms(Switch, Floor)):
            return False
        slopes = (expr.diff(variable) for variable in system.variables)
        return all(bounded(lambda: is_zero(slope.diff(v))) for slope in slopes for v in system.variables)  # noqa: B023

    terms = [term for rate in model.rates for term in (rate.args if rate.op == "add" else [rate])]
    unsigned = dict.fromkeys(term.args[0] if term.op == "neg" else term for term in terms)
    linear = all(map(is_linear, system.rates))
    # Unnamed units are taken to differ unless the equations need them alike, as when S, I and R exchange people.
    bases = [base_units(task.described, shared) for shared in (False, True)]
    base, (units, numbers_have_units) = min(
        ((base, parameter_units(model, base)) for base in bases),
        key=lambda found: (found[1][1], list(found[1][0].values()).count(None)),
    )
    single = len(model.variables) == 1
    return Findings(
        linear=linear,
        autonomous=not sp.Tuple(*system.rates).has(system.time),
        separable=bool(single and bounded(lambda: separated(system.rates[0], system.variables[0], system.time))),
        nonlinear_terms=[] if linear else [term for term in unsigned if not is_linear(system.convert(term))],
        units={
            key: None if unit is None else {name: str(power) for name, power in unit.items()}
            for key, unit in units.items()
        },
        base_units=base,
        numbers_have_units=numbers_have_units,
    )
