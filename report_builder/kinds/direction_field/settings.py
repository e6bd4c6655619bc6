"""The settings of a direction field."""

from report_builder.core import limits
from report_builder.core.records import Region
from report_builder.kinds.shared.plane.settings import angles
from report_builder.kinds.shared.settings import Bounds, Starts, limit_steps, require_variables
from report_builder.project.advice import Suits
from report_builder.project.fields import Positive, Span, about
from report_builder.project.files import Files
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import Task, TaskSettings

# The plot is wider than it is tall, so it has fewer rows of arrows than columns.
ROWS_PER_COLUMN = 0.75
USUAL_GRID = 24
# The height of the plot's frame over its width, roughly.
PLOT_ASPECT = 0.55


class Settings(TaskSettings):
    span: Span = about("The time interval.")
    starts: Starts = about("Starting values of the solutions to draw.", [])
    window: Bounds = about("The range of the variable; it widens to show every equilibrium.", {})
    step: Positive | None = about("Draw the solutions by Euler's method with this step.", None)
    grid: int = about("Arrows across the plot.", USUAL_GRID, ge=4, le=limits.GRID)

    needs_margin = True
    suits = Suits(variables=1, follows_time=True)

    @property
    def rows(self) -> int:
        return round(ROWS_PER_COLUMN * self.grid)

    def prepare(self, described_models: tuple[DescribedModel, ...], files: Files) -> None:
        require_variables(described_models[0], 1, "A direction field")
        if self.step:
            limit_steps(self.span, [self.step], len(self.starts), "step")


DirectionFieldTask = Task[Settings, None]


def search_region(task: DirectionFieldTask) -> Region:
    """A periodic rate has equilibria without end, so only the window's are looked for."""
    return task.settings.window if angles(task.model.without_impulses()) else {}


def unconverted_start(task: DirectionFieldTask) -> float | None:
    """The last start as a head count, which a student may forget to convert to the model's unit."""
    variable = task.model.variables[0]
    unit_size = task.described.unit_size(variable)
    if not (unit_size and task.settings.starts and task.model.autonomous):
        return None
    return unit_size * task.settings.starts[-1][variable]
