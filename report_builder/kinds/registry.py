"""The kinds of task, found by their folders.

A kind's folder holds `settings.Settings`, `findings.Findings`, `solve.solve`, `verify.verify` and, if it draws,
`figures.FIGURES`. Each module is imported when it is first needed, so an up-to-date build loads only the settings.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from report_builder.core.memo import Memo
from report_builder.project.tasks import AnyTask, TaskSettings

if TYPE_CHECKING:
    from report_builder.kinds.shared.checks import Check
    from report_builder.kinds.shared.findings import TaskFindings
    from report_builder.plotting.plot import Animation, Plot

# The integer picks a start, where a figure shows only one.
FigureMaker = Callable[[AnyTask, "TaskFindings", int | None], "Plot | Animation"]
_FOLDER = Path(__file__).parent


@dataclass(frozen=True)
class Kind:
    name: str

    def _module(self, part: str) -> ModuleType:
        return import_module(f"{__package__}.{self.name}.{part}")

    @property
    def settings(self) -> type[TaskSettings]:
        return self._module("settings").Settings

    @property
    def findings(self) -> type["TaskFindings"]:
        return self._module("findings").Findings

    @property
    def figures(self) -> Mapping[str, FigureMaker]:
        draws = (_FOLDER / self.name / "figures.py").is_file()
        return self._module("figures").FIGURES if draws else {}

    def solve(self, task: AnyTask, memo: Memo) -> "TaskFindings":
        return self._module("solve").solve(task, memo)

    def verify(self, task: AnyTask, findings: "TaskFindings") -> list["Check"]:
        """Test the finished findings by other means than `solve` used."""
        return self._module("verify").verify(task, findings)

    def warm_up(self) -> None:
        """Pay now for the imports that solving will need."""
        self._module("solve")
        self._module("verify")


KINDS = {path.parent.name: Kind(path.parent.name) for path in sorted(_FOLDER.glob("*/solve.py"))}


def kind_of(task: AnyTask) -> Kind:
    return KINDS[task.settings.kind]
