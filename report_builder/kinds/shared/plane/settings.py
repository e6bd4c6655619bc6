"""The settings of every kind that draws a phase plane."""

from report_builder.core import limits
from report_builder.core.records import Region
from report_builder.kinds.shared.settings import Bounds, require_autonomous, require_variables
from report_builder.model.expressions.tree import Node
from report_builder.project.fields import about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings


class PlaneSettings(TaskSettings):
    window: Bounds = about("The part of the plane to draw; chosen to show the equilibria if absent.", {})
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


def _is_rational(rate: Node) -> bool:
    return not any(node.op in ("call", "constant") for node in rate.walk())
