"""A system of first-order equations with its parameter values: all that the mathematics needs."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.names import canonical, name_tex
from report_builder.model.expressions.tree import Node, number


@dataclass(frozen=True)
class Model:
    variables: tuple[str, ...]
    rates: tuple[Node, ...]
    parameters: tuple[tuple[str, Node], ...] = ()
    time: str = "t"
    printed_as: tuple[tuple[str, str], ...] = ()
    definitions: tuple[Node, ...] = ()

    @cached_property
    def values(self) -> dict[str, float]:
        return {name: evaluate(value) for name, value in self.parameters}

    @cached_property
    def symbols(self) -> dict[str, str]:
        """The LaTeX of every name."""
        names = (self.time, *self.variables, *dict(self.parameters), *(node.text for node in self.definitions))
        return {name: name_tex(dict(self.printed_as).get(name, name)) for name in names}

    @property
    def autonomous(self) -> bool:
        return all(self.time not in rate.names() for rate in self.rates)

    def tex(self, node: Node, *, inline: bool = False) -> str:
        return latex(node, self.symbols, inline=inline)

    def with_values(self, changes: dict[str, float]) -> "Model":
        changed = dict(self.parameters) | {name: number(value) for name, value in changes.items()}
        return replace(self, parameters=tuple(changed.items()))

    def signs_only(self) -> "Model":
        """The model with each value cut down to its sign: all that a derivation in symbols depends on."""
        return self.with_values({name: (value > 0) - (value < 0) for name, value in self.values.items()})

    def in_numbers(self) -> "Model":
        """The model with the values written into its equations."""
        values = dict(self.parameters)
        return replace(self, rates=tuple(rate.expanded().replace(values) for rate in self.rates), parameters=())

    def state(self, values: Iterable[float]) -> dict[str, float]:
        return {variable: float(value) + 0.0 for variable, value in zip(self.variables, values, strict=True)}

    def unused(self, *letters: str) -> str:
        """The first of `letters` that the model does not use, for a constant or function of a derivation."""
        taken = {*self.symbols, *dict(self.printed_as).values()}
        spare = (letters[0] + "_" + letter for letter in "abcdefghijklmnopqrstuvwxyz")
        return next(letter for letter in (*letters, *spare) if letter not in taken)

    @property
    def step_symbol(self) -> str:
        return "h" if self.unused("h") == "h" else rf"\Delta {self.symbols[self.time]}"

    @property
    def initial_names(self) -> list[str]:
        """Names for the starting values: x0 for x, and x1_0 for x1."""
        printed = (canonical(dict(self.printed_as).get(variable, variable)) for variable in self.variables)
        stems = (re.sub(r"(?<=[^\W\d_])(?=\d+$)", "_", name) for name in printed)
        return [self.unused(f"{stem}_0" if "_" in stem else f"{stem}0", f"{stem}_init") for stem in stems]
