"""Linear conserved quantities, rates and thresholds for any model, and time eliminated from a plane one."""

from report_builder.core.memo import Memo
from report_builder.kinds.orbits.findings import Findings
from report_builder.kinds.orbits.settings import OrbitsTask
from report_builder.kinds.shared.algebra.solve import conserved
from report_builder.kinds.shared.quantities.solve import rates_of
from report_builder.mathematics.derivations.conserved import in_lowest_terms, unchanging_variable, with_arithmetic_done
from report_builder.mathematics.derivations.factoring import factor_rate
from report_builder.mathematics.derivations.factors import quotient
from report_builder.mathematics.derivations.values import in_numbers
from report_builder.mathematics.quantities.findings import LinearLaws
from report_builder.mathematics.quantities.linear_laws import linear_laws
from report_builder.mathematics.quantities.thresholds import thresholds
from report_builder.model.system import Model


def solve(task: OrbitsTask, memo: Memo) -> Findings:
    model = task.model
    smooth = model.without_impulses()
    found = Findings(
        linear=memo(("linear laws", smooth), LinearLaws, lambda: linear_laws(smooth)),
        rates=rates_of(model, task.prepared.quantities, memo),
        thresholds=thresholds(smooth, task.prepared.thresholds),
    )
    return found.model_copy(update=_time_eliminated(model, memo)) if task.prepared.slope else found


def _time_eliminated(model: Model, memo: Memo) -> dict[str, object]:
    values = dict(model.parameters)
    below = factor_rate(model, model.rates[0]).replace(values)
    above = factor_rate(model, model.rates[1]).replace(values)
    found = conserved(model, memo)
    found = unchanging_variable(model, found.slope) or found
    quantity = found.quantity
    if quantity and values:
        quantity = in_numbers(quantity, model, {})
    slope = in_lowest_terms(model, quotient(above, below, model.variables))
    return {"conserved": found, "slope_in_numbers": with_arithmetic_done(model, slope), "quantity_in_numbers": quantity}
