"""What templates see of a project: `models` and `tasks`."""

from collections.abc import Iterable, Mapping

from report_builder.core.errors import InputError
from report_builder.document.armour import armour
from report_builder.document.templating.given import given_tex
from report_builder.document.templating.model_view import ModelView
from report_builder.document.templating.names import Names, slug
from report_builder.document.templating.sandbox import Exposed, allows
from report_builder.document.templating.typed import span_tex, start_tex, step_tex, typed_starts, typed_time
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.measures.findings import Measured
from report_builder.project.loader import Project
from report_builder.project.tasks import AnyTask


class TaskView(Exposed):
    """A task's settings and, unless the edition is the handout, its findings."""

    def __init__(self, task: AnyTask, findings: TaskFindings | None) -> None:
        self._task = task
        self._findings = findings
        self.id = task.id
        self.slug = slug(task.id)
        self.kind = task.settings.kind
        self.title = armour(task.settings.title)
        self.settings = task.settings
        self.prepared = task.prepared
        self.typed_starts = typed_starts(task)
        self.lettered_starts = task.exact.lettered_starts
        self.typed_time = typed_time(task)
        self.span_tex = span_tex(task)
        self.step_tex = step_tex(task)
        self.start_tex = start_tex(task)
        self.given = given_tex(task)
        self.free_parameters = task.settings.free_parameters(task.model)
        self.unfixed_parameters = task.settings.unfixed_parameters(task.model)
        self.models = [ModelView(described, findings is not None) for described in task.described_models]
        self.model = self.models[0]

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        if self._findings is None:
            raise InputError(
                f"The handout has no results, so it cannot use '{name}' of the task '{self.id}'.",
                "Move this text out of the background or question block.",
            )
        if not allows(self._findings, name):
            raise AttributeError(name)
        return getattr(self._findings, name)

    def __dir__(self) -> Iterable[str]:
        found = [name for name in dir(self._findings) if allows(self._findings, name)]
        return [*vars(self), *found]

    @property
    def unanswered(self) -> list[str]:
        return [armour(reason) for reason in self._findings.unanswered(self._task)] if self._findings else []

    @property
    def explained_measures(self) -> list[dict[str, Measured]]:
        return self._findings.explained_measures(self._task) if self._findings else []

    def label(self, kind: str, name: str, index: int | None = None) -> str:
        """The label of one of this task's figures, tables or equations: fig:steps-errors."""
        suffix = f"-{index + 1}" if index else ""
        return f"{kind}:{self.slug}-{name}{suffix}"

    def figure(self, name: str, index: int | None = None) -> str:
        return "@" + self.label("fig", name, index)

    def table(self, name: str, index: int | None = None) -> str:
        return "@" + self.label("tab", name, index)


def model_views(project: Project) -> Names[ModelView]:
    return Names({name: ModelView(described) for name, described in project.models.items()})


def task_views(project: Project, findings: Mapping[str, TaskFindings]) -> Names[TaskView]:
    return Names({key: TaskView(task, findings.get(key)) for key, task in project.tasks.items()})
