"""Rendering each task's script templates into named files."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from report_builder.core.errors import InputError
from report_builder.document.templating.templates import Templates
from report_builder.document.templating.views import TaskView
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.files import TEMPLATES
from report_builder.project.loader import Project
from report_builder.project.tasks import AnyTask
from report_builder.writers.scripts.coder import RESERVED, Coder, identifiers
from report_builder.writers.scripts.matlab_files import as_function_file, words_of

# A library's solver, or a loop of fixed steps.
_CALLS_A_SOLVER = re.compile(r"\b(solve_ivp|ode45|ode23s)\(|\bcount = .*ceil\(")


def write_scripts(project: Project, results: Mapping[str, TaskFindings]) -> dict[str, str]:
    """By file name. The `task_` prefix keeps a task called `plot` or `numpy` from shadowing the real one."""
    templates = Templates(project.files, "report", "text")
    stems = identifiers([f"task_{key.lower()}" for key in project.tasks], set(), "")
    scripts: dict[str, str] = {}
    for (key, task), stem in zip(project.tasks.items(), stems.values(), strict=True):
        taken = {*RESERVED, *stems.values()}
        while True:
            function = _function_name(task, taken)
            files = _Writer(templates, task, TaskView(task, results[key]), function).files(stem)
            if not function or not _would_replace(files, scripts):
                break
            taken.add(function)
        scripts |= files
    return scripts


@dataclass(frozen=True)
class _Writer:
    """`function` names the step function that the task offers in a file of its own, if any."""

    templates: Templates
    task: AnyTask
    view: TaskView
    function: str

    def files(self, stem: str) -> dict[str, str]:
        texts = {}
        if script := self._matlab(self.task.settings.kind, stem):
            texts[f"{stem}.m"] = script
        if self.function:
            # MATLAB finds a function by the name of its file.
            texts[f"{self.function}.m"] = self._matlab("step", self.function)
        if script := self._render(self.task.settings.kind, "py", self._coders(matlab=False)):
            texts[f"{stem}.py"] = script
        return {name: _with_two_blank_lines_at_most(text) + "\n" for name, text in texts.items()}

    def _matlab(self, template: str, name: str) -> str:
        is_bundled = not self.templates.sources.files.find(f"templates/code/{template}.m.jinja")
        # The author's own template may use the model's names on purpose.
        taken = self._words_without_the_model(template) if is_bundled else set()
        script = self._render(template, "m", self._coders(matlab=True, taken={name, *taken}))
        return script and as_function_file(self.templates, script, name, is_bundled)

    def _words_without_the_model(self, template: str) -> set[str]:
        """What the model's names must not hide, read off a draft in which it has other names."""
        names = {name for coder in self._coders(matlab=True) for name in coder.names.values()}
        return words_of(self._render(template, "m", self._coders(matlab=True, taken=names)))

    def _coders(self, matlab: bool, taken: Collection[str] = ()) -> list[Coder]:
        return [Coder(described, matlab, {self.function, *taken}) for described in self.task.described_models]

    def _render(self, template: str, suffix: str, coders: list[Coder]) -> str:
        path = f"code/{template}.{suffix}.jinja"
        if not (TEMPLATES / path).is_file():
            return ""
        text = self.templates.render(path, task=self.view, c=coders[0], coders=coders, function=self.function).strip()
        if any(coder.impulses for coder in coders):
            _check_impulses_act(text, suffix)
        return text


def _would_replace(files: Mapping[str, str], earlier: Mapping[str, str]) -> bool:
    """As when two tasks give one name to different step functions. Windows and macOS ignore a name's case."""
    by_name = {name.lower(): text for name, text in earlier.items()}
    return any(by_name.get(name.lower(), text) != text for name, text in files.items())


def _check_impulses_act(script: str, suffix: str) -> None:
    """A project's own copy of a template may know nothing of impulses, and its script would give wrong numbers."""
    if _CALLS_A_SOLVER.search(script) and "impulses = " not in script:
        raise InputError(
            f"The project's own templates/code/*.{suffix}.jinja would leave the impulses out of a script.",
            f"Delete the copy of model.{suffix}.jinja or of the task's template, or start again from the built-in one.",
        )


def _function_name(task: AnyTask, taken: set[str]) -> str:
    name = task.settings.script_function()
    if not name:
        return ""
    return identifiers([name], taken, "")[name]


def _with_two_blank_lines_at_most(text: str) -> str:
    return re.sub(r"\n{4,}", "\n\n\n", text)
