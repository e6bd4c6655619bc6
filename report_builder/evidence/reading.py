"""The meaning of printed terms, given only the model's own equations."""

import math
from collections.abc import Mapping

import sympy as sp

from report_builder.evidence.identities import is_identity
from report_builder.mathematics.symbolic import terms
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A double prints with up to 17 digits, and with fewer than this only if it is exact or by rare chance.
_ROUNDED_DIGITS = 12


class Malformed(ValueError):
    """A step does not have the form that its rule calls for."""


class Reader:
    """Turns terms into SymPy values. Derivatives and differentials are taken along the model's solutions."""

    def __init__(self, model: Model) -> None:
        self.system = Algebra(model, symbolic=True)
        self.names = dict(self.system.names)
        self.rates = self.system.rates
        self.rounded = False

    def symbol(self, name: str) -> Expr:
        """What a name stands for. One that the model lacks is a constant of the derivation."""
        if name not in self.names:
            self.names[name] = sp.Symbol(name, real=True)
        return self.names[name]

    def value(self, term: terms.Term) -> Expr:
        match term:
            case Node():
                return self._tree(term)
            case terms.Sum():
                first, *later = map(self.value, term.terms)
                return sum(later, start=first)
            case terms.Product():
                return math.prod(map(self.value, term.factors))
            case terms.Bracketed():
                return self.value(term.inside)
            case terms.Derivative():
                return self.along(self.value(term.of)) / self.along(self.symbol(term.by))
            case terms.Differential():
                return self.coefficient(term) * self.along(self.symbol(term.variable))
            case terms.Matrix():
                return sp.Matrix([list(map(self._tree, row)) for row in term.rows])
            case terms.Complex():
                return self.value(term.real) + sp.I * self.value(term.imaginary)
        raise Malformed

    def coefficient(self, differential: terms.Differential) -> Expr:
        result = sp.S.NegativeOne if differential.negative else sp.S.One
        if differential.factor is not None:
            result *= self.value(differential.factor)
        if differential.divisor is not None:
            result /= self.value(differential.divisor)
        return result

    def difference(self, equation: terms.Equation) -> Expr:
        """Left side minus right side, of an equation that has just the two."""
        if len(equation.sides) != 2:
            raise Malformed
        return self.value(equation.left) - self.value(equation.right)

    def along(self, expr: Expr) -> Expr:
        """The rate of change of `expr` along solutions."""
        change = expr.diff(self.system.time)
        for variable, rate in zip(self.system.variables, self.rates, strict=True):
            change += expr.diff(variable) * rate
        return change

    def rates_at(self, state: Mapping[Expr, Expr]) -> Expr:
        return sp.Matrix([rate.xreplace(state) for rate in self.system.rates])

    def is_zero(self, value: Expr) -> bool:
        """Whether a number or matrix, real or complex, is zero for all values of its symbols."""
        if isinstance(value, sp.MatrixBase):
            return all(map(self.is_zero, value))
        parts = sp.expand(value).as_real_imag() if value.has(sp.I) else [value]
        return all(is_identity(part, self.rounded) for part in parts)

    def holds(self, equation: terms.Equation) -> bool:
        first, *others = map(self.value, equation.sides)
        return all(self.is_zero(first - other) for other in others)

    def _tree(self, tree: Node) -> Expr:
        if any(map(_is_rounded, tree.walk())):
            self.rounded = True
        return to_sympy(tree, {name: self.symbol(name) for name in tree.names()})


def _is_rounded(node: Node) -> bool:
    if node.op != "number" or "." not in node.text:
        return False
    mantissa, _, _ = node.text.partition("e")
    return len(mantissa.replace(".", "").lstrip("0")) >= _ROUNDED_DIGITS
