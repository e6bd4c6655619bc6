"""The settings of every kind that draws a phase plane."""

import math

from report_builder.core import limits
from report_builder.core.records import Region
from report_builder.kinds.shared.settings import Bounds, require_autonomous, require_variables
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model
from report_builder.project.fields import about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

PERIODIC_FUNCTIONS = {"sin", "cos", "tan"}
# Of equilibria that repeat along an angle, those within a full turn of zero show the pattern.
ONE_TURN = 1.01 * math.tau
# Each costs an orbit or two, and a periodic field has them without end.
MOST_CYCLE_CENTRES = 5


class PlaneSettings(TaskSettings):
    window: Bounds = about("The part of the plane to draw; chosen to show what matters if absent.", {})
    grid: int = about("Arrows across the plot.", 20, ge=4, le=limits.GRID)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> None:
        require_variables(described_models[0], 2, "A phase plane")
        require_autonomous(described_models[0], "fixed phase plane")


PlaneTask = Task[PlaneSettings, None]


def search_region(task: PlaneTask) -> Region:
    """Rational rates are solved over the whole plane. Others need a numerical search, which keeps to the window."""
    if all(map(_is_rational, task.model.rates)):
        return {}
    return task.settings.window


def angles(model: Model) -> list[str]:
    """The variables that occur inside a periodic function."""
    nodes = [node for rate in model.rates for node in rate.expanded().walk()]
    inside = {name for node in nodes if node.op == "call" and node.text in PERIODIC_FUNCTIONS for name in node.names()}
    return [variable for variable in model.variables if variable in inside]


def meaningful(task: PlaneTask, points: list[Equilibrium]) -> list[Equilibrium]:
    return [point for point in points if not (task.described.populations and point.negative)]


def cycle_centres(task: PlaneTask, points: list[Equilibrium]) -> list[Equilibrium]:
    """The equilibria around which limit cycles are sought. No cycle surrounds saddles alone."""
    candidates = [point for point in meaningful(task, points) if point.type != "saddle"]
    return sorted(candidates, key=lambda point: math.hypot(*point.values))[:MOST_CYCLE_CENTRES]


def _is_rational(rate: Node) -> bool:
    return not any(node.op in ("call", "constant") for node in rate.walk())
