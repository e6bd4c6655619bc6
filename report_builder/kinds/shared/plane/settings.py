from typing import Any

from report_builder.core import limits
from report_builder.core.records import Region
from report_builder.kinds.shared.settings import Bounds, require_autonomous, require_variables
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


def search_region(task: Task[Any, Any]) -> Region:
    """Where the equilibria must be searched for, the window is where to search."""
    rational = not any(node.op in ("call", "constant") for rate in task.model.rates for node in rate.walk())
    return {} if rational else task.settings.window
