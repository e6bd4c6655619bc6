"""What a closed_form task may set."""

from report_builder.kinds.shared.settings import Starts
from report_builder.project.fields import Span, about
from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    starts: Starts = about("Starting states for particular solutions.", [])
    span: Span = about("The time interval; starts apply at its beginning.", (0.0, 10.0))


ClosedFormTask = Task[Settings, None]
