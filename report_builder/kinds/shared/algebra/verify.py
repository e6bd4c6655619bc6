import math
from dataclasses import replace
from itertools import product

from report_builder.evidence.probe import Probe
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.derivations.findings import Conserved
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


def derivation_check(passed: bool) -> Check:
    return DERIVATION.gave(passed)


TEST_STATES = list(product((0.13, 0.83, 2.9, 47.0), (0.17, 1.3, 61.0)))


def verify_conserved(model: Model, found: Conserved) -> list[Check]:

    if found.quantity is None:
        return []
    field, quantity = Probe(model), Probe(replace(model, rates=(found.quantity, found.quantity)))
    outcomes = []
    for state in TEST_STATES:
        terms = quantity.jacobian(state)[0] * [float(rate) for rate in field(state)]
        if math.isfinite(terms.sum()):
            outcomes.append(abs(terms.sum()) <= 1e-9 * abs(terms).sum())
    return [derivation_check(all(step.verified for step in found.steps)), *CONSERVED_QUANTITY.over(outcomes)]
