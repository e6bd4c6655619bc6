"""A project's copy of a kind's template that is older than a setting which one of its tasks uses."""

import re

from report_builder.document.notices import Notices
from report_builder.document.templating.sources import BUNDLED
from report_builder.document.templating.templates import Templates
from report_builder.project.tasks import AnyTask, TaskSettings

# Settings that change what a task's sentences must say, and how a template that knows of one reads it.
_SIGNS = {
    "measure": re.compile(r"\.measures?\b"),
    "plot": re.compile(r"\.(plot|prepared\.curves)\b"),
    "vary": re.compile(r"\.(vary|variation)\b"),
}
# A template without all of these is no copy, but the author's own words for a part.
_PARTS_OF_A_COPY = {"heading", "question", "answer", "solution", "rubric"}


def ignored_settings(templates: Templates, name: str, settings: TaskSettings) -> list[str]:
    """Those in use that the bundled template `name` reads, and the project's copy of it does not."""
    used = [key for key in _SIGNS if getattr(settings, key, None)]
    if not used or not vars(templates.environment.get_template(name).module).keys() >= _PARTS_OF_A_COPY:
        return []
    own, bundled = (_source(templates, each) for each in (name, BUNDLED + name))
    return [key for key in used if _SIGNS[key].search(bundled) and not _SIGNS[key].search(own)]


def warn_of_outdated_copy(templates: Templates, name: str, task: AnyTask, notices: Notices) -> None:
    if ignored := ignored_settings(templates, name, task.settings):
        cause = f"The project's templates/{name} does not read '{ignored[0]}', so the bundled one words this task."
        notices.warn(task.place, cause, "Copy the bundled template again, and repeat your changes in it.")


def _source(templates: Templates, name: str) -> str:
    file = templates.environment.get_template(name).filename
    return "\n".join(templates.sources.lines.get(file or "", []))
