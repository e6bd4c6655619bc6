"""`show` and `common`: the generated text, as templates reach it."""

from collections.abc import Callable

from jinja2.runtime import Macro

from report_builder.core.errors import InputError, suggest
from report_builder.document.templating.outdated import ignored_settings
from report_builder.document.templating.sandbox import Exposed
from report_builder.document.templating.sources import BUNDLED
from report_builder.document.templating.templates import Templates
from report_builder.document.templating.views import TaskView
from report_builder.project.files import TEMPLATES

COMMON = "common.md"


def common_names() -> list[str]:
    """common.md, and the files in which its macros are written."""
    return [COMMON, *(f"common/{path.name}" for path in sorted(TEMPLATES.glob("common/*.md")))]


def partial_name(kind: str) -> str:
    return f"tasks/{kind}.md"


def _exports(templates: Templates, name: str) -> dict[str, Macro]:
    module = templates.environment.get_template(name).module
    return {key: value for key, value in vars(module).items() if not key.startswith("_")}


class Show(Exposed):
    """`show.NAME(task, ...)` runs the macro NAME in the partial of that task's kind."""

    def __init__(self, templates: Templates) -> None:
        self._templates = templates
        self._asked: list[tuple[TaskView, str]] = []

    def _parts(self, task: TaskView, wanted: str) -> dict[str, Macro]:
        kind = task.kind
        parts = _exports(self._templates, partial_name(kind))
        if ignored_settings(self._templates, partial_name(kind), task.settings):
            # The copy's sentences would be false of this task. Only the parts that the author added are kept.
            return parts | _exports(self._templates, BUNDLED + partial_name(kind))
        if wanted in parts:
            return parts
        # A project's copy of a partial may be older than the part.
        return _exports(self._templates, BUNDLED + partial_name(kind)) | parts

    def offers(self, task: TaskView, name: str) -> bool:
        return name in self._parts(task, name)

    def accepts(self, task: TaskView, name: str, argument: str) -> bool:
        """An author's own version of a part may lack an argument."""
        return self.offers(task, name) and argument in self._parts(task, name)[name].arguments

    def __getattr__(self, name: str) -> Callable[..., str]:
        if name.startswith("_"):
            raise AttributeError(name)

        def run(task: object, *args: object, **kwargs: object) -> str:
            if not isinstance(task, TaskView):
                raise InputError(f"show.{name} needs a task.", f"Write show.{name}(tasks.NAME).")
            parts = self._parts(task, name)
            if name not in parts:
                raise InputError(f"A task of kind {task.kind} has no part '{name}'.", suggest(name, parts, "parts"))
            text: str = parts[name](task, *args, **kwargs).strip()
            if name == "question":
                self._asked.append((task, text))
            return text

        return run


def questions_asked(show: Show) -> list[tuple[TaskView, str]]:
    """Not a method, since each public name of `show` is a part."""
    return list(show._asked)


class Common(Exposed):
    """`common.NAME` is looked up when it is used, because the macros of common.md use it themselves."""

    def __init__(self, templates: Templates) -> None:
        self._templates = templates

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._templates.environment.get_template(COMMON).module, name)

    def __dir__(self) -> list[str]:
        return list(_exports(self._templates, COMMON))
