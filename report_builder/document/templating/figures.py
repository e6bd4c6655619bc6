"""`figure(...)`: a template asks for one of a task's figures, and gives its caption."""

import re
from collections.abc import Callable

from report_builder.core import limits
from report_builder.core.errors import InputError, crashes_of, located, suggest
from report_builder.document.armour import FIGURE_MARK
from report_builder.document.markdown.reading import FigureRequest
from report_builder.document.sourced import SourcedText
from report_builder.document.templating.views import TaskView
from report_builder.kinds.registry import KINDS
from report_builder.plotting.plot import Animation, Plot

_DESCRIPTION = re.compile(r"^\s*Alt:", re.MULTILINE)


class FigureRequests:
    def __init__(self) -> None:
        self.made: list[FigureRequest] = []

    def ask(self, task: TaskView, name: str, index: int | None = None, *, caller: Callable[[], str]) -> str:
        """Used as {% call figure(task, name) %} caption, then a line 'Alt: ...' {% endcall %}."""
        if len(self.made) >= limits.FIGURES:
            raise InputError(f"The document is past the limit of {limits.FIGURES:,} figures.", "Split the project.")
        picture = _picture(task, name, index)
        plot, animation = (picture.still, picture) if isinstance(picture, Animation) else (picture, None)
        label = task.label("fig", name, index).removeprefix("fig:")
        self.made.append(FigureRequest(label, plot, animation, *_caption_and_description(caller())))
        return f"\n\n{FIGURE_MARK}{len(self.made) - 1};\n\n"


def _picture(task: TaskView, name: str, index: int | None) -> Plot | Animation:
    makers = KINDS[task.kind].figures
    if name not in makers:
        raise InputError(f"A task of kind {task.kind} has no figure '{name}'.", suggest(name, makers, "figures"))
    if task._findings is None:
        raise InputError("The handout has no results to draw.", "Move the figure out of this block.")
    with located(task._task.place), crashes_of(f"a figure of the task '{task.id}'"):
        return makers[name](task._task, task._findings, index)


def _caption_and_description(text: str) -> tuple[str, str]:
    divider = _DESCRIPTION.search(text)
    if not divider:
        return text, ""
    if isinstance(text, SourcedText):
        return text.part(0, divider.start()), text.part(divider.end(), len(text))
    return text[: divider.start()], text[divider.end() :]
