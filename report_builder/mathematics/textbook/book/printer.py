"""An expression as the tree that a textbook would print, with nothing simplified."""

from decimal import Decimal

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.mathematics.textbook.book.order import (
    BookOrder,
    derivative_order,
    factors_in,
    is_absolute_value,
    is_negative,
    step_argument,
)
from report_builder.model.expressions.tree import Node, product, unit_step

# A decimal is short with this many significant digits, or with hardly more than its fraction has above the line.
_SHORT_DIGITS = 4
_MOST_PLACES = 12
# No model can have this name. It stands for t - a beside a step at a.
_SHIFTED_TIME = sp.Symbol("(shifted)", real=True)


class BookPrinter(Tidy):
    """With `rising`, polynomials are in rising powers."""

    def __init__(self, order: BookOrder, decimals: bool, rising: bool = False) -> None:
        super().__init__(decimals=decimals)
        self._order = order
        self._rising = rising

    def _sum(self, expr: Expr) -> Node:
        is_differential = derivative_order(expr) > 0
        terms = self._order.terms(expr, self._rising)
        return Node("add", tuple(self._term(term, in_sum=True, unknowns_last=is_differential) for term in terms))

    def _signed(self, term: Expr) -> Node:
        return self._term(sp.S(term), in_sum=True)

    def _product(self, expr: Expr) -> Node:
        return self._term(expr, in_sum=False)

    def _power(self, expr: Expr) -> Node:
        if expr.exp.is_Rational and expr.exp != sp.S.Half:
            return Node("pow", (self(expr.base), Tidy()(expr.exp)))
        return super()._power(expr)

    def _cases(self, switch: Expr) -> Node:
        test, *values = switch.args
        if step_argument(switch) is not None:
            return unit_step(self(test))
        if is_absolute_value(switch):
            return Node("call", (self(test),), "abs")
        if values == [1, 0, -1]:
            return Node("call", (self(test),), "sign")
        return super()._cases(switch)

    def _call(self, expr: Expr) -> Node:
        if isinstance(expr, sp.Heaviside):
            return unit_step(self(expr.args[0]))
        if isinstance(expr, sp.erf | sp.erfi):
            return Node("call", (self(expr.args[0]),), type(expr).__name__)
        return super()._call(expr)

    def _term(self, term: Expr, in_sum: bool, unknowns_last: bool = False) -> Node:
        factors = factors_in(term)
        if any(factor.is_Float for factor in factors):
            return super()._product(term)
        size = abs(sp.Mul(*(factor for factor in factors if factor.is_Rational)))
        others = self._order.factors([factor for factor in factors if not factor.is_Rational], unknowns_last)
        node = self._shifted(size, others) or self._laid_out(size, others, in_sum, unknowns_last)
        return Node("neg", (node,)) if is_negative(term) else node

    def _shifted(self, size: Expr, factors: list[Expr]) -> Node | None:
        """sin(2(t - 1)) u(t - 1), where what multiplies a step is simpler in the time since it."""
        time = self._order.time
        argument = step_argument(factors[-1]) if len(factors) > 1 else None
        if argument is None or argument == time or not (time - argument).is_number:
            return None
        *others, step = factors
        later = {time: _SHIFTED_TIME + time - argument}
        shifted = [_with_arguments_expanded(factor.xreplace(later)) for factor in others]
        if _count_summands(shifted) >= _count_summands(others):
            return None
        size, rest = (size * sp.Mul(*shifted, step)).as_coeff_Mul()
        node = self._laid_out(abs(size), self._order.factors(factors_in(rest), False), in_sum=True)
        node = node.replace({_SHIFTED_TIME.name: self(argument)})
        return Node("neg", (node,)) if size < 0 else node

    def _laid_out(self, size: Expr, factors: list[Expr], in_sum: bool, is_differential: bool = False) -> Node:
        numbers = [factor for factor in factors if factor.is_number and not isinstance(factor, sp.exp)]
        rest = [factor for factor in factors if factor not in numbers]
        is_fraction = size.q != 1 or any(map(_is_below, numbers))
        is_crowded = in_sum or size.p != 1 or bool(numbers)
        # sin x / sin 1, where a fraction in front would have nothing to say above the line.
        has_awkward_number = any(each.has(sp.Function, sp.E) for each in numbers)
        only_divides = has_awkward_number and size.p == 1 and all(map(_is_below, numbers))
        if is_fraction and not only_divides and self._is_long(rest, is_crowded, is_differential):
            return product([self._fraction(size, numbers), *map(self._factor, rest)])
        return self._fraction(size, factors)

    def _is_long(self, factors: list[Expr], is_crowded: bool, is_differential: bool) -> bool:
        """Whether a fraction goes before these factors, and not under them. e^x/3 is for one that stands alone."""
        if any(map(_is_below, factors)):
            return False
        if len(factors) == 1 and isinstance(factors[0], sp.exp):
            return bool(factors[0].free_symbols) and is_crowded
        has_function = any(call.free_symbols for factor in factors for call in factor.atoms(sp.Function))
        has_bracket = any(factor.is_Add or (factor.is_Pow and factor.base.is_Add) for factor in factors)
        has_unknown = any(any(map(self._order.is_unknown, factor.free_symbols)) for factor in factors)
        is_lone_sum = len(factors) == 1 and factors[0].is_Add
        return has_function or (has_bracket and not is_lone_sum) or (is_differential and has_unknown)

    def _fraction(self, size: Expr, factors: list[Expr]) -> Node:
        top = [self._factor(factor) for factor in factors if not _is_below(factor)]
        bottom = [self._factor(sp.Pow(factor.base, -factor.exp)) for factor in factors if _is_below(factor)]
        is_irrational = any(factor.is_number and not isinstance(factor, sp.Function) for factor in factors)
        decimal = _short_decimal(size) if self.decimals and not is_irrational else None
        if decimal:
            top.insert(0, Node("number", text=decimal))
        else:
            top = _whole(size.p) + top
            bottom = _whole(size.q) + bottom
        return Node("div", (product(top), product(bottom))) if bottom else product(top)

    def _factor(self, factor: Expr) -> Node:
        return self._power(factor) if factor.is_Pow else self(factor)


def _is_below(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Number and factor.exp < 0)


def _whole(value: int) -> list[Node]:
    return [] if value == 1 else [Node("number", text=str(value))]


def _count_summands(factors: list[Expr]) -> int:
    return sum(len(part.args) for factor in factors for part in sp.preorder_traversal(factor) if part.is_Add)


def _with_arguments_expanded(expr: Expr) -> Expr:
    calls = [call for call in expr.atoms(sp.Function) if len(call.args) == 1]
    return expr.xreplace({call: call.func(sp.expand_mul(call.args[0])) for call in calls})


def _short_decimal(size: Expr) -> str | None:
    if size.q == 1 or 10**_MOST_PLACES % size.q:
        return None
    digits = str(size.p * 10**_MOST_PLACES // size.q)
    significant = digits.rstrip("0")
    if len(significant) > max(_SHORT_DIGITS, len(str(size.p)) + 1):
        return None
    exponent = len(digits) - len(significant) - _MOST_PLACES
    return f"{Decimal(f'{significant}e{exponent}'):f}"
