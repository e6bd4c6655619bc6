"""A classification has only the settings that every task has."""

from report_builder.project.tasks import Task, TaskSettings


class Settings(TaskSettings):
    pass


ClassifyTask = Task[Settings, None]
