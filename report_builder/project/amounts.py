"""Values of a model's variables as people type them: 1/3, pi, '6 lions'."""

import re
from fractions import Fraction
from typing import NamedTuple

from report_builder.core.errors import InputError
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.parser import parse
from report_builder.model.expressions.tree import Node, product, rational
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, constant, declared, invalid_at, listed
from report_builder.project.models import DescribedModel, counted_words, group_size, singular_words

_COUNT_AND_WORDS = re.compile(r"(?P<count>.*[\d.])\s+(?P<words>[^\W\d]{2,}(?: [^\W\d]+)*)")
_ANY_INDIVIDUAL = ("individual", "animal")


class Amount(NamedTuple):
    """A value in its variable's unit, for the numerics and for formulas. `lettered` keeps the parameters' names."""

    value: float
    exact: Node
    lettered: Node


def read_amount(typed: object, variable: str, described: DescribedModel) -> Amount:
    """A number, or a count such as '6 lions' converted to the variable's unit."""
    match = _COUNT_AND_WORDS.fullmatch(str(typed).strip())
    if not match or match["words"] == "pi":
        lettered = _formula(typed, described.model)
        exact = lettered.replace(dict(described.model.parameters)) if lettered.names() else lettered
        return Amount(evaluate(exact), exact, lettered)

    count = constant(match["count"])
    sizes = _group_sizes(match["words"], variable, described)
    if sizes is None:
        raise Invalid(
            f"'{typed}' cannot be converted to the unit of {variable}.",
            f"Give a plain number, or add variables: {{{variable}: {{label: {match['words']}, unit: dozens}}}}.",
        )
    typed_size, unit_size = sizes
    ratio = Fraction(repr(typed_size)) / Fraction(repr(unit_size))
    exact = _scaled(count, ratio)
    return Amount(evaluate(count) * typed_size / unit_size, exact, exact)


def _formula(typed: object, model: Model) -> Node:
    """A number, or a formula in the parameters. A tree comes from a condition."""
    if isinstance(typed, Node):
        return typed
    try:
        return constant(typed)
    except Invalid as not_a_number:
        try:
            formula = parse(str(typed), model.values)
        except InputError:
            raise not_a_number from None
        if not formula.names():
            raise
    with invalid_at():
        check_constants([formula], model.values)
    return formula


def _group_sizes(words: str, variable: str, described: DescribedModel) -> tuple[float, float] | None:
    """The size of what `words` count and of the variable's unit, or None if one does not convert to the other."""
    entry = described.variables[variable]
    if singular_words(words) == singular_words(entry.unit):
        return 1, 1
    unit_size = described.unit_size(variable)
    typed_size = group_size(words)
    if unit_size and typed_size:
        return typed_size, unit_size

    counted = set(counted_words(words))
    if typed_size and entry.unit and counted <= set(singular_words(entry.unit)):
        return typed_size, 1
    # In the unit "dozens of deer" or "herds of deer", the words after the first name the individuals.
    individuals = {*singular_words(entry.label), *singular_words(entry.unit)[1:], *_ANY_INDIVIDUAL}
    if counted <= individuals and (unit_size or not entry.unit):
        return typed_size or 1, unit_size or 1
    return None


def _scaled(count: Node, ratio: Fraction) -> Node:
    """The product, in lowest terms if the count is a plain number."""
    if ratio == 1:
        return count
    if count.op == "number":
        return rational(Fraction(count.text) * ratio)
    return product([count, rational(ratio)])


def read_amounts(typed: dict[str, object], described: DescribedModel) -> dict[str, Amount]:
    """The values of some of the variables, under their declared names."""
    amounts = {}
    for key, value in typed.items():
        variable = declared(key, described.model.variables, "model's variables", key)
        if variable in amounts:
            raise Invalid(f"{variable} is given twice.", "Delete one of the two.", key)
        amounts[variable] = read_amount(value, variable, described)
    return amounts


def by_variable(start: object, described: DescribedModel) -> dict[str, object]:
    """A start as a mapping. It may also be typed as a list in the variables' order, or as one value."""
    if isinstance(start, dict):
        return start
    variables = described.model.variables
    values = listed(start)
    if len(values) != len(variables):
        raise Invalid("A start needs one value for each variable.", _example_start(variables))
    return dict(zip(variables, values, strict=True))


def read_start(typed: object, described: DescribedModel) -> dict[str, Amount]:
    """A value for every variable, in the model's order."""
    variables = described.model.variables
    amounts = read_amounts(by_variable(typed, described), described)
    for variable in variables:
        if variable not in amounts:
            raise Invalid(f"The start has no value for {variable}.", _example_start(variables))
    return {variable: amounts[variable] for variable in variables}


def _example_start(variables: tuple[str, ...]) -> str:
    pairs = ", ".join(f"{variable}: 1" for variable in variables)
    return f"Write {{{pairs}}}."
