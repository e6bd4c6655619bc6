"""The settings of a nullclines task: those of any phase plane."""

from report_builder.kinds.shared.plane.settings import PlaneSettings
from report_builder.project.tasks import Task


class Settings(PlaneSettings):
    pass


NullclinesTask = Task[Settings, None]
