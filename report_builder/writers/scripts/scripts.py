"""Rendering each task's script templates into named files."""

import re
from collections.abc import Mapping

from report_builder.core.errors import InputError
from report_builder.document.templating.templates import Templates
from report_builder.document.templating.views import TaskView
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.files import TEMPLATES
from report_builder.project.loader import Project
from report_builder.project.tasks import AnyTask
from report_builder.writers.scripts.coder import RESERVED, Coder, identifiers

# A library's solver, or a loop of fixed steps.
_CALLS_A_SOLVER = re.compile(r"\b(solve_ivp|ode45|ode23s)\(|\bcount = .*ceil\(")


def write_scripts(project: Project, results: Mapping[str, TaskFindings]) -> dict[str, str]:
    """By file name. The `task_` prefix keeps a task called `plot` or `numpy` from shadowing the real one."""
    templates = Templates(project.files, "report", "text")
    stems = identifiers([f"task_{key.lower()}" for key in project.tasks], set(), "")
    scripts: dict[str, str] = {}
    for (key, task), stem in zip(project.tasks.items(), stems.values(), strict=True):
        scripts |= _task_scripts(templates, task, results[key], stem)
    return scripts


def _task_scripts(templates: Templates, task: AnyTask, result: TaskFindings, stem: str) -> dict[str, str]:
    view = TaskView(task, result)
    function = _function_name(task)
    scripts = {}
    for suffix in ("m", "py"):
        template = f"code/{task.settings.kind}.{suffix}.jinja"
        if not (TEMPLATES / template).is_file():
            continue
        matlab = suffix == "m"
        coders = [Coder(described, matlab, function) for described in task.described_models]
        context = {"task": view, "c": coders[0], "coders": coders, "function": function}
        text = templates.render(template, **context).strip()
        if any(coder.impulses for coder in coders):
            _check_impulses_act(text, suffix)
        if text:
            scripts[f"{stem}.{suffix}"] = _with_two_blank_lines_at_most(text) + "\n"
        # MATLAB finds a function by the name of its file.
        if function and matlab:
            scripts[f"{function}.m"] = templates.render("code/step.m.jinja", **context)
    return scripts


def _check_impulses_act(script: str, suffix: str) -> None:
    """A project's own copy of a template may know nothing of impulses, and its script would give wrong numbers."""
    if _CALLS_A_SOLVER.search(script) and "impulses = " not in script:
        raise InputError(
            f"The project's own templates/code/*.{suffix}.jinja would leave the impulses out of a script.",
            f"Delete the copy of model.{suffix}.jinja or of the task's template, or start again from the built-in one.",
        )


def _function_name(task: AnyTask) -> str:
    name = task.settings.script_function()
    if not name:
        return ""
    return identifiers([name], RESERVED, "")[name]


def _with_two_blank_lines_at_most(text: str) -> str:
    return re.sub(r"\n{4,}", "\n\n\n", text)
