"""Standalone MATLAB and Python scripts that reproduce a task's numbers and plots."""

import keyword
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

from ..expressions.code import source
from ..expressions.names import canonical
from ..expressions.tree import FUNCTIONS, Node
from ..project.files import TEMPLATES
from ..project.loader import Project
from ..project.models import Subject
from ..tasks.base import Result
from .sandbox import Exposed
from .templating import Templates
from .views import TaskView

_SHARED = {"nullclines": "phase_portrait", "closed_form": "simulate"}
# Every name that the script templates, or the two languages, use themselves.
_USED = """
abs across advance all ans any arrayfun axis bracket brackets branches brentq case catch ceil cell2mat choose classdef
col contour count critical curve curves data det diag dict do eig elseif end endfor endif endwhile enumerate errors
estimates euler exist eye f figure find first float flowX flowY fminsearch fprintf fsolve function fzero g gridX gridY
guess guesses hold hypot idx imag improved_euler Inf int interp1 isempty isfinite isnan jac label last least_squares
legend len lengths linspace list logical mat2str max mean member members meshgrid method min misfit model NaN nearest
newton no norm np num2str numel ode23s ode45 odeset ones optimset options otherwise parfor persistent pi pinv plot plt
print quiver range rate real repmat reshape result rk4 root round row semilogy shift shifts size slope1 slope2 slope3
slope4 slopes solution solve_ivp span speed spmd stable start starts state states step steps stepSize stop stops str
subplot sum switch test time times trace tuple u unique until unwind_protect up value values xlabel yes ylabel zeros
zip
"""
_RESERVED = {*keyword.kwlist, *FUNCTIONS, *_USED.split()}


def _ascii(text: str) -> str:
    return re.sub(r"\W", "_", unicodedata.normalize("NFKD", canonical(text)).encode("ascii", "ignore").decode())


def _identifiers(names: Iterable[str], taken: set[str], prefix: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for name in names:
        candidate = _ascii(name)[:50]
        candidate = candidate if candidate[:1].isalpha() else prefix + candidate
        while candidate in taken or candidate in found.values():
            candidate += "_"
        found[name] = candidate
    return found


class Coder(Exposed):
    """One model in one language. Names become safe identifiers, and words become safe literals."""

    def __init__(self, subject: Subject, matlab: bool, also_taken: str = "") -> None:
        self._subject, self._model, self._matlab = subject, subject.model, matlab
        model = subject.model
        self.names = _identifiers((model.time, *model.variables, *model.values), {*_RESERVED, also_taken}, "v")
        self.time, self.variables = self.names[model.time], [self.names[name] for name in model.variables]
        self.parameters = [(self.names[name], self.code(node)) for name, node in model.parameters]
        self.rates = [self.code(rate) for rate in model.rates]
        self.has_cases = any(node.op == "cases" for tree in (*model.rates, *model.definitions) for node in tree.walk())

    def code(self, node: Node) -> str:
        return source(node, self.names, "matlab" if self._matlab else "numpy")

    def number(self, value: float | None, digits: int = 17) -> str:
        if value is None:
            return "NaN" if self._matlab else "np.nan"
        return repr(float(f"{value:.{min(digits, 17)}g}")).removesuffix(".0")

    def vector(self, values: Any, digits: int = 17) -> str:
        values = values.values() if isinstance(values, dict) else values
        return f"[{', '.join(self.number(value, digits) for value in values)}]"

    def rows(self, rows: Iterable[Any], digits: int = 17) -> str:
        vectors = [self.vector(row, digits) for row in rows]
        separator = "; " if self._matlab else ", "
        separator = separator.strip() + "\n    " if sum(map(len, vectors)) > 70 else separator
        return f"[{separator.join(v[1:-1] if self._matlab else v for v in vectors)}]"

    def tolerance(self, task: TaskView) -> str:
        """An absolute tolerance well below the smallest starting value."""
        starts = getattr(task.settings, "starts", None) or [task.settings.start]
        return f"{1e-12 * min((abs(x) for start in starts for x in start.values() if x), default=1):.0e}"

    def longest_step(self, task: TaskView) -> str:
        return f"{(task.settings.span[1] - task.settings.span[0]) / 2000:.2g}"

    def comment(self, text: str) -> str:
        return re.sub(r"[^\w ,.()+-]|coding", " ", text)[:76].strip()

    def quoted(self, text: str) -> str:
        text = re.sub(r"[$\\^_{}`\"]", " ", text)
        return "'" + text.replace("'", "''") + "'" if self._matlab else f'"{text}"'

    def axis(self, name: str) -> str:
        entry = self._subject.variables.get(name)
        unit = entry.unit if entry else self._subject.time_unit if name == self._model.time else ""
        return self.quoted(f"{entry.label if entry else ''} {_ascii(name)}{f' ({unit})' if unit else ''}".strip())


def write_scripts(project: Project, results: Mapping[str, Result]) -> dict[str, str]:
    """By file name. The `task_` prefix keeps a task called `plot` or `numpy` from shadowing the real one."""
    templates, scripts = Templates(project.files, "report", "text"), {}
    stems = _identifiers([f"task_{key.lower()}" for key in project.tasks], set(), "")
    for (key, task), stem in zip(project.tasks.items(), stems.values(), strict=True):
        kind, view = _SHARED.get(task.settings.kind, task.settings.kind), TaskView(task, results[key])
        function = _identifiers([name], _RESERVED, "")[name] if (name := getattr(task.settings, "function", "")) else ""
        for suffix in ("m", "py"):
            if not (TEMPLATES / "code" / f"{kind}.{suffix}.jinja").is_file():
                continue
            coders = [Coder(subject, suffix == "m", function) for subject in task.subjects]
            context = {"task": view, "c": coders[0], "coders": coders, "function": function}
            if (text := templates.render(f"code/{kind}.{suffix}.jinja", **context)).strip():
                scripts[f"{stem}.{suffix}"] = re.sub(r"\n{4,}", "\n\n\n", text.strip()) + "\n"
            if function and suffix == "m":
                scripts[f"{function}.m"] = templates.render("code/step.m.jinja", **context)
    return scripts
