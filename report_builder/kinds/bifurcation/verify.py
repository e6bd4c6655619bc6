from report_builder.evidence.probe import Probe
from report_builder.kinds.bifurcation.findings import Findings
from report_builder.kinds.bifurcation.settings import BifurcationTask
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.mathematics.bifurcations.findings import Bifurcation
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.system import Model

CRITICAL_POINTS = Method(
    name="critical points",
    topic=Topic.BIFURCATIONS,
    rank=1,
    description="an eigenvalue on the imaginary axis at each point",
)
EITHER_SIDE = Method(
    name="either side", topic=Topic.BIFURCATIONS, rank=2, description="equilibria found afresh on either side"
)
BRANCHES = Method(name="branches", topic=Topic.BIFURCATIONS, rank=3, description="a point of each branch substituted")


def verify(task: BifurcationTask, result: Findings) -> list[Check]:

    model, parameter = task.model, task.prepared
    critical, sides, drawn = [], [], []
    size = max((abs(x) for branch in result.branches for row in branch.states for x in row[15:45]), default=0)
    for point in result.points:
        state, probe = list(point.state.values()), Probe(model.with_values({parameter: point.value}))
        shift = 1e-9 * (abs(point.value) or task.settings.range[1] - task.settings.range[0])
        nearby = [Probe(model.with_values({parameter: point.value + side * shift})) for side in (-1, 1)]
        root = 1j * (point.frequency or 0)
        critical.append(probe.is_critical(state, root, nearby))
        sides.append(_changes_as_named(model, parameter, point, shift, max(map(abs, state)) or size or 1))
    for branch in result.branches:
        middle = len(branch.values) // 2
        state = [row[middle] for row in branch.states]
        # Newton's method leaves a zero coordinate as a tiny number, whose relative error means nothing.
        rounded = [x if abs(x) > 1e-12 * size else 0.0 for x in state]
        probe = Probe(model.with_values({parameter: branch.values[middle]}))
        drawn.append(probe.is_root(state, 1e-7) or probe.is_root(rounded, 1e-7))
    return CRITICAL_POINTS.over(critical) + EITHER_SIDE.over(sides) + BRANCHES.over(drawn)


def _changes_as_named(model: Model, parameter: str, point: Bifurcation, shift: float, size: float) -> bool:

    box = {key: (x - 0.02 * size, x + 0.02 * size) for key, x in point.state.items()}
    below, above = (
        find_equilibria(model.with_values({parameter: point.value + s * shift}), box).points for s in (-1, 1)
    )
    if point.type == "hopf":
        growing = [sum(re > 0 for p in points for re, _ in p.eigenvalues) for points in (below, above)]
        return len(below) == len(above) and growing[1] - growing[0] == 2 * point.side
    if point.type == "transcritical":
        return len(below) == len(above) >= 2
    return len(above) - len(below) == 2 * point.side and (point.type == "fold" or min(len(below), len(above)) >= 1)
