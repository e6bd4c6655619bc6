"""Classifies a model, and derives the units of its parameters."""

from report_builder.core.memo import Memo
from report_builder.kinds.classify.findings import Findings, FixedProduct, Powers
from report_builder.kinds.classify.settings import ClassifyTask, base_units
from report_builder.mathematics.symbolic import equation_class
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.unit_names import Unit
from report_builder.model.units import parameter_units


def solve(task: ClassifyTask, memo: Memo) -> Findings:
    model = task.model
    system = exact(model)
    linear = equation_class.is_linear(system)
    bases = base_units(task.described)
    balance = parameter_units(model, bases) if model.values else None
    units = balance.parameters if balance else dict.fromkeys(model.values)
    products = balance.products if balance else []
    return Findings(
        linear=linear,
        autonomous=equation_class.is_autonomous(system),
        separable=equation_class.is_separable(system),
        nonlinear_terms=[] if linear else equation_class.nonlinear_terms(system),
        units={name: None if unit is None else _in_text(unit) for name, unit in units.items()},
        fixed_products=[FixedProduct(exponents=exponents, unit=_in_text(unit)) for exponents, unit in products],
        base_units=bases,
        forced_units={name: _in_text(unit) for name, unit in balance.forced.items()} if balance else {},
        carriers=balance.carriers if balance else None,
    )


def _in_text(unit: Unit) -> Powers:
    return {base: str(power) for base, power in unit.items()}
