"""A model, its numbers and its labels as MATLAB or Python source, for the script templates."""

import keyword
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Protocol, cast, runtime_checkable

from report_builder.core.records import Interval, State
from report_builder.document.templating.sandbox import Exposed
from report_builder.document.templating.views import TaskView
from report_builder.kinds.shared.runs.findings import Run
from report_builder.mathematics.solutions.methods import script_names
from report_builder.model.expressions.code import plain, source
from report_builder.model.expressions.names import canonical, derivative_name, split_derivative
from report_builder.model.expressions.tree import FUNCTIONS, ZERO, Node
from report_builder.model.impulses import jump_formulas, lettered_impulses
from report_builder.model.measures import lone_name
from report_builder.project.models import DescribedModel
from report_builder.writers.scripts import pulses, real_values, small_values

# Names that the script templates use themselves. Those of a MATLAB script are also read off the script.
_USED = """
abs across advance all ans any arrayfun axis bracket brackets branches brentq case catch ceil cell2mat choose classdef
col contour count critical curve curves data det diag dict do eig elseif end endfor endif endwhile enumerate errors
estimates exist eye f figure find first float flowX flowY fminsearch fprintf fsolve function fzero g gridX gridY guess
guesses hold hypot idx imag impulses Inf int interp1 isempty isfinite isnan jac label last least_squares legend len
lengths linspace list logical mat2str max mean member members meshgrid method min misfit model NaN nearest newton no
norm np num2str numel ode23s ode45 odeset ones optimset options otherwise parfor persistent pi pinv plot plt print
quiver range rate real repmat reshape result root round row semilogy shift shifts size slopes solution solve_ivp span
speed spmd stable start starts state states step steps stepSize stop stops str subplot sum switch test time times
trace tuple u unique until unwind_protect up value values xlabel yes ylabel zeros zip
along amplitude band crossings deal diff duration during fine gap highest interval kicks legends margin moments panels
previous rank reading realmax rowsOf sampled samples share sprintf steady_amplitude double false touches varied wanted
after before gap inside jumps sampled sorted sortrows
data gca margins measured minimize_scalar required semilogx set true
cumprod cumsum drawnSize gridTimes isReal jumpTimes limits printed printedSize repelem shown side sizes stretches
first_time firstTime
"""
# The words with a meaning of their own in a MATLAB or Octave function, whether or not a script uses them.
_MATLAB_WORDS = """
arguments end_try_catch end_unwind_protect endarguments endclassdef endenumeration endevents endfunction endmethods
endparfor endproperties endspmd endswitch nargin nargout unwind_protect_cleanup varargin varargout
"""
_MATLAB_HELPERS = ("edgePower", "realOnly", "realRate", "realmin")
RESERVED = {*keyword.kwlist, *_MATLAB_WORDS.split(), *_MATLAB_HELPERS, *FUNCTIONS, *_USED.split(), *script_names()}

# MATLAB allows 63 characters; this leaves room for a prefix and for the underscores that make a name unique.
_LONGEST_IDENTIFIER = 50
_LONGEST_COMMENT = 76
# A matrix with more characters than this gets a line for each row.
_LONGEST_MATRIX = 70
# Enough to give back any double exactly.
_ALL_DIGITS = 17
# The absolute tolerance, as a share of the smallest starting value.
_TOLERANCE_SHARE = 1e-12
# A model that depends on time takes at least this many steps, so that the integrator cannot step over a pulse.
_FEWEST_STEPS = 2000

Vector = Iterable[float | None] | Mapping[str, float]


@runtime_checkable
class _HasStart(Protocol):
    start: State


class _HasStarts(Protocol):
    starts: Sequence[State]


class _HasSpan(Protocol):
    span: Interval


class _Integrated(Protocol):
    stiff: bool


def _ascii(text: str) -> str:
    decomposed = unicodedata.normalize("NFKD", canonical(text))
    unaccented = decomposed.encode("ascii", "ignore").decode()
    return re.sub(r"\W", "_", unaccented)


def _without_primes(name: str) -> str:
    """dy for y', and d2y for y''."""
    unknown, order = split_derivative(name)
    prefix = {0: "", 1: "d"}.get(order, f"d{order}")
    return prefix + unknown


def identifiers(names: Iterable[str], taken: set[str], prefix: str) -> dict[str, str]:
    """A distinct identifier for each name, valid in both languages. `prefix` goes before one that starts badly."""
    found: dict[str, str] = {}
    for name in names:
        candidate = _ascii(_without_primes(name))[:_LONGEST_IDENTIFIER]
        if not candidate[:1].isalpha():
            candidate = prefix + candidate
        while candidate in taken or candidate in found.values():
            candidate += "_"
        found[name] = candidate
    return found


def _has_cases(tree: Node) -> bool:
    return any(node.op == "cases" for node in tree.walk())


def _starts(task: TaskView) -> Sequence[State]:
    if isinstance(task.settings, _HasStart):
        return [task.settings.start]
    return cast(_HasStarts, task.settings).starts


class Coder(Exposed):
    """One model in one language. Names become safe identifiers, and words become safe literals."""

    def __init__(self, described: DescribedModel, matlab: bool, also_taken: Collection[str] = ()) -> None:
        self._described = described
        self._matlab = matlab
        self._also_taken = also_taken
        model = described.model
        self.names = identifiers((model.time, *model.variables, *model.values), {*RESERVED, *also_taken}, "v")
        self.time = self.names[model.time]
        self.variables = [self.names[name] for name in model.variables]
        self.parameters = [(self.names[name], self._as_typed(node)) for name, node in model.parameters]
        rates = model.without_impulses().rates
        self.rates = [self._as_typed(rate) for rate in rates]
        self.masked_rates = [self.code(rate) for rate in rates]
        self.solver_rates = [real_values.continued(rate, self.names) for rate in rates] if matlab else self.rates
        self.can_turn_complex = any(map(self.is_masked, rates))
        # A row for each impulse: its time, and what it adds to each variable.
        self.impulses = [[time, *jump] for time, jump in model.jumps.items()]
        self.has_cases = any(_has_cases(tree) for tree in (*model.rates, *model.definitions))

    def code(self, node: Node) -> str:
        """NaN where it has no real value, as NumPy has it anyway."""
        return real_values.masked(node, self.names) if self._matlab else self._as_typed(node)

    def is_masked(self, node: Node) -> bool:
        return self._matlab and real_values.can_turn_complex(node)

    def _as_typed(self, node: Node) -> str:
        return source(node, self.names, "matlab" if self._matlab else "numpy")

    def with_values(self, values: State) -> "Coder":
        """The model as one run of a task has it."""
        model = self._described.model.with_values(values)
        return Coder(replace(self._described, model=model), self._matlab, self._also_taken)

    def number(self, value: float | None, digits: int = _ALL_DIGITS) -> str:
        if value is None:
            return "NaN" if self._matlab else "np.nan"
        rounded = float(f"{value:.{min(digits, _ALL_DIGITS)}g}")
        return repr(rounded).removesuffix(".0")

    def vector(self, values: Vector, digits: int = _ALL_DIGITS) -> str:
        if isinstance(values, Mapping):
            values = values.values()
        entries = ", ".join(self.number(value, digits) for value in values)
        return f"[{entries}]"

    def rows(self, rows: Iterable[Vector], digits: int = _ALL_DIGITS) -> str:
        vectors = [self.vector(row, digits) for row in rows]
        is_long = sum(map(len, vectors)) > _LONGEST_MATRIX
        space = "\n    " if is_long else " "
        if not self._matlab:
            return "[" + f",{space}".join(vectors) + "]"
        bare_rows = [vector.strip("[]") for vector in vectors]
        return "[" + f";{space}".join(bare_rows) + "]"

    def impulses_in_symbols(self) -> str:
        """As the rows of `impulses`, for a script that changes the parameters in their sizes."""
        model = self._described.model
        rows = []
        for index, rate in enumerate(model.rates):
            for time, jump in jump_formulas(rate, model.time, model.values):
                sizes = [f"({self.code(jump)})" if self._matlab else self.code(jump)]
                sizes = ["0"] * index + sizes + ["0"] * (len(model.rates) - index - 1)
                rows.append(", ".join([self.number(time), *sizes]))
        return "[" + "; ".join(rows) + "]" if self._matlab else "[[" + "], [".join(rows) + "]]"

    def impulses_in_letters(self) -> str:
        """As the rows of `impulses`, for a script that may change the parameters in their times too."""
        model = self._described.model
        rows = []
        for index, rate in enumerate(model.rates):
            for time, jump in lettered_impulses(rate, model.time):
                sizes = [ZERO] * index + [jump] + [ZERO] * (len(model.rates) - index - 1)
                rows.append(", ".join(f"({self.code(node)})" for node in (time, *sizes)))
        return "[" + "; ".join(rows) + "]" if self._matlab else "[[" + "], [".join(rows) + "]]"

    def start(self, task: TaskView) -> list[str]:
        """A task's only start, with the letter of a parameter that it follows."""
        (typed,), (values,) = task.typed_starts, _starts(task)
        return [self.code(typed[name]) if name in typed else self.number(value) for name, value in values.items()]

    def tolerance(self, task: TaskView) -> str:
        """An absolute tolerance well below the smallest starting value."""
        sizes = []
        for start in _starts(task):
            sizes += [abs(value) for value in start.values() if value]
        return f"{_TOLERANCE_SHARE * min(sizes, default=1):.0e}"

    def finer_tolerance(self, task: TaskView, runs: Iterable[Run]) -> str:
        """One well below the smallest final value, where that is needed and safe. Otherwise nothing."""
        finer = small_values.finer_tolerance(self._described.model, list(runs), float(self.tolerance(task)))
        return f"{finer:.0e}" if finer else ""

    @property
    def may_have_pulses(self) -> bool:
        return pulses.may_have_pulses(self._described.model)

    def longest_step(self, task: TaskView) -> str:
        begin, end = cast(_HasSpan, task.settings).span
        return f"{(end - begin) / _FEWEST_STEPS:.2g}"

    def any_stiff(self, runs: Iterable[_Integrated]) -> bool:
        """Whether a script needs a stiff integrator, since it uses one for all its runs."""
        return any(run.stiff for run in runs)

    def comment(self, text: str) -> str:
        # Python would take "coding" in a script's first line for the declaration of its encoding.
        harmless = re.sub(r"[^\w ,.()+-]|coding", " ", text)
        return harmless[:_LONGEST_COMMENT].strip()

    def quoted(self, text: str) -> str:
        # Plots in either language would read these characters as TeX.
        plain = re.sub(r"[$\\^_{}`\"]", " ", text)
        if self._matlab:
            return "'" + plain.replace("'", "''") + "'"
        return f'"{plain}"'

    def caption(self, node: Node) -> str:
        """A formula as a label."""
        name = lone_name(node)
        return self.axis(name) if name else self.quoted(plain(node).replace("^", "**"))

    def axis(self, name: str) -> str:
        unknown, order = split_derivative(name)
        label = derivative_name(_ascii(unknown), order)
        unit = ""
        if variable := self._described.variables.get(name):
            label = f"{variable.label} {label}"
            unit = variable.unit
        elif name == self._described.model.time:
            unit = self._described.time_unit
        if unit:
            label += f" ({unit})"
        return self.quoted(label.strip())
