from collections.abc import Sequence
from typing import Any

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, NotElementary, Switch
from report_builder.model.expressions.tree import FUNCTIONS, Node, name, number, product


class Tidy:
    """SymPy expressions as trees in the order a teacher writes them: numbers, parameters, variables."""

    def __init__(self, constants: Sequence[Expr] = (), variables: Sequence[Expr] = (), decimals: bool = False) -> None:
        self.rank = {symbol: index for index, symbol in enumerate([*constants, *variables])}
        self.variables, self.decimals = set(variables), decimals

    def __call__(self, expr: Expr) -> Node:
        expr = sp.S(expr)
        if expr.is_Symbol:
            return name(expr.name)
        if expr in (sp.pi, sp.E):
            return Node("constant", text="pi" if expr == sp.pi else "e")
        if expr.is_Add:
            return self._sum(expr)
        if expr.is_Mul or expr.is_Rational or expr.is_Float or (expr.is_Pow and _is_negative(expr.exp)):
            return self._product(expr)
        if expr.is_Pow:
            if expr.exp == sp.S.Half:
                return Node("call", (self(expr.base),), "sqrt")
            return Node("pow", (self(expr.base), self(expr.exp)))
        if isinstance(expr, Switch):
            test, above, at, below = map(self, expr.args)
            cases = [Node("compare", (test, number(0)), ">=" if at == above else ">"), above]
            cases += [] if at in (above, below) else [Node("compare", (test, number(0)), ">="), at]
            return Node("cases", (*cases, below))
        function = type(expr).__name__.lower()
        if function not in FUNCTIONS:
            raise NotElementary(function)
        return Node("call", tuple(map(self, expr.args)), function)

    def _order(self, expr: Expr) -> tuple[Any, ...]:
        ranks = sorted(self.rank.get(symbol, -1) for symbol in expr.free_symbols)
        return (ranks, sp.default_sort_key(expr))

    def _sum(self, expr: Expr) -> Node:
        def weight(term: Expr) -> tuple[Any, ...]:
            varying = term.as_independent(*self.variables, as_Add=False)[1] if self.variables else sp.S.One
            powers = sum(abs(e) if e.is_Rational else 1 for b, e in varying.as_powers_dict().items() if b != 1)
            return (varying.has(sp.Function), powers, self._order(varying), self._order(term))

        terms = sorted(expr.args, key=weight)
        first = next((term for term in terms if not _is_negative(term)), terms[0])
        terms = [first, *(term for term in terms if term is not first)]
        return Node("add", tuple(Node("neg", (self(-term),)) if _is_negative(term) else self(term) for term in terms))

    def _product(self, expr: Expr) -> Node:
        coefficient, rest = expr.as_coeff_Mul()
        factors = sorted(
            (factor for factor in sp.Mul.make_args(rest) if factor != 1),
            key=lambda f: (f.has(sp.Function), f.has(*self.variables), f.as_base_exp()[0].is_Add, self._order(f)),
        )
        above = [f for f in factors if not (f.is_Pow and _is_negative(f.exp))]
        below = [f.base**-f.exp for f in factors if f not in above]
        # A leading minus goes into a difference: -(a - b) is b - a.
        for side in (above, below):
            for index, factor in enumerate(side):
                if coefficient < 0 and factor.is_Add and any(map(_is_negative, factor.args)):
                    side[index], coefficient = -factor, -coefficient
        size = abs(coefficient)
        top, bottom = [self(f) for f in above], [self(f) for f in below]
        terminates = size.is_Rational and size.q > 1 and 10**12 % size.q == 0 and size < 1e9
        if size.is_Float or (terminates and self.decimals and not expr.has(sp.pi)):
            top.insert(0, number(float(size)))
        else:
            top = [Node("number", text=str(size.p))] * (size.p != 1) + top
            bottom = [Node("number", text=str(size.q))] * (size.q != 1) + bottom
        node = Node("div", (product(top), product(bottom))) if bottom else product(top)
        return Node("neg", (node,)) if coefficient < 0 else node


def _is_negative(expr: Expr) -> bool:
    return bool(expr.as_coeff_Mul()[0] < 0)
