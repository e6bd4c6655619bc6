"""Time eliminated from a plane system: the slope of its orbits, and a conserved quantity if there is one."""

from report_builder.core.memo import Memo
from report_builder.kinds.orbits.findings import Findings
from report_builder.kinds.orbits.settings import OrbitsTask
from report_builder.kinds.shared.algebra.solve import conserved
from report_builder.mathematics.derivations.conserved import in_lowest_terms, unchanging_variable, with_arithmetic_done
from report_builder.mathematics.derivations.factoring import factor_rate
from report_builder.mathematics.derivations.factors import quotient
from report_builder.mathematics.derivations.values import in_numbers


def solve(task: OrbitsTask, memo: Memo) -> Findings:
    model = task.model
    values = dict(model.parameters)
    below = factor_rate(model, model.rates[0]).replace(values)
    above = factor_rate(model, model.rates[1]).replace(values)
    found = conserved(model, memo)
    found = unchanging_variable(model, found.slope) or found
    quantity = found.quantity
    if quantity and values:
        quantity = in_numbers(quantity, model, {})
    slope = in_lowest_terms(model, quotient(above, below, model.variables))
    return Findings(conserved=found, slope_in_numbers=with_arithmetic_done(model, slope), quantity_in_numbers=quantity)
