"""The marker's reading of one linear equation."""

from collections.abc import Iterable, Sequence

import sympy as sp

from report_builder.evidence.textbook.integrals import integral_holds
from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality, General
from report_builder.mathematics.textbook.integrals.findings import Integral
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node


class Equation:
    """The sum of each coefficient times its derivative equals `forcing`. `solution` is the general one, as printed."""

    def __init__(self, sheet: Sheet, general: General) -> None:
        self.sheet = sheet
        self.t = sheet.t
        ((self.unknown, self.order),) = sheet.model.orders.items()
        self.derivatives = [sheet.symbol(derivative_name(self.unknown, order)) for order in range(self.order + 1)]
        (residual,) = sheet.residuals
        # Either side may have been typed first, and the working starts from a leading term without a minus.
        typed_lead = sp.Add.make_args(sp.expand_mul(residual.diff(self.derivatives[-1])))
        self.residual = -residual if all(term.could_extract_minus_sign() for term in typed_lead) else residual
        self.coefficients = [self.residual.diff(derivative) for derivative in self.derivatives]
        self.lead = self.coefficients[-1]
        self.forcing = -self.residual.xreplace(dict.fromkeys(self.derivatives, sp.S.Zero))
        self.is_forced = not sheet.same(self.forcing, 0)
        self.constants = list(map(sheet.symbol, general.constants))
        self.solution = sheet.value(general.branches[0][self.unknown])

    def left_side(self, formula: Expr) -> Expr:
        terms = []
        for coefficient in self.coefficients:
            terms.append(coefficient * formula)
            formula = formula.diff(self.t)
        return sp.Add(*terms)

    def combination(self, basis: Sequence[Expr]) -> Expr:
        return sp.Add(*(constant * part for constant, part in zip(self.constants, basis, strict=True)))

    def says(self, printed: Node, expected: Expr) -> bool:
        return self.sheet.same(self.sheet.value(printed), expected)

    def all_say(self, printed: Sequence[Node], expected: Sequence[Expr]) -> bool:
        return len(printed) == len(expected) and all(map(self.says, printed, expected))

    def is_constant(self, formula: Expr) -> bool:
        return self.sheet.same(formula.diff(self.t), 0)

    def is_multiple(self, first: Expr, second: Expr) -> bool:
        return self.sheet.same(first.diff(self.t) * second, first * second.diff(self.t))

    def is_rescaled(self, printed: Equality, multiplier: Expr) -> bool:
        left = multiplier * (self.residual + self.forcing)
        return self.says(printed.left, left) and self.says(printed.right, multiplier * self.forcing)

    def integrates(self, integral: Integral, integrand: Expr) -> bool:
        is_this_one = integral.variable == self.t.name and self.says(integral.integrand, integrand)
        return is_this_one and integral_holds(self.sheet, integral)

    def are_new_letters(self, letters: Iterable[str]) -> bool:
        """Single letters, perhaps with a subscript, that differ from each other and from the model's."""
        names = list(letters)
        are_single = all(len(name.partition("_")[0].rstrip("0123456789")) == 1 for name in names)
        return are_single and len(set(names)) == len(names) and not set(names) & set(self.sheet.model.symbols)
