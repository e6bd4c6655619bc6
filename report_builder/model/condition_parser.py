"""The text of conditions, such as y(0) = y'(0) = 0, to their terms."""

import re
from itertools import pairwise

from report_builder.core.errors import InputError
from report_builder.model.conditions import Condition, ConditionTerm
from report_builder.model.equation_parser import with_primes
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tokens import check_length
from report_builder.model.expressions.tree import Node, name
from report_builder.model.linear_terms import NotLinear, collect, difference, labelled
from report_builder.model.matrix_equations import components, without_arrays
from report_builder.model.raised_orders import with_orders_of
from report_builder.model.statements import EQUALS, statements
from report_builder.model.system import Model

# No author can type this name. It is left as the point of a variable that was written without one.
_NO_POINT = "?"
_OF_A_VECTOR = re.compile(r"(?P<vector>\w+'*)(?P<at>\([^=]*\))\s*=\s*(?P<label>\w+)\s*")
_AND = re.compile(r",?\s+and\s+")


def parse_conditions(text: str, model: Model) -> list[Condition]:
    """The conditions in one text, which may join them with commas or chain them with =."""
    check_length(text)
    found = []
    for typed in [row for statement in statements(_AND.sub(",", text)) for row in _by_component(statement, model)]:
        statement, _ = with_primes(with_orders_of(typed, model.orders), model.time)
        sides = [side.strip() for side in EQUALS.split(statement)]
        if len(sides) < 2 or not all(sides):
            raise InputError(f"'{statement}' is not a condition.", _example(model))
        trees = [_side(side, model) for side in sides]
        found += [_condition(left, right, statement, model) for left, right in _links(trees)]
    return found


def _by_component(statement: str, model: Model) -> list[str]:
    """x1(0) = 1 and x2(0) = 2 for x(0) = [1, 2], where x is the vector of a matrix equation."""
    labelled, arrays = without_arrays(statement)
    if not arrays:
        return [statement]
    match = _OF_A_VECTOR.fullmatch(labelled)
    if match and match["label"] in arrays:
        rows = arrays[match["label"]].rows
        names = components(match["vector"], len(rows))
        if set(names) <= set(model.variables) and all(len(row) == 1 for row in rows):
            return [f"{variable}{match['at']} = {value}" for variable, (value,) in zip(names, rows, strict=True)]
    raise InputError(f"'{statement}' does not give a vector of the equation its value.", _example(model))


def _example(model: Model) -> str:
    return f"Write one such as {model.variables[0]}(0) = 1."


def _side(text: str, model: Model) -> Node:
    """Each variable is read as a function of its point, so y(0) becomes the use of a definition."""
    highest = [derivative_name(unknown, order) for unknown, order in model.orders.items()]
    at_a_point = Definition((_NO_POINT,), name(_NO_POINT), declared_as_function=True)
    functions = dict.fromkeys([*model.variables, *highest], at_a_point)
    tree = parse(text, [*model.values, model.time], definitions=functions)
    if {_NO_POINT, model.time}.intersection(tree.names()):
        raise InputError(f"'{text}' is not a value at one point.", _example(model))
    for value in _values_at_points(tree):
        if value.text in highest:
            cause = f"A condition cannot give {value.text}, which follows from the equation."
            raise InputError(cause, f"Give conditions on {', '.join(model.variables)}.")
        if _values_at_points(value.args[1]):
            raise InputError(f"In '{text}', the point is not a number.", _example(model))
    return tree


def _values_at_points(tree: Node) -> list[Node]:
    return list(dict.fromkeys(node for node in tree.walk() if node.op == "defined"))


def _links(sides: list[Node]) -> list[tuple[Node, Node]]:
    """In a chain that ends with a number, each side equals that number."""
    *others, last = sides
    if _values_at_points(last):
        return list(pairwise(sides))
    return [(side, last) for side in others]


def _condition(left: Node, right: Node, text: str, model: Model) -> Condition:
    if not _values_at_points(left):
        left, right = right, left
    values = _values_at_points(Node("add", (left, right)))
    labels = {value: f"{_NO_POINT}{index}" for index, value in enumerate(values)}
    left, right = labelled(left, labels), labelled(right, labels)

    terms = []
    for value, label in labels.items():
        try:
            near, far = collect(left, label), collect(right, label)
        except NotLinear:
            raise _not_linear(text) from None
        coefficient = difference(near.coefficients, far.coefficients)
        if set(coefficient.names()) - set(model.values):
            raise _not_linear(text)
        check_constants([coefficient, value.args[1]], model.values)
        if evaluate(coefficient, model.values) != 0:
            terms.append(ConditionTerm(coefficient=coefficient, variable=value.text, at=value.args[1]))
        left, right = difference(near.others, []), difference(far.others, [])
    if not terms:
        raise InputError(f"'{text}' says nothing about the solution.", _example(model))
    total = difference(far.others, near.others)
    check_constants([total], model.values)
    return Condition(terms=terms, value=total)


def _not_linear(text: str) -> InputError:
    return InputError(f"The condition '{text}' is not linear.", "Solve it for the value that you mean.")
