"""Whether the formulas of a bifurcation hold for all values of the other parameters."""

from collections.abc import Mapping

import sympy as sp

from report_builder.evidence.reading import Reader
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


def is_criterion(model: Model, name: str, formula: Node) -> bool:
    """Against the coefficients of the characteristic polynomial."""
    reader = Reader(model)
    size = len(model.variables)
    coefficients = _characteristic_coefficients(reader)
    wanted = -coefficients[1] if name == "trace" else (-1) ** size * coefficients[-1]
    return reader.is_zero(reader.value(formula) - wanted)


def is_always_critical(model: Model, formulas: Mapping[str, Node], is_hopf: bool) -> bool:
    """Whether the formulas give an equilibrium at which an eigenvalue is zero or, for Hopf, two are opposite."""
    reader = Reader(model)
    place = {reader.symbol(name): reader.value(formula) for name, formula in formulas.items()}
    coefficients = _characteristic_coefficients(reader)
    test = _opposite_roots(coefficients) if is_hopf else coefficients[-1]
    return reader.is_zero(reader.rates_at(place)) and reader.is_zero(test.xreplace(place))


def _characteristic_coefficients(reader: Reader) -> list[Expr]:
    """From the highest power down. The entries are hidden meanwhile, so that SymPy does not work on them."""
    jacobian = sp.Matrix(reader.rates).jacobian(reader.system.variables)
    hidden = jacobian.applyfunc(lambda entry: entry if entry == 0 else sp.Dummy())
    entries = {symbol: entry for symbol, entry in zip(hidden, jacobian, strict=True) if entry != 0}
    return [coefficient.xreplace(entries) for coefficient in hidden.charpoly().all_coeffs()]


def _opposite_roots(coefficients: list[Expr]) -> Expr:
    """Zero if two roots sum to zero, for then the even and the odd part of the polynomial have a root in common."""
    square = sp.Dummy()
    letters = [sp.Dummy() for _ in coefficients]
    first, second = (sp.Poly(letters[start::2], square).as_expr() for start in (0, 1))
    return sp.resultant(first, second, square).xreplace(dict(zip(letters, coefficients, strict=True)))
