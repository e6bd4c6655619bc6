"""The checks on an equilibria task: those of its points, its algebra and its brackets."""

import math

from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.algebra.verify import verify_conserved
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.factoring.verify import verify_factoring
from report_builder.kinds.shared.points.verify import verify_points

BRACKETS = Method(name="brackets", topic=Topic.EQUILIBRIA, rank=5, description="Brent’s method in each bracket")

# A share of the root or, for a root near zero, of its bracket. Brent's method stops several digits closer.
BRACKET_AGREEMENT = 1e-9


def verify(task: EquilibriaTask, findings: Findings) -> list[Check]:
    model = task.model
    region = task.settings.region
    checks = verify_points(model, findings, region)
    checks += verify_factoring(model, findings, region)
    checks += _verify_brackets(findings)
    if findings.conserved:
        checks += verify_conserved(model, findings.conserved)
    return checks


def _verify_brackets(findings: Findings) -> list[Check]:
    outcomes = []
    for point, bracket in zip(findings.points, findings.brackets, strict=False):
        if bracket:
            slack = BRACKET_AGREEMENT * (bracket.high - bracket.low)
            outcomes.append(math.isclose(point.value, bracket.root, rel_tol=BRACKET_AGREEMENT, abs_tol=slack))
    return BRACKETS.over(outcomes)
