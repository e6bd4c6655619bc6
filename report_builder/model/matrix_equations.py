"""Equations such as x' = [[1, 2], [3, 4]] x + [t, 0], each to one equation for every row."""

import re
from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.arithmetic import negative, times, total
from report_builder.model.equations import Array, Equation, Notation, Written
from report_builder.model.expressions.names import derivative_name, plain_primes, split_derivative
from report_builder.model.expressions.tree import Node, name
from report_builder.model.linear_terms import quotient
from report_builder.model.statements import as_factor, split_outside_brackets

# Two levels of square brackets, with any primes after them.
_BRACKETED = re.compile(r"\[(?P<inside>(?:[^\[\]]|\[[^\[\]]*\])*)\](?P<primes>'*)")
_LABEL = "array{}"
_LABELLED = re.compile(r"\*?array(\d+) ?")


class Typed(NamedTuple):
    """A matrix or a vector: the whole of its text, and that of each entry."""

    text: str
    rows: list[list[str]]


def without_arrays(typed: str) -> tuple[str, dict[str, Typed]]:
    """The text with a label in place of each matrix and vector. Square brackets around one value are parentheses."""
    text = plain_primes(typed)
    arrays: dict[str, Typed] = {}
    labelled = ""
    position = 0
    for match in _BRACKETED.finditer(text):
        rows = _rows(match["inside"].strip())
        if sum(map(len, rows)) > 1:
            label = _LABEL.format(len(arrays))
            arrays[label] = Typed(match[0], [[entry + match["primes"] for entry in row] for row in rows])
            labelled = as_factor(labelled + text[position : match.start()], f"{label} ")
            position = match.end()
    return labelled + text[position:], arrays


def as_typed(message: str, arrays: dict[str, Typed]) -> str:
    """A message about the labelled text, with the arrays put back."""
    texts = {label: array.text for label, array in arrays.items()}
    return _LABELLED.sub(lambda match: texts.get(_LABEL.format(match[1]), match[0]), message)


def _split(text: str, separator: str) -> list[str]:
    return [part.removeprefix(separator).strip() for part in split_outside_brackets(text, separator)]


def _rows(inside: str) -> list[list[str]]:
    """Of [[1, 2], [3, 4]], of MATLAB's [1 2; 3 4], or of the column [1, 2]."""
    lines = _split(inside, ";")
    if len(lines) > 1:
        columns = [_split(line, ",") for line in lines]
        return [row if len(row) > 1 else [entry for entry in _split(row[0], " ") if entry] for row in columns]
    items = _split(inside, ",")
    return [_split(item[1:-1], ",") if item.startswith("[") and item.endswith("]") else [item] for item in items]


def size_of(arrays: dict[str, Typed]) -> int:
    """The number of rows that they share."""
    size = len(next(iter(arrays.values())).rows)
    if size > limits.VARIABLES:
        raise InputError(f"A matrix has over {limits.VARIABLES} rows, which is the limit.", "Simplify the model.")
    for array in arrays.values():
        if len(array.rows) != size or {len(row) for row in array.rows} not in ({1}, {size}):
            cause = f"'{array.text}' is neither a {size} by {size} matrix nor a vector of {size} entries."
            raise InputError(cause, "Write a square matrix row by row, as [[1, 2], [3, 4]], and a vector as [1, 2].")
    return size


def components(vector: str, size: int) -> list[str]:
    """x1' and x2' for x'."""
    unknown, order = split_derivative(vector)
    joint = "_" if unknown[-1].isdigit() else ""
    return [derivative_name(f"{unknown}{joint}{index}", order) for index in range(1, size + 1)]


def row_equations(written: Written, notation: Notation) -> list[Equation]:
    size = len(written.arrays[0][1])
    values = dict(written.arrays)
    for text in [*written.left.names(), *written.right.names()]:
        if split_derivative(text)[0] in written.vectors:
            values[text] = tuple((name(component),) for component in components(text, size))
    sides = [_column(side, values, size) for side in (written.left, written.right)]
    return [Equation(left, right, notation, written) for left, right in zip(*sides, strict=True)]


def _column(side: Node, values: dict[str, Array], size: int) -> list[Node]:
    if side.is_zero:
        return [side] * size
    value = _value(side, values)
    if isinstance(value, Node) or len(value[0]) > 1:
        raise _mismatch()
    return [entry for (entry,) in value]


def _value(node: Node, values: dict[str, Array]) -> Node | Array:
    if values.keys().isdisjoint(node.names()):
        return node
    if node.op == "name":
        return values[node.text]
    first, *others = parts = [_value(arg, values) for arg in node.args]
    match node.op, others:
        case "add", _:
            return _sum(parts)
        case "mul", _:
            return reduce(_product, parts)
        case "neg", _:
            return _each(negative, first)
        case "div", [Node() as divisor]:
            return _each(lambda entry: quotient(entry, divisor), first)
    raise _mismatch()


def _each(change: Callable[[Node], Node], value: Node | Array) -> Node | Array:
    if isinstance(value, Node):
        return change(value)
    return tuple(tuple(map(change, row)) for row in value)


def _sum(terms: Sequence[Node | Array]) -> Array:
    arrays = [term for term in terms if not isinstance(term, Node)]
    if len(arrays) < len(terms) or len({len(array[0]) for array in arrays}) > 1:
        raise _mismatch()
    return tuple(tuple(map(total, zip(*rows, strict=True))) for rows in zip(*arrays, strict=True))


def _product(first: Node | Array, second: Node | Array) -> Node | Array:
    if isinstance(first, Node):
        return _each(lambda entry: times(first, entry), second)
    if isinstance(second, Node):
        return _each(lambda entry: times(entry, second), first)
    if len(first[0]) != len(second):
        raise _mismatch()
    columns = list(zip(*second, strict=True))
    return tuple(tuple(total(map(times, row, column)) for column in columns) for row in first)


def _mismatch() -> InputError:
    return InputError(
        "Each term of a matrix equation must be a vector, with any matrix to its left.",
        "Write one such as x' = [[1, 2], [3, 4]] x + [t, 0].",
    )
