"""Checks of derivations and of conserved quantities."""

import math
from dataclasses import replace
from itertools import product

from report_builder.evidence.derivations import steps_hold
from report_builder.evidence.orbits import is_ratio_of_rates, leads_to_quantity
from report_builder.evidence.probe import Probe
from report_builder.evidence.step_forms import has_outline
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.derivations.findings import Conserved, Solution
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

CONSERVED_QUANTITY = Method(
    name="conserved quantity",
    topic=Topic.ALGEBRA,
    rank=5,
    description="the conserved quantity differenced along the field",
)
DERIVATION = Method(
    name="derivation", topic=Topic.ALGEBRA, rank=1, description="each step tested as an identity to 120 digits"
)
SLOPE = Method(
    name="slope", topic=Topic.ALGEBRA, rank=4, description="the orbits’ slope against the ratio of the rates"
)

# Unremarkable states of the plane, over several sizes, and positive so that logarithms have values.
TEST_STATES = list(product((0.13, 0.83, 2.9, 47.0), (0.17, 1.3, 61.0)))

# The two terms of a conserved quantity's rate are doubles, and must cancel to this share of their size.
_CANCELLATION = 1e-9


def check_solution(model: Model, solution: Solution, start_time: Node) -> Check:
    worked = model.in_numbers() if solution.in_numbers else model
    has_values = bool(model.parameters) or not solution.in_numbers
    outlined = has_values and has_outline(solution, worked, start_time)
    return DERIVATION.gave(outlined and steps_hold(worked, solution.steps, solution.relation))


def verify_conserved(model: Model, found: Conserved) -> list[Check]:
    """The slope, the steps, and the quantity that they end in."""
    coherent = is_ratio_of_rates(model, found.slope) and leads_to_quantity(found)
    if found.quantity is None:
        return [SLOPE.gave(coherent)]
    field = Probe(model)
    quantity = Probe(replace(model, rates=(found.quantity, found.quantity)))
    outcomes = []
    for state in TEST_STATES:
        gradient = quantity.jacobian(state)[0]
        terms = gradient * [float(rate) for rate in field(state)]
        if math.isfinite(terms.sum()):
            outcomes.append(abs(terms.sum()) <= _CANCELLATION * abs(terms).sum())
    return [DERIVATION.gave(coherent and steps_hold(model, found.steps)), *CONSERVED_QUANTITY.over(outcomes)]
