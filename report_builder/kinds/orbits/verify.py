"""The slope against the ratio of the rates, and the conserved quantity along the field."""

import math
from dataclasses import replace

from report_builder.evidence.orbits import has_values_in
from report_builder.evidence.probe import Probe
from report_builder.kinds.orbits.findings import Findings
from report_builder.kinds.orbits.settings import OrbitsTask
from report_builder.kinds.shared.algebra.verify import DERIVATION, SLOPE, TEST_STATES, verify_conserved
from report_builder.kinds.shared.checks import Check

# Both sides are computed to many more digits, so only a wrong slope is this far out.
_SLOPE_AGREEMENT = 1e-12


def verify(task: OrbitsTask, result: Findings) -> list[Check]:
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
