import math

from report_builder.kinds.equilibria.findings import Findings
from report_builder.kinds.equilibria.settings import EquilibriaTask
from report_builder.kinds.shared.algebra.verify import verify_conserved
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.points.verify import verify_factoring, verify_points

BRACKETS = Method(name="brackets", topic=Topic.EQUILIBRIA, rank=5, description="Brent’s method in each bracket")


def verify(task: EquilibriaTask, result: Findings) -> list[Check]:
    model, region = task.model, task.settings.region
    checks = verify_points(model, result, region) + verify_factoring(model, result.factoring, result, region)
    if pairs := [(point, found) for point, found in zip(result.points, result.brackets, strict=False) if found]:
        agree = all(math.isclose(p.value, b.root, rel_tol=1e-9, abs_tol=1e-9 * (b.high - b.low)) for p, b in pairs)
        checks.append(BRACKETS.gave(agree))
    return checks + (verify_conserved(model, result.conserved) if result.conserved else [])
