"""The slope against the ratio of the rates, what is conserved along the field, and each threshold from both sides."""

import math
from dataclasses import replace

from report_builder.evidence.linear_laws import laws_hold
from report_builder.evidence.orbits import has_values_in
from report_builder.evidence.probe import Probe
from report_builder.evidence.thresholds import threshold_holds
from report_builder.kinds.orbits.findings import Findings
from report_builder.kinds.orbits.settings import OrbitsTask
from report_builder.kinds.shared.algebra.verify import DERIVATION, SLOPE, TEST_STATES, verify_conserved
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.quantities.verify import verify_rates

LINEAR_LAWS = Method(
    name="linear laws",
    topic=Topic.ALGEBRA,
    rank=7,
    description="linear conserved quantities differenced along the field, and counted from the rank of sampled rates",
)
THRESHOLDS = Method(
    name="thresholds", topic=Topic.ALGEBRA, rank=8, description="the sign of the rate on both sides of each threshold"
)

# Both sides are computed to many more digits, so only a wrong slope is this far out.
_SLOPE_AGREEMENT = 1e-12


def verify(task: OrbitsTask, result: Findings) -> list[Check]:
    smooth = task.model.without_impulses()
    return [
        *_verify_slope(task, result),
        LINEAR_LAWS.gave(laws_hold(smooth, result.linear)),
        *verify_rates(task.model, task.prepared.quantities, result.rates),
        *THRESHOLDS.over(threshold_holds(smooth, variable, found) for variable, found in result.thresholds.items()),
    ]


def _verify_slope(task: OrbitsTask, result: Findings) -> list[Check]:
    if result.conserved is None or result.slope_in_numbers is None:
        is_absent = not (result.conserved or result.slope_in_numbers or result.quantity_in_numbers)
        return [] if is_absent and not task.prepared.slope else [SLOPE.gave(False)]
    field = Probe(task.model)
    slopes = Probe(replace(task.model, rates=(result.slope_in_numbers, result.conserved.slope)))
    outcomes = []
    for state in TEST_STATES:
        dx, dy = field(state)
        for slope in slopes(state):
            residual = slope * dx - dy
            if math.isfinite(residual):
                outcomes.append(abs(residual) <= _SLOPE_AGREEMENT * abs(dy))
    checks = SLOPE.over(outcomes) + verify_conserved(task.model, result.conserved)
    if result.conserved.quantity or result.quantity_in_numbers:
        checks.append(DERIVATION.gave(has_values_in(task.model, result.conserved.quantity, result.quantity_in_numbers)))
    return checks
