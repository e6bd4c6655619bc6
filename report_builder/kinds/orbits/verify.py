import math
from dataclasses import replace

from report_builder.evidence.probe import Probe
from report_builder.kinds.orbits.findings import Findings
from report_builder.kinds.orbits.settings import OrbitsTask
from report_builder.kinds.shared.algebra.verify import TEST_STATES, verify_conserved
from report_builder.kinds.shared.checks import Check, Method, Topic

SLOPE = Method(
    name="slope", topic=Topic.ALGEBRA, rank=4, description="the orbits’ slope against the ratio of the rates"
)


def verify(task: OrbitsTask, result: Findings) -> list[Check]:

    field, slopes = (
        Probe(task.model),
        Probe(replace(task.model, rates=(result.slope_in_numbers, result.conserved.slope))),
    )
    pairs = ((field(state), slope) for state in TEST_STATES for slope in slopes(state))
    outcomes = (abs(slope * dx - dy) <= 1e-12 * abs(dy) for (dx, dy), slope in pairs if math.isfinite(slope * dx - dy))
    return SLOPE.over(outcomes) + verify_conserved(task.model, result.conserved)
