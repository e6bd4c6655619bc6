"""Standalone MATLAB and Python scripts that reproduce a task's numbers and plots."""

import re
from collections.abc import Mapping

from report_builder.document.templating.templates import Templates
from report_builder.document.templating.views import TaskView
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.files import TEMPLATES
from report_builder.project.loader import Project
from report_builder.writers.scripts.coder import RESERVED, Coder, identifiers


def write_scripts(project: Project, results: Mapping[str, TaskFindings]) -> dict[str, str]:
    """By file name. The `task_` prefix keeps a task called `plot` or `numpy` from shadowing the real one."""
    templates, scripts = Templates(project.files, "report", "text"), {}
    stems = identifiers([f"task_{key.lower()}" for key in project.tasks], set(), "")
    for (key, task), stem in zip(project.tasks.items(), stems.values(), strict=True):
        kind, view = task.settings.kind, TaskView(task, results[key])
        function = identifiers([name], RESERVED, "")[name] if (name := task.settings.script_function()) else ""
        for suffix in ("m", "py"):
            if not (TEMPLATES / "code" / f"{kind}.{suffix}.jinja").is_file():
                continue
            coders = [Coder(described, suffix == "m", function) for described in task.described_models]
            context = {"task": view, "c": coders[0], "coders": coders, "function": function}
            if (text := templates.render(f"code/{kind}.{suffix}.jinja", **context)).strip():
                scripts[f"{stem}.{suffix}"] = re.sub(r"\n{4,}", "\n\n\n", text.strip()) + "\n"
            if function and suffix == "m":
                scripts[f"{function}.m"] = templates.render("code/step.m.jinja", **context)
    return scripts
