"""The checks of a classification."""

from report_builder.evidence.equation_class import (
    has_autonomy,
    has_linearity,
    has_nonlinear_terms,
    has_order,
    has_separability,
    sides_as_rates,
)
from report_builder.evidence.linear_class import has_forcing, has_varying_coefficients
from report_builder.evidence.method_properties import has_exactness, methods_are_right
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.evidence.units import numbers_decide_units, products_are_fixed, units_balance
from report_builder.kinds.classify.findings import Findings
from report_builder.kinds.classify.settings import ClassifyTask, base_units, is_typed_as_rates
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.textbook.catalogue import METHODS
from report_builder.mathematics.textbook.problem import Problem
from report_builder.model.coefficients import Coefficients
from report_builder.model.system import Model

CLASS = Method(
    name="class",
    topic=Topic.CLASSES,
    rank=1,
    description="numerical trials of linearity, homogeneity and autonomy, and of the property that each method needs",
)
UNITS = Method(name="units", topic=Topic.CLASSES, rank=2, description="a change of every unit")


def verify(task: ClassifyTask, result: Findings) -> list[Check]:
    model = task.model
    sheet = Sheet(Problem(model))
    class_holds = (
        has_order(model, result.order)
        and result.typed_as_rates == is_typed_as_rates(model)
        and has_linearity(sides_as_rates(model), result.linear)
        and (_linear_holds(sheet, result) if result.linear else _nonlinear_holds(model, result))
        and has_autonomy(model, result.autonomous)
        and _absences_hold(sheet, result)
        and has_separability(model, result.separable)
        and has_exactness(sheet, result.exact)
        and methods_are_right(sheet, result.methods, offered=[method.name for method in METHODS])
    )
    return [CLASS.gave(class_holds), *UNITS.over(_units_hold(task, result))]


def _linear_holds(sheet: Sheet, result: Findings) -> bool:
    varying = [(coefficient.of, coefficient.value) for coefficient in result.varying_coefficients]
    return (
        not (result.nonlinear_terms or result.linear_once_solved)
        and has_forcing(sheet, result.forcing)
        and has_varying_coefficients(sheet, varying)
    )


def _nonlinear_holds(model: Model, result: Findings) -> bool:
    return (
        not (result.forcing or result.varying_coefficients)
        and has_nonlinear_terms(model, result.nonlinear_terms)
        and has_linearity(model, result.linear_once_solved)
    )


def _absences_hold(sheet: Sheet, result: Findings) -> bool:
    model = sheet.model
    if list(model.orders.values()) != [2]:
        return not result.reducible
    unknown = model.variables[0]
    is_typed = any(unknown in side.expanded().names() for side in (model.equations[0].left, model.equations[0].right))
    is_borne_out = not sheet.rates[-1].has(sheet.symbol(unknown)) if result.lacks_unknown else is_typed
    return is_borne_out and result.lacks_time == result.autonomous


def _units_hold(task: ClassifyTask, result: Findings) -> list[bool]:
    """Empty if no unit is stated."""
    if result.carriers is None:
        if result.sources or result.rests_on_pure_numbers:
            return [False]
        return [False] if result.fixed_products or any(unit is not None for unit in result.units.values()) else []
    bases = base_units(task.described)
    claimed = result.units | result.forced_units
    holds = [result.base_units == bases, units_balance(task.model, bases, claimed, result.carriers)]
    coefficients = Coefficients(task.model, result.carriers)
    holds.append(result.sources == list(coefficients.sources.values()))
    if result.numbers_have_units:
        holds.append(not result.rests_on_pure_numbers)
    elif _is_rational(task.model, but_for_impulses=True):
        holds.append(result.rests_on_pure_numbers == numbers_decide_units(task.model, bases))
    products = [(found.exponents, found.unit) for found in result.fixed_products]
    if products or result.open_parameters:
        sees_every_rule = _is_rational(task.model, but_for_impulses=True)
        holds.append(products_are_fixed(task.model, bases, claimed, result.carriers, products, sees_every_rule))
    if result.numbers_have_units and _is_rational(task.model):
        stated = {name: powers for name, powers in claimed.items() if powers is not None}
        # With the numbers that this choice adds held pure, nothing may balance. An implied number is 1.
        numbers = {key: value for key, value in coefficients.values.items() if key not in coefficients.sources}
        added = [key for key, value in numbers.items() if result.carriers == "written" or value == 1]
        holds.append(not units_balance(task.model, bases, stated | {key: {} for key in added}, result.carriers))
    return holds


def _is_rational(model: Model, but_for_impulses: bool = False) -> bool:
    """A condition or a function may need numbers with units where the trials see no need, as t < 5 does."""
    nodes = [node for rate in model.rates for node in rate.walk() if not (but_for_impulses and node.is_impulse)]
    return not any(node.op in ("cases", "call") or (node.op == "pow" and node.args[1].names()) for node in nodes)
