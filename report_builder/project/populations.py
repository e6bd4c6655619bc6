"""The guess whether a model's variables are amounts, for which negative values mean nothing."""

from itertools import combinations, permutations, product

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model
from report_builder.project.models import DescribedModel

# A state at which no rate is likely to vanish by accident: its coordinates differ, and none is a round number.
_PROBE_FIRST = 0.37
_PROBE_GAP = 0.11
# Each coordinate in turn is multiplied by these, so that every term of a rate gets to be the largest.
_PROBE_SIZES = (1e-6, 1, 1e6)


def looks_like_populations(described: DescribedModel) -> bool:
    """Whether a variable counts individuals, or the variables interact as species or as reagents do."""
    model = described.model
    # A derivative is a variable too, and takes either sign.
    if max(model.orders.values()) > 1:
        return False
    if _looks_like_species(described):
        return True
    return _is_algebraic(model) and _has_encounters(model) and _stays_non_negative(model)


def looks_like_reagents(described: DescribedModel) -> bool:
    """Whether they are amounts that a reader would not call populations."""
    return looks_like_populations(described) and not _looks_like_species(described)


def _looks_like_species(described: DescribedModel) -> bool:
    model = described.model
    if any(described.unit_size(variable) for variable in model.variables):
        return True
    variables = set(model.variables)
    interacting = any(len(variables.intersection(rate.names())) > 1 for rate in model.rates)
    return _is_algebraic(model) and interacting and _nothing_from_nothing(model)


def _is_algebraic(model: Model) -> bool:
    return not any(node.op == "call" for rate in model.rates for node in rate.walk())


def _probe(model: Model) -> dict[str, float]:
    coordinates = (model.time, *model.variables)
    return {key: _PROBE_FIRST + _PROBE_GAP * index for index, key in enumerate(coordinates)} | model.values


def _nothing_from_nothing(model: Model) -> bool:
    """Whether each rate vanishes with its own variable."""
    pairs = zip(model.variables, model.rates, strict=True)
    return all(evaluate(rate, _probe(model) | {variable: 0.0}) == 0 for variable, rate in pairs)


def _has_encounters(model: Model) -> bool:
    """Whether two rates hold a product of the same two variables, as when one thing feeds on another."""
    pairs = combinations(model.variables, 2)
    return any(sum(_multiplies(rate, *pair) for rate in model.rates) > 1 for pair in pairs)


def _multiplies(rate: Node, first: str, second: str) -> bool:
    products = (node for node in rate.expanded().walk() if node.op == "mul")
    factors = (pair for node in products for pair in permutations(node.args, 2))
    return any(first in left.names() and second in right.names() for left, right in factors)


def _stays_non_negative(model: Model) -> bool:
    """Whether no rate is negative where its own variable is zero and the others are positive."""
    probe = _probe(model)
    states = [probe | {other: size * probe[other]} for other, size in product(model.variables, _PROBE_SIZES)]
    pairs = zip(model.variables, model.rates, strict=True)
    return all(evaluate(rate, state | {variable: 0.0}) >= 0 for variable, rate in pairs for state in states)
