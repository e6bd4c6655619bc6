"""Values of a model's variables as people type them: 1/3, pi, '6 lions'."""

import re
from fractions import Fraction
from typing import NamedTuple

from report_builder.core.errors import InputError
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import NAME, canonical
from report_builder.model.expressions.tokens import UnknownSymbol
from report_builder.model.expressions.tree import Node, product, rational
from report_builder.model.own_names import parse_in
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
    if not match or _is_factor(match["words"], variable, described):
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


def _is_factor(words: str, variable: str, described: DescribedModel) -> bool:
    """Whether what follows a number multiplies it, as in 2 pi and 0.5 Kmax, and is not what it counts."""
    model = described.model
    constants = {"pi", *map(canonical, model.values), *(canonical(node.text) for node in model.definitions)}
    entry = described.variables[variable]
    return canonical(words.split()[0]) in constants and words not in (entry.label, entry.unit)


def _formula(typed: object, model: Model) -> Node:
    """A number, or a formula in the parameters. A tree comes from a condition."""
    if isinstance(typed, Node):
        return typed
    formula = _in_own_names(typed, model)
    if formula is None:
        return constant(typed)
    if varying := [name for name in formula.names() if name not in model.values]:
        raise Invalid(f"'{typed}' depends on {varying[0]}, which is not constant.", "Use numbers and parameters.")
    with invalid_at():
        check_constants([formula], model.values)
    return formula.expanded()


def _in_own_names(typed: object, model: Model) -> Node | None:
    """None unless it uses the model's names. It is tried before a number is, since a parameter may be called e."""
    if not isinstance(typed, str) or not NAME.search(typed):
        return None
    try:
        formula = parse_in(model, typed)
    except UnknownSymbol as error:
        remedy = "Write a number such as 0.65, 1e-3, 8/3 or 2*pi."
        if model.values:
            remedy += f" It may use the parameters: {', '.join(model.values)}."
        raise Invalid(f"'{typed}' is not a number. {error.cause}", remedy) from None
    except InputError:
        return None
    return formula if any(node.op in ("name", "defined") for node in formula.walk()) else None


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
