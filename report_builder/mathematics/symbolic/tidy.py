"""SymPy expressions as trees in the order a teacher writes them: numbers, parameters, variables."""

from collections.abc import Iterable, Sequence

import sympy as sp

from report_builder.mathematics.symbolic.functions import ConstantPower, Expr, NotElementary, Switch
from report_builder.model.expressions.tree import FUNCTIONS, Node, name, number, product

# A fraction may be printed as a decimal if it ends within this many places, and is smaller than this.
_DECIMAL_PLACES = 12
_LARGEST_DECIMAL = 1e9
# High roots are held as long floats. One this near a fraction with such a denominator is that fraction.
_SAME_FRACTION = sp.Rational(1, 10**100)
_LARGEST_DENOMINATOR = 100
# Up to this denominator, a fraction reads better than a decimal before a surd or within a quotient.
_SMALL_DENOMINATOR = 20

_SortKey = tuple[object, ...]


class Tidy:
    """Call it on an expression. With `decimals`, 1/4 is 0.25, as suits an author who types decimals."""

    def __init__(self, constants: Sequence[Expr] = (), variables: Sequence[Expr] = (), decimals: bool = False) -> None:
        self.rank = {symbol: index for index, symbol in enumerate([*constants, *variables])}
        self.variables = set(variables)
        self.decimals = decimals

    def __call__(self, expr: Expr) -> Node:
        expr = sp.S(expr)
        if expr.is_Symbol:
            return name(expr.name)
        if expr == sp.pi:
            return Node("constant", text="pi")
        if expr == sp.E:
            return Node("constant", text="e")
        if expr.is_Add:
            return self._sum(expr)
        if expr.is_Mul or expr.is_Rational or expr.is_Float or _is_reciprocal(expr):
            return self._product(expr)
        if expr.is_Pow:
            return self._power(expr)
        if isinstance(expr, ConstantPower):
            return Node("pow", tuple(map(self, expr.args)))
        if isinstance(expr, Switch):
            return self._cases(expr)
        return self._call(expr)

    def rows(self, matrix: Iterable[Iterable[Expr]]) -> list[list[Node]]:
        return [list(map(self, row)) for row in matrix]

    def in_order(self, terms: Iterable[Expr]) -> Node:
        """The sum of `terms`, in the order given."""
        return Node("add", tuple(map(self._signed, terms)))

    def _signed(self, term: Expr) -> Node:
        if _is_negative(term):
            return Node("neg", (self(-term),))
        return self(term)

    def _power(self, expr: Expr) -> Node:
        if expr.exp == sp.S.Half:
            return Node("call", (self(expr.base),), "sqrt")
        return Node("pow", (self(expr.base), self(expr.exp)))

    def _cases(self, switch: Expr) -> Node:
        test, above, at, below = map(self, switch.args)
        positive = Node("compare", (test, number(0)), ">")
        not_negative = Node("compare", (test, number(0)), ">=")
        if at == above:
            return Node("cases", (not_negative, above, below))
        if at == below:
            return Node("cases", (positive, above, below))
        return Node("cases", (positive, above, not_negative, at, below))

    def _call(self, expr: Expr) -> Node:
        function = type(expr).__name__.lower().replace("diracdelta", "dirac")
        if function not in FUNCTIONS:
            raise NotElementary(function)
        return Node("call", tuple(map(self, expr.args)), function)

    def _by_symbols(self, expr: Expr) -> _SortKey:
        ranks = sorted(self.rank.get(symbol, -1) for symbol in expr.free_symbols)
        return (ranks, sp.default_sort_key(expr))

    def _term_order(self, term: Expr) -> _SortKey:
        """Rising powers of the variables, and then functions of them."""
        varying = sp.S.One
        if self.variables:
            _, varying = term.as_independent(*self.variables, as_Add=False)
        return (varying.has(sp.Function), _degree(varying), self._by_symbols(varying), self._by_symbols(term))

    def _factor_order(self, factor: Expr) -> _SortKey:
        """Constants before variables before functions, and brackets last among each."""
        base, _ = factor.as_base_exp()
        return (factor.has(sp.Function), factor.has(*self.variables), base.is_Add, self._by_symbols(factor))

    def _sum(self, expr: Expr) -> Node:
        terms = sorted(expr.args, key=self._term_order)
        # A sum opens with a positive term if it has one.
        first = min(terms, key=_is_negative)
        others = [term for term in terms if term is not first]
        return self.in_order([first, *others])

    def _product(self, expr: Expr) -> Node:
        coefficient, rest = expr.as_coeff_Mul()
        factors = [factor for factor in sp.Mul.make_args(rest) if factor != 1]
        factors.sort(key=self._factor_order)
        above = [factor for factor in factors if not _is_reciprocal(factor)]
        below = [factor.base**-factor.exp for factor in factors if _is_reciprocal(factor)]
        negative = coefficient < 0
        if negative and (_reverse_a_difference(above) or _reverse_a_difference(below)):
            negative = False

        top = list(map(self, above))
        bottom = list(map(self, below))
        size = _as_fraction(abs(coefficient))
        as_decimal = self.decimals and _is_short_decimal(size) and not expr.has(sp.pi)
        if size.is_Float or (as_decimal and not _suits_a_fraction(size, above, below)):
            top.insert(0, number(float(size)))
        else:
            top = _whole_factor(size.p) + top
            bottom = _whole_factor(size.q) + bottom

        node = product(top)
        if bottom:
            node = Node("div", (node, product(bottom)))
        return Node("neg", (node,)) if negative else node


def _is_negative(expr: Expr) -> bool:
    coefficient, _ = expr.as_coeff_Mul()
    return bool(coefficient < 0)


def _is_reciprocal(expr: Expr) -> bool:
    return bool(expr.is_Pow) and _is_negative(expr.exp)


def _as_fraction(size: Expr) -> Expr:
    """12/13 for 0.923076923..., but a decimal that ends stays as it is."""
    if not size.is_Float:
        return size
    held = sp.Rational(size)
    fraction = held.limit_denominator(_LARGEST_DENOMINATOR)
    is_endless = 10**_DECIMAL_PLACES % fraction.q != 0
    return fraction if is_endless and abs(held - fraction) < _SAME_FRACTION else size


def _is_short_decimal(size: Expr) -> bool:
    if not size.is_Rational or size.q == 1:
        return False
    return bool(10**_DECIMAL_PLACES % size.q == 0 and size < _LARGEST_DECIMAL)


def _suits_a_fraction(size: Expr, above: list[Expr], below: list[Expr]) -> bool:
    """As in sqrt(2)/2 and (3 - 4y)/(4a), whose coefficients come from the algebra and not from the author."""
    has_surd = any(factor.is_Pow and factor.is_number for factor in above)
    is_cleared_sum = bool(below) and size.p == 1 and any(factor.is_Add for factor in above)
    return size.q <= _SMALL_DENOMINATOR and (has_surd or is_cleared_sum)


def _degree(term: Expr) -> Expr:
    """The sum of the sizes of its exponents, where one in symbols counts as 1."""
    degree = 0
    for base, exponent in term.as_powers_dict().items():
        if base != 1:
            degree += abs(exponent) if exponent.is_Rational else 1
    return degree


def _reverse_a_difference(factors: list[Expr]) -> bool:
    """Take a leading minus into the first difference among `factors`, if there is one: -(a - b) is b - a."""
    for index, factor in enumerate(factors):
        if factor.is_Add and any(map(_is_negative, factor.args)):
            factors[index] = -factor
            return True
    return False


def _whole_factor(value: int) -> list[Node]:
    return [] if value == 1 else [Node("number", text=str(value))]
