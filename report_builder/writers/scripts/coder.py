import keyword
import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from report_builder.document.templating.sandbox import Exposed
from report_builder.document.templating.views import TaskView
from report_builder.mathematics.solutions.methods import script_names
from report_builder.model.expressions.code import source
from report_builder.model.expressions.names import canonical
from report_builder.model.expressions.tree import FUNCTIONS, Node
from report_builder.project.models import DescribedModel

# Every name that the script templates, or the two languages, use themselves.
_USED = """
abs across advance all ans any arrayfun axis bracket brackets branches brentq case catch ceil cell2mat choose classdef
col contour count critical curve curves data det diag dict do eig elseif end endfor endif endwhile enumerate errors
estimates exist eye f figure find first float flowX flowY fminsearch fprintf fsolve function fzero g gridX gridY guess
guesses hold hypot idx imag Inf int interp1 isempty isfinite isnan jac label last least_squares legend len lengths
linspace list logical mat2str max mean member members meshgrid method min misfit model NaN nearest newton no norm np
num2str numel ode23s ode45 odeset ones optimset options otherwise parfor persistent pi pinv plot plt print quiver
range rate real repmat reshape result root round row semilogy shift shifts size slopes solution solve_ivp span speed
spmd stable start starts state states step steps stepSize stop stops str subplot sum switch test time times trace
tuple u unique until unwind_protect up value values xlabel yes ylabel zeros zip
"""
RESERVED = {*keyword.kwlist, *FUNCTIONS, *_USED.split(), *script_names()}


def _ascii(text: str) -> str:
    return re.sub(r"\W", "_", unicodedata.normalize("NFKD", canonical(text)).encode("ascii", "ignore").decode())


def identifiers(names: Iterable[str], taken: set[str], prefix: str) -> dict[str, str]:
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

    def __init__(self, described: DescribedModel, matlab: bool, also_taken: str = "") -> None:
        self._described, self._model, self._matlab = described, described.model, matlab
        model = described.model
        self.names = identifiers((model.time, *model.variables, *model.values), {*RESERVED, also_taken}, "v")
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
        starts = getattr(task.settings, "starts", None) or [getattr(task.settings, "start")]  # noqa: B009
        return f"{1e-12 * min((abs(x) for start in starts for x in start.values() if x), default=1):.0e}"

    def longest_step(self, task: TaskView) -> str:
        begin, end = getattr(task.settings, "span")  # noqa: B009
        return f"{(end - begin) / 2000:.2g}"

    def comment(self, text: str) -> str:
        return re.sub(r"[^\w ,.()+-]|coding", " ", text)[:76].strip()

    def quoted(self, text: str) -> str:
        text = re.sub(r"[$\\^_{}`\"]", " ", text)
        return "'" + text.replace("'", "''") + "'" if self._matlab else f'"{text}"'

    def axis(self, name: str) -> str:
        entry = self._described.variables.get(name)
        unit = entry.unit if entry else self._described.time_unit if name == self._model.time else ""
        return self.quoted(f"{entry.label if entry else ''} {_ascii(name)}{f' ({unit})' if unit else ''}".strip())
