"""What templates see of a project: its models and tasks, with the author's words made safe."""

import math
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

from report_builder.core.errors import InputError
from report_builder.core.records import State
from report_builder.document.armour import armour
from report_builder.document.templating import phrases
from report_builder.document.templating.sandbox import Exposed, allows
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.latex import fenced, latex, matrix
from report_builder.model.expressions.names import name_tex
from report_builder.model.expressions.tree import Node
from report_builder.project.models import DescribedModel
from report_builder.project.tasks import AnyTask


class Names(Exposed):
    """Values by name. Unlike a dict's, its entries may be called `items` or `values`."""

    def __init__(self, entries: dict[str, Any]) -> None:
        self._entries = entries

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._entries:
            raise AttributeError(name)
        return self._entries[name]

    def __getitem__(self, name: str) -> Any:
        return self._entries[name]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._entries.values())

    def __contains__(self, name: str) -> bool:
        return name in self._entries

    def __len__(self) -> int:
        return len(self._entries)

    def __dir__(self) -> Iterable[str]:
        return list(self._entries)


def slug(name: str) -> str:
    """A name as part of a label or file name. Different names stay different."""
    return re.sub(r"[^\w-]", lambda match: f"_{ord(match[0]):x}", name)


def singular(unit: str) -> str:
    head, space, rest = unit.partition(" of ")
    return (re.sub(r"(?<=\w\w[^su])s$", "", re.sub("ies$", "y", head))) + space + rest


class Quantity(Exposed):
    """The time, a variable or a parameter."""

    def __init__(self, described: DescribedModel, name: str) -> None:
        self._described, self.name, self.tex = described, name, described.model.symbols[name]
        entry = described.variables.get(name)
        unit = entry.unit if entry else described.time_unit if name == described.model.time else ""
        self.unit, self.one = armour(unit), armour(singular(unit))
        self.label = armour(entry.label if entry else described.meanings.get(name, ""))
        self.size = described.unit_size(name) if entry else None
        self.value = described.model.values.get(name)
        self.called = self.label or f"${self.tex}$"

    def amount(self, value: float, digits: int = 4) -> str:
        """'5.442 dozen', '3.674 years'."""
        unit = self.one if value == 1 or (self.size and " " not in self.unit) else self.unit
        return f"${phrases.num(value, digits)}$ {unit}".strip()

    def count(self, value: float) -> str:
        """'84 deer' where the unit is a small group and the count is whole; otherwise the amount."""
        return (
            armour(self._described.head_count(self.name, value))
            or f"{self.amount(value, 6)} {self.label if self.size else ''}".strip()
        )

    def about(self, value: float) -> str:
        """'about 65 deer', for a reader who thinks in animals."""
        if not (self.size and self.label) or value * self.size < 1.5:
            return f"{self.amount(value, 3)} {self.label if self.size else ''}".strip()
        return f"about {float(f'{value * self.size:.3g}'):,.0f} {self.label}"


class ModelView(Exposed):
    def __init__(self, described: DescribedModel) -> None:
        self._model = model = described.model
        self.name, self.populations = described.name, described.populations
        self.title = armour(described.title or described.name.replace("_", " "))
        self.titled, self.slug = bool(described.title), slug(described.name)
        self.step, self.function = model.step_symbol, name_tex(model.unused("f", "F", "g"))
        self.time = Quantity(described, model.time)
        self.variables = [Quantity(described, name) for name in model.variables]
        self.parameters = [Quantity(described, name) for name in model.values]
        self.var = Names({quantity.name: quantity for quantity in self.variables})
        self.sym, self.value = Names(model.symbols), Names(model.values)
        self.size, self.autonomous = len(model.variables), model.autonomous
        symbols = [quantity.tex for quantity in self.variables]
        self.state = symbols[0] if self.size == 1 else f"({', '.join(symbols)})"
        # The symbol that takes the subscript n in a recurrence.
        self.iterate = symbols[0] if self.size == 1 and "_" not in symbols[0] else r"\mathbf{u}"

    def name_tex(self, name: str) -> str:
        return name_tex(name)

    def tex(self, node: Node) -> str:
        return self._model.tex(node)

    def inline(self, node: Node) -> str:
        return self._model.tex(node, inline=True)

    def point(self, nodes: list[Node]) -> str:
        parts = [self.inline(node) for node in nodes]
        return parts[0] if len(parts) == 1 else f"({', '.join(parts)})"

    def display_point(self, nodes: list[Node]) -> str:
        return fenced(", ".join(map(self.tex, nodes)))

    def matrix(self, rows: list[list[Node | float]]) -> str:
        return matrix([[self.inline(x) if isinstance(x, Node) else phrases.num(x) for x in row] for row in rows])

    def at(self, node: Node) -> float | None:
        """The value of an expression in the parameters."""
        value = evaluate(node, self._model.values)
        return value if math.isfinite(value) else None

    def derivative(self, index: int = 0, inline: bool = False) -> str:
        top, bottom = f"d{self.variables[index].tex}", f"d{self.time.tex}"
        return f"{top}/{bottom}" if inline else rf"\frac{{{top}}}{{{bottom}}}"

    def rate(self, index: int = 0) -> str:
        return self.tex(self._model.rates[index])

    def rate_in_numbers(self, index: int = 0) -> str:
        return self.tex(self._model.in_numbers().rates[index])

    def definition(self, name: str) -> str:
        node = Names({node.text: node for node in self._model.definitions})[name]
        return f"{self.tex(node)} = {self.tex(node.args[0])}"

    @property
    def equations(self) -> str:
        """The whole model, with its definitions, for a display."""
        rows = [(self.derivative(index), self.rate(index)) for index in range(self.size)]
        definitions = [self.definition(node.text) for node in self._model.definitions]
        if self.size == 1 or any(len(re.sub(r"\\[a-z]+|[{}_^ ]", "", rate)) > 45 for _, rate in rows):
            return r", \qquad ".join([*(f"{left} = {right}" for left, right in rows), *definitions])
        block = r"\begin{aligned}" + r" \\ ".join(f"{left} &= {right}" for left, right in rows) + r"\end{aligned}"
        return r" \qquad ".join([block, *definitions])

    def given(self, name: str) -> str:
        """'r = 0.65', with the value as it was typed."""
        return f"{self.sym[name]} = {latex(dict(self._model.parameters)[name], inline=True)}"

    @property
    def values(self) -> str:
        return phrases.series(f"${self.given(name)}$" for name in self._model.values)

    def start(self, state: State, time: float = 0) -> str:
        return phrases.series(
            f"${self.sym[key]}({phrases.given(time)}) = {phrases.given(x)}$" for key, x in state.items()
        )

    def start_in_decimals(self, state: State, time: float) -> str:
        return phrases.series(
            f"${self.sym[key]}({phrases.num(time, 6)}) = {phrases.dec(x)}$" for key, x in state.items()
        )

    def origin(self, state: State) -> str:
        """'84 deer', or the state as a number or a point."""
        if self.size == 1 and self.variables[0].size and self.variables[0].label:
            return self.variables[0].count(*state.values())
        return f"${self.state + ' = ' if self.size == 1 else ''}{phrases.given_point(state)}$"

    def unit(self, powers: dict[str, str] | None) -> str:
        """'dozens per year' for the powers that `classify` derives."""
        if powers is None:
            return "not fixed by the equations"
        above: list[str] = []
        below: list[str] = []
        for base, text in sorted(powers.items(), key=lambda item: armour(item[0]) == self.time.unit):
            power, unnamed = Fraction(text), re.fullmatch(r"\[(.+)\]", base)
            if unnamed and unnamed[1] in self.sym:
                name = f"unit{'s' * (power > 0)} of ${self.sym[unnamed[1]]}$"
            else:
                name = armour(base if power > 0 else singular(base))
            name += {1: "", 2: " squared", 3: " cubed"}.get(abs(power), f" to the power ${abs(power)}$")  # type: ignore[call-overload]
            (above if power > 0 else below).append(name)
        if not above and not any("$" in name for name in below):
            return (
                "none (a pure number)"
                if not below
                else f"1/{below[0]}"
                if len(below) == 1
                else f"1/({' × '.join(below)})"
            )
        return " per ".join([" × ".join(above), *below]).strip()


class TaskView(Exposed):
    """A task's settings and, unless the edition is the handout, the fields of its result."""

    def __init__(self, task: AnyTask, result: TaskFindings | None) -> None:
        self._task, self._findings = task, result
        self.id, self.kind, self.settings = task.id, task.settings.kind, task.settings
        self.title, self.prepared = armour(task.settings.title), task.prepared
        self.models = [ModelView(described) for described in task.described_models]
        self.model = self.models[0]
        self.slug = slug(task.id)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if self._findings is None:
            raise InputError(
                f"The handout has no results, so it cannot use '{name}' of the task '{self.id}'.",
                "Move this text out of the background or question block.",
            )
        if not allows(self._findings, name):
            raise AttributeError(name)
        return getattr(self._findings, name)

    def __dir__(self) -> Iterable[str]:
        return [*vars(self), *(name for name in dir(self._findings) if allows(self._findings, name))]

    def label(self, kind: str, name: str, index: int | None = None) -> str:
        """The label of one of this task's figures, tables or equations: fig:steps-errors."""
        return f"{kind}:{self.slug}-{name}" + (f"-{index + 1}" if index else "")

    def figure(self, name: str, index: int | None = None) -> str:
        return "@" + self.label("fig", name, index)

    def table(self, name: str, index: int | None = None) -> str:
        return "@" + self.label("tab", name, index)
