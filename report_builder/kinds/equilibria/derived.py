"""An equilibrium derived in symbols, and what becomes of it at the model's values."""

import math
from typing import Literal

from report_builder.core import numbers
from report_builder.core.records import Record
from report_builder.mathematics.derivations.factoring_findings import SymbolicPoint
from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.model.expressions.latex import latex


class DerivedPoint(Record):
    symbolic: SymbolicPoint
    values: list[float]
    # The equilibrium that was found in numbers at `values`, if one was.
    equilibrium: Equilibrium | None

    @property
    def plain(self) -> bool:
        """Whether the formulas are plain numbers already, so that giving their values would repeat them."""
        in_symbols = [latex(coordinate, inline=True) for coordinate in self.symbolic.coordinates]
        return in_symbols == [numbers.to_tex(numbers.decimals(value)) for value in self.values]

    @property
    def status(self) -> Literal["not real", "not sought", "found"]:
        if not all(map(math.isfinite, self.values)):
            return "not real"
        return "not sought" if self.equilibrium is None else "found"

    @property
    def eigenvalue_route(self) -> Literal["triangular", "trace zero", "quadratic"]:
        """The shortest way from the Jacobian in symbols to its eigenvalues."""
        if self.symbolic.eigenvalues:
            return "triangular"
        trace = self.symbolic.trace
        if trace and trace.is_zero and self.equilibrium and self.equilibrium.rotates:
            return "trace zero"
        return "quadratic"

    @property
    def nonzero(self) -> list[int]:
        """The indices of the coordinates that are not zero whatever the parameters."""
        return [index for index, coordinate in enumerate(self.symbolic.coordinates) if not coordinate.is_zero]
