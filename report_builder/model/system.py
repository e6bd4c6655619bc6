"""A model's equations, their first-order system and its parameter values: all that the mathematics needs."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from string import ascii_lowercase

from report_builder.model.equations import Equation, Notation, orders_of
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.latex import latex, matrix
from report_builder.model.expressions.names import (
    PRIME,
    canonical,
    derivative_name,
    name_tex,
    primed_tex,
    split_derivative,
)
from report_builder.model.expressions.tree import Node, number
from report_builder.model.impulses import impulses_of, split_impulses
from report_builder.model.reduction import first_order_rates

# The gap between the x and the 1 of x1.
_BEFORE_TRAILING_DIGITS = re.compile(r"(?<=[^\W\d_])(?=\d+$)")


@dataclass(frozen=True)
class Model:
    """`equations` are as they were typed. `variables` and `rates` are the same model as a first-order system.

    The variables of an unknown y of second order are y and y'.
    """

    variables: tuple[str, ...]
    rates: tuple[Node, ...]
    parameters: tuple[tuple[str, Node], ...] = ()
    time: str = "t"
    printed_as: tuple[tuple[str, str], ...] = ()
    definitions: tuple[Node, ...] = ()
    equations: tuple[Equation, ...] = ()
    # Whether negative values are meaningless, so that a variable which falls to zero has died out.
    populations: bool = False
    # Named formulas of the state, such as an energy. The equations do not use them.
    quantities: tuple[tuple[str, Node], ...] = ()

    def __post_init__(self) -> None:
        # A model that is given only as rates was typed as dx/dt = rate.
        if not self.equations:
            object.__setattr__(self, "equations", tuple(map(Equation.of_rate, self.variables, self.rates)))

    @classmethod
    def from_equations(
        cls,
        equations: tuple[Equation, ...],
        parameters: tuple[tuple[str, Node], ...] = (),
        time: str = "t",
        printed_as: tuple[tuple[str, str], ...] = (),
        definitions: tuple[Node, ...] = (),
    ) -> "Model":
        """Raises InputError unless the equations can be solved for their highest derivatives."""
        rates = first_order_rates(equations)
        return cls(tuple(rates), tuple(rates.values()), parameters, time, printed_as, definitions, equations)

    @cached_property
    def orders(self) -> dict[str, int]:
        """Each unknown, with the order of its highest derivative."""
        return orders_of(self.equations)

    @cached_property
    def values(self) -> dict[str, float]:
        return {name: evaluate(value) for name, value in self.parameters}

    @property
    def autonomous(self) -> bool:
        return all(self.time not in rate.names() for rate in self.rates)

    @cached_property
    def jumps(self) -> dict[float, list[float]]:
        """The times of the impulses, in order, with what each adds to every variable. It acts just after its time."""
        found: dict[float, list[float]] = {}
        for index, rate in enumerate(self.rates):
            for time, jump in impulses_of(rate, self.time, self.values):
                found.setdefault(time + 0.0, [0.0] * len(self.rates))[index] += jump
        return dict(sorted(found.items()))

    def without_impulses(self) -> "Model":
        """The first-order system that holds between the impulses."""
        if not self.jumps:
            return self
        return replace(self, rates=tuple(split_impulses(rate)[0] for rate in self.rates), equations=())

    @cached_property
    def derived(self) -> dict[str, Node]:
        """The formula of each name that follows from the state: every highest derivative, then the quantities."""
        between_impulses = self.without_impulses().rates
        rates = {variable + PRIME: rate for variable, rate in zip(self.variables, between_impulses, strict=True)}
        return {name: rate for name, rate in rates.items() if name not in self.variables} | dict(self.quantities)

    def formula_of(self, name: str) -> Node:
        """The tree of a variable, a quantity or a highest derivative."""
        return Node("name", text=name) if name in self.variables else self.derived[name]

    def quantities_among(self, names: Iterable[str]) -> list[str]:
        return [name for name in dict.fromkeys(names) if name in dict(self.quantities)]

    def is_kicked(self, formula: Node) -> bool:
        """Whether an impulse moves one of the variables of `formula`."""
        used = [index for index, variable in enumerate(self.variables) if variable in formula.names()]
        return any(jump[index] for jump in self.jumps.values() for index in used)

    def check_values(self) -> None:
        """Raises InputError if the parameters leave part of a formula, or an impulse, without a meaning."""
        check_constants([*self.rates, *dict(self.quantities).values()], self.values)
        for rate in self.rates:
            impulses_of(rate, self.time, self.values)

    @property
    def is_given_by_rates(self) -> bool:
        """Whether each equation reads dx/dt = rate."""
        return self.equations == tuple(map(Equation.of_rate, self.variables, self.rates))

    def state(self, values: Iterable[float]) -> dict[str, float]:
        # Adding zero turns -0.0 into 0.0.
        return {variable: float(value) + 0.0 for variable, value in zip(self.variables, values, strict=True)}

    def with_values(self, changes: dict[str, float]) -> "Model":
        parameters = dict(self.parameters)
        parameters |= {name: number(value) for name, value in changes.items()}
        return replace(self, parameters=tuple(parameters.items()))

    def signs_only(self) -> "Model":
        """The model with each value cut down to its sign: all that a derivation in symbols depends on."""
        return self.with_values({name: _sign(value) for name, value in self.values.items()})

    def in_numbers(self) -> "Model":
        """The model with the values written into its equations."""
        values = dict(self.parameters)
        rates = tuple(rate.expanded().replace(values) for rate in self.rates)
        equations = tuple(equation.expanded().replace(values) for equation in self.equations)
        quantities = tuple((name, formula.expanded().replace(values)) for name, formula in self.quantities)
        return replace(self, rates=rates, equations=equations, parameters=(), quantities=quantities)

    def printed_name(self, name: str) -> str:
        """The name that stands for `name` in a report. A derivative follows its unknown."""
        unknown, order = split_derivative(name)
        printed = dict(self.printed_as).get(unknown, unknown)
        return derivative_name(printed, order)

    @cached_property
    def symbols(self) -> dict[str, str]:
        """The LaTeX of every name."""
        defined = [node.text for node in self.definitions]
        names = (self.time, *self.variables, *dict(self.parameters), *defined, *dict(self.quantities))
        return {name: name_tex(self.printed_name(name)) for name in names}

    def symbol_of(self, name: str) -> str:
        """The LaTeX of a name, which may also be a derivative that is not part of the state."""
        return self.symbols.get(name) or name_tex(self.printed_name(name))

    def tex(self, node: Node, *, inline: bool = False) -> str:
        rates = {variable + PRIME: self.symbol_of(variable + PRIME) for variable in self.variables}
        return latex(node, self.symbols | rates, inline=inline)

    def tex_with_rates(self, node: Node) -> str:
        """For a display: with dx/dt for x' if the equations are of first order and were typed so."""
        if len(self.variables) > len(self.orders):
            return self.tex(node)
        return latex(node, self._symbols_in(self.equations[0]))

    def equations_tex(self, *, expanded: bool = False) -> list[tuple[str, str]]:
        """The LaTeX of the two sides of each equation as typed; if `expanded`, with the definitions written out."""
        rows = []
        for typed in self.equations:
            equation = typed.expanded() if expanded else typed
            shown = equation.written or equation
            symbols = self._symbols_in(equation)
            rows.append((latex(shown.left, symbols), latex(shown.right, symbols)))
        # The rows of a matrix equation all print as the whole of it.
        return list(dict.fromkeys(rows))

    def _symbols_in(self, equation: Equation) -> dict[str, str]:
        """The LaTeX of every name, with derivatives in the equation's own notation."""
        symbols = dict(self.symbols)
        for unknown, order in self.orders.items():
            symbols |= self._derivative_symbols(unknown, symbols[unknown], order, equation.notation)
        if not (written := equation.written):
            return symbols
        for differential in written.differentials:
            symbols[differential] = "d" + symbols[differential.removeprefix("d")]
        for vector in written.vectors:
            symbols[vector] = bold = rf"\mathbf{{{name_tex(vector)}}}"
            symbols |= self._derivative_symbols(vector, bold, max(self.orders.values()), equation.notation)
        for label, rows in written.arrays:
            symbols[label] = matrix([[latex(entry, symbols, inline=True) for entry in row] for row in rows])
        return symbols

    def _derivative_symbols(self, unknown: str, tex: str, highest: int, notation: Notation) -> dict[str, str]:
        symbols = {}
        for order in range(1, highest + 1):
            quotient = _leibniz_tex(tex, self.symbols[self.time], order)
            symbols[derivative_name(unknown, order)] = quotient if notation == "leibniz" else primed_tex(tex, order)
        return symbols

    def unused(self, *letters: str) -> str:
        """The first of `letters` that the model does not use, for a constant or function of a derivation."""
        taken = {*self.symbols, *dict(self.printed_as).values()}
        spares = [f"{letters[0]}_{subscript}" for subscript in ascii_lowercase]
        return next(letter for letter in (*letters, *spares) if letter not in taken)

    @property
    def step_symbol(self) -> str:
        """The LaTeX for the step of a numerical method."""
        if self.unused("h") == "h":
            return "h"
        return rf"\Delta {self.symbols[self.time]}"

    @property
    def initial_names(self) -> list[str]:
        """Names for the starting values: x0 for x, x1_0 for x1, and y0' for y'."""
        return [self._initial_name(variable) for variable in self.variables]

    def _initial_name(self, variable: str) -> str:
        unknown, order = split_derivative(canonical(self.printed_name(variable)))
        stem = _BEFORE_TRAILING_DIGITS.sub("_", unknown)
        usual = f"{stem}_0" if "_" in stem else f"{stem}0"
        return derivative_name(self.unused(usual, f"{stem}_init"), order)


def _sign(value: float) -> int:
    if value == 0:
        return 0
    return 1 if value > 0 else -1


def _leibniz_tex(unknown: str, time: str, order: int) -> str:
    power = f"^{{{order}}}" if order > 1 else ""
    return rf"\frac{{d{power}{unknown}}}{{d{time}{power}}}"
