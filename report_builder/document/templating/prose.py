"""The Markdown of one edition: the author's prose and the generated sections, filled from the results."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from report_builder.core import limits
from report_builder.core.errors import CheckFailed, InputError, located, suggest
from report_builder.document.armour import END, FIGURE, LITERAL_BRACE, armour
from report_builder.document.templating.parts import Common, Show
from report_builder.document.templating.sources import PROSE, without_comments
from report_builder.document.templating.templates import Templates
from report_builder.document.templating.views import ModelView, Names, TaskView
from report_builder.kinds.registry import KINDS
from report_builder.kinds.shared.checks import summary
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.mathematics.solutions.methods import METHOD_NAMES
from report_builder.plotting.plot import Animation, Plot
from report_builder.project.files import read_text
from report_builder.project.loader import Project, mentioned_tasks

_BACK_MATTER = re.compile(r"^# .*\{.*\.(?:appendix|references)\b", re.MULTILINE)


@dataclass(frozen=True)
class FigureRequest:
    name: str
    plot: Plot
    caption: str
    alt: str
    motion: Animation | None = None


class Prose:
    """The handout is made without `results`, so there is nothing in reach for it to leak."""

    def __init__(self, project: Project, edition: str) -> None:
        self.project, self.edition = project, edition
        self.templates = Templates(project.files, edition, "md")
        self.figures: list[FigureRequest] = []
        self.claims = 0
        written = "\n".join(without_comments(read_text(project.files.path(name))) for name in project.prose)
        mentioned = mentioned_tasks(written)
        self.unplaced = [key for key in project.tasks if key not in mentioned]

    def compile_templates(self) -> None:
        """Needs no results, so it can overlap with their computation, and finds syntax errors early."""
        kinds = dict.fromkeys(task.settings.kind for task in self.project.tasks.values())
        for name in (
            *(PROSE + name for name in self.project.prose),
            "common.md",
            *(f"tasks/{kind}.md" for kind in kinds),
        ):
            self.templates.load(name)

    def write(self, results: Mapping[str, TaskFindings], scripts: Mapping[str, str]) -> str:
        project, templates = self.project, self.templates
        if self.edition == "handout":
            results, scripts = {}, {}
        tasks = {key: TaskView(task, results.get(key)) for key, task in project.tasks.items()}
        self.compile_templates()
        templates.environment.globals.update(
            edition=self.edition,
            title=armour(project.settings.title),
            models=Names({name: ModelView(described) for name, described in project.models.items()}),
            tasks=Names(tasks),
            show=Show(templates),
            common=Common(templates),
            figure=self._figure,
            claim=self._claim,
            text=lambda value: armour(str(value)),
            script=lambda name: armour(Names(dict(scripts))[name]),
            shares=_shares,
            tau=math.tau,
            log=math.log,
            sqrt=math.sqrt,
            method_names=METHOD_NAMES,
        )
        templates.guarded(lambda: templates.load("common.md").module)
        written = "\n\n".join(templates.render(PROSE + name) for name in project.prose)
        generated = [templates.render("section.md", task=tasks[key]) for key in self.unplaced]
        if not project.prose:
            generated.insert(0, templates.render("opening.md"))
        back = _BACK_MATTER.search(written)
        cut = back.start() if back else len(written)
        # A block that opens just above the heading belongs with it.
        cut -= len(found[0]) if (found := re.search(r"^ *::: *\w+\s*\Z", written[:cut], re.MULTILINE)) else 0
        listed = {
            name: text
            for name, text in scripts.items()
            if {"m": "matlab", "py": "python"}[name.rpartition(".")[2]] in project.settings.code
        }
        closing = templates.render(
            "closing.md",
            checks=summary([check for result in results.values() for check in result.checks]),
            claims=self.claims,
            scripts=listed,
        )
        return "\n\n".join([written[:cut], *generated, written[cut:], closing]).replace(LITERAL_BRACE, "{")

    def _claim(self, holds: Any, statement: str = "") -> str:
        self.claims += 1
        if not holds:
            remedy = "Reword the sentence beside it, or undo the edit that made it false."
            raise CheckFailed(f"The claim '{statement}' is false." if statement else "This claim is false.", remedy)
        return ""

    def _figure(self, task: TaskView, name: str, index: int | None = None, *, caller: Callable[[], str]) -> str:
        """Used as {% call figure(task, name) %} caption, then a line 'Alt: ...' {% endcall %}."""
        makers = KINDS[task.kind].figures
        if name not in makers:
            raise InputError(f"A task of kind {task.kind} has no figure '{name}'.", suggest(name, makers, "figures"))
        if task._result is None:
            raise InputError("The handout has no results to draw.", "Move the figure out of this block.")
        if len(self.figures) >= limits.FIGURES:
            raise InputError(f"The document is past the limit of {limits.FIGURES:,} figures.", "Split the project.")
        caption, *alt = re.split(r"^\s*Alt:", str(caller()).replace(LITERAL_BRACE, "{"), maxsplit=1, flags=re.MULTILINE)
        with located(task._task.place):
            made = makers[name](task._task, task._result, index)
        plot, motion = (made.still, made) if isinstance(made, Animation) else (made, None)
        label = task.label("fig", name, index).removeprefix("fig:")
        self.figures.append(FigureRequest(label, plot, caption, alt[0] if alt else caption, motion))
        return f"\n\n{FIGURE}{len(self.figures) - 1}{END}\n\n"


def _shares(total: float, weights: list[float]) -> list[float]:
    """`total` divided in proportion to `weights`, in half points where there are enough, and summing exactly."""
    unit = 0.5 if total >= len(weights) else 0.01
    marks = [round(total * sum(weights[:count]) / sum(weights) / unit) * unit for count in range(len(weights))]
    return [round(after - before, 6) for before, after in zip(marks, [*marks[1:], total], strict=True)]
