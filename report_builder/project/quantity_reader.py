"""The `quantities` of a model: named formulas of its state, which may use one another."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from report_builder.model.expressions.evaluate import check_constants
from report_builder.model.expressions.parser import Definition
from report_builder.model.expressions.tree import Node
from report_builder.model.impulses import has_impulses
from report_builder.model.own_names import parse_in, with_formulas
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, invalid_at
from report_builder.project.schema import Quantity


def read_quantities(
    entries: Mapping[str, Quantity], model: Model, definitions: Mapping[str, Definition]
) -> tuple[tuple[str, Node], ...]:
    typed = {}
    for key, entry in entries.items():
        with invalid_at("quantities", key):
            typed[key] = parse_in(model, entry.formula, entries, definitions)
    formulas: dict[str, Node] = {}
    for key in _used_first(typed):
        with invalid_at("quantities", key):
            formulas[key] = with_formulas(typed[key], formulas)
            check_constants([formulas[key]], model.values)
        _check_has_value(key, formulas[key], model)
    return tuple((key, formulas[key]) for key in entries)


def _used_first(typed: dict[str, Node]) -> list[str]:
    uses = {key: [used for used in tree.names() if used in typed] for key, tree in typed.items()}
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        cause = f"A quantity is given in terms of itself: {' uses '.join(circle)}."
        raise Invalid(cause, f"Write {circle[0]} in the model's variables.", "quantities", circle[0]) from None


def _check_has_value(key: str, formula: Node, model: Model) -> None:
    if has_impulses(formula):
        raise Invalid("An impulse has no value to show.", "Use delta only in the equations.", "quantities", key)
    # A definition that is used without arguments leaves its own in the formula.
    unbound = set(formula.names()) - {model.time, *model.variables, *model.values}
    if unbound:
        raise Invalid(f"{min(unbound)} has no value here.", "Give the definition its arguments.", "quantities", key)
