"""Classifies a model, and derives the units of its parameters."""

from report_builder.core.memo import Memo
from report_builder.kinds.classify.findings import Coefficient, Findings, FixedProduct, Powers
from report_builder.kinds.classify.settings import ClassifyTask, base_units, is_typed_as_rates
from report_builder.kinds.classify.smoothed import FOR_ANY_FUNCTION, smoothed
from report_builder.mathematics.symbolic import equation_class
from report_builder.mathematics.textbook.catalogue import METHODS, methods_that_apply
from report_builder.mathematics.textbook.names import MethodName
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.problem import Problem
from report_builder.model.coefficients import Coefficients
from report_builder.model.unit_names import Unit
from report_builder.model.units import parameter_units, rests_on_pure_numbers


def solve(task: ClassifyTask, memo: Memo) -> Findings:
    model = task.model
    page = Page(Problem(model))
    system = page.system
    smooth = Problem(smoothed(model))
    linear = equation_class.is_linear(page)
    varying = equation_class.varying_coefficients(page) if linear else []
    separable = equation_class.is_separable(system)
    autonomous = equation_class.is_autonomous(system)
    is_second_order = list(model.orders.values()) == [2]
    bases = base_units(task.described)
    balance = parameter_units(model, bases) if model.values else None
    units = balance.parameters if balance else dict.fromkeys(model.values)
    products = balance.products if balance else []
    return Findings(
        order=max(model.orders.values()),
        typed_as_rates=is_typed_as_rates(model),
        linear=linear,
        linear_once_solved=not linear and equation_class.has_linear_rates(system),
        forcing=equation_class.forcing(page) if linear else [],
        varying_coefficients=[Coefficient(of=name, value=value) for name, value in varying],
        autonomous=autonomous,
        lacks_unknown=is_second_order and model.variables[0] not in model.rates[-1].expanded().names(),
        lacks_time=is_second_order and autonomous,
        separable=separable,
        exact=equation_class.is_exact(Page(smooth)),
        methods=_methods(page.problem, smooth, separable),
        nonlinear_terms=[] if linear else equation_class.nonlinear_terms(page),
        units={name: None if unit is None else _in_text(unit) for name, unit in units.items()},
        fixed_products=[FixedProduct(exponents=exponents, unit=_in_text(unit)) for exponents, unit in products],
        base_units=bases,
        forced_units={name: _in_text(unit) for name, unit in balance.forced.items()} if balance else {},
        carriers=balance.carriers if balance else None,
        sources=list(Coefficients(model, balance.carriers).sources.values()) if balance else [],
        rests_on_pure_numbers=balance is not None and rests_on_pure_numbers(model, bases, balance),
    )


def _methods(problem: Problem, smooth: Problem, separable: bool) -> list[MethodName]:
    """A student can separate y' = |x| y, although no piecewise equation is worked that way here."""
    names = [method.name for method in methods_that_apply(problem)]
    if smooth != problem:
        names += [method.name for method in methods_that_apply(smooth) if method.name in FOR_ANY_FUNCTION]
        names = list(dict.fromkeys(method.name for method in METHODS if method.name in names))
    return ["separation", *names] if separable and "separation" not in names else names


def _in_text(unit: Unit) -> Powers:
    return {base: str(power) for base, power in unit.items()}
