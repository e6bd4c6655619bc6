"""Trees to SymPy and back, and the time limit on all symbolic work."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import sympy as sp

from .. import limits
from ..errors import InputError
from ..expressions.model import Model
from ..expressions.tree import FUNCTIONS, Node, name, number, product

Expr = Any
T = TypeVar("T")


class NotElementary(ValueError):
    """The expression uses something that an equation cannot."""


class Switch(sp.Function):
    """Switch(d, a, b, c) is a, b or c as d is positive, zero or negative.

    All piecewise terms take this one form, which SymPy does not try to simplify.
    """

    is_real = True

    @classmethod
    def eval(cls, test: Expr, above: Expr, at: Expr, below: Expr) -> Expr:
        if above == at == below:
            return at
        if test.is_number and test.is_comparable:
            return above if test > 0 else below if test < 0 else at
        return None

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return Switch(self.args[0], *(arg.diff(symbol) for arg in self.args[1:]))


class Floor(sp.Function):
    is_real = True

    @classmethod
    def eval(cls, value: Expr) -> Expr:
        return sp.floor(value) if value.is_number else None

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return sp.S.Zero


def bounded(work: Callable[[], T], seconds: float = limits.SYMBOLIC_SECONDS) -> T | None:
    """The result of `work`, or None if SymPy gives up or takes too long."""
    try:
        with limits.memory_capped():
            return limits.within(seconds, work)
    except (
        TimeoutError,
        MemoryError,
        OverflowError,
        NotImplementedError,
        NotElementary,
        RecursionError,
        sp.polys.polyerrors.BasePolynomialError,
    ):
        return None


def to_sympy(node: Node, names: Mapping[str, Expr]) -> Expr:
    if node.op == "cases":
        result = to_sympy(node.args[-1], names)
        for test, value in reversed(list(zip(node.args[:-1:2], node.args[1::2], strict=True))):
            result = _choose(test, to_sympy(value, names), result, names)
        return result
    args = [to_sympy(arg, names) for arg in (node.args[:1] if node.op == "defined" else node.args)]
    match node.op:
        case "number":
            return sp.Rational(node.text)
        case "name":
            return names[node.text]
        case "constant":
            return sp.pi if node.text == "pi" else sp.E
        case "add":
            return sp.Add(*args)
        case "neg":
            return -args[0]
        case "mul":
            return sp.Mul(*args)
        case "div":
            return args[0] / args[1]
        case "pow":
            # SymPy would treat x^0.123456 as a polynomial of degree 1929 in a root of x, but leaves a float alone.
            awkward = args[1].is_Rational and args[1].q > 12
            return args[0] ** (args[1].evalf(130) if awkward else args[1])
        case "call":
            return _call(node.text, *args)
    return args[0]


def _choose(test: Node, yes: Expr, no: Expr, names: Mapping[str, Expr]) -> Expr:
    if test.op == "compare":
        left, right = (to_sympy(side, names) for side in test.args)
        return Switch(left - right if ">" in test.text else right - left, yes, yes if "=" in test.text else no, no)
    result = yes if test.op == "and" else no
    for part in reversed(test.args):
        result = _choose(part, result, no, names) if test.op == "and" else _choose(part, yes, result, names)
    return result


def _call(function: str, first: Expr, *rest: Expr) -> Expr:
    if function in ("min", "max"):
        other = _call(function, *rest) if len(rest) > 1 else rest[0]
        return Switch(first - other if function == "max" else other - first, first, first, other)
    special: dict[str, Callable[[], Expr]] = {
        "abs": lambda: Switch(first, first, first, -first),
        "sign": lambda: Switch(first, 1, 0, -1),
        "floor": lambda: Floor(first),
        "mod": lambda: first - rest[0] * Floor(first / rest[0]),
        "log10": lambda: sp.log(first) / sp.log(10),
    }
    return special[function]() if function in special else getattr(sp, function)(first)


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


class Algebra:
    """A model in SymPy: with exact values, or with `symbolic` parameters of known sign."""

    def __init__(self, model: Model, symbolic: bool, free: str = "") -> None:
        self.model = model
        self.time = sp.Symbol(model.time, real=True)
        self.variables = [sp.Symbol(variable, real=True) for variable in model.variables]
        self.names: dict[str, Expr] = {symbol.name: symbol for symbol in (*self.variables, self.time)}
        for key, node in model.parameters:
            value = model.values[key]
            if key == free:
                self.names[key] = sp.Symbol(key, real=True)
            elif symbolic and value:
                self.names[key] = sp.Symbol(key, positive=value > 0, negative=value < 0)
            else:
                self.names[key] = to_sympy(node, {})
        self.constants = [self.names[key] for key, _ in model.parameters if self.names[key].is_Symbol]
        self.rates = [self.convert(rate) for rate in model.rates]
        if not symbolic and sp.Tuple(*self.rates).has(sp.zoo, sp.nan):
            raise InputError("With these numbers an equation divides by zero.", "Change the value in the divisor.")
        written = (*model.rates, *(() if symbolic else dict(model.parameters).values()))
        decimals = any("." in node.text for tree in written for node in tree.walk() if node.op == "number")
        self.tidy = Tidy(self.constants, [*self.variables, self.time], decimals)

    def convert(self, node: Node) -> Expr:
        return to_sympy(node, self.names)

    def tex(self, expr: Expr, *, inline: bool = False) -> str:
        return self.model.tex(self.tidy(expr), inline=inline)

    @cached_property
    def jacobian(self) -> list[list[Expr]]:
        return [[rate.diff(variable) for variable in self.variables] for rate in self.rates]

    @cached_property
    def divisors(self) -> list[Expr]:
        """What the author divides by outside any condition. SymPy may have cancelled some of it."""

        def divisors(node: Node) -> list[Node]:
            inner = [] if node.op == "cases" else [found for arg in node.args for found in divisors(arg)]
            return [*inner, node.args[1]] if node.op == "div" else inner

        found = (self.convert(node) for rate in self.model.rates for node in divisors(rate.expanded()))
        return [divisor for divisor in found if divisor.free_symbols]

    def without_zero_terms(self, node: Node) -> Node:
        """The author's expression, less the terms that a parameter of zero removes."""
        if node.op in ("cases", "defined") or not node.args:
            return node
        args = [self.without_zero_terms(arg) for arg in node.args]
        if node.op == "add":
            args = [arg for arg in args if self.convert(arg) != 0] or [number(0)]
        if node.op == "mul":
            args = [arg for arg in args if arg != number(1)] or [number(1)]
        return args[0] if node.op in ("add", "mul") and len(args) == 1 else Node(node.op, tuple(args), node.text)


@lru_cache(maxsize=64)
def exact(model: Model) -> Algebra:
    return Algebra(model, symbolic=False)


def factorised(expr: Expr) -> Expr:
    """Factored with its exponentials held whole, since SymPy sees exp(1000 t) as a polynomial of degree 1000."""
    held = {part: sp.Dummy(positive=True) for part in sorted(expr.atoms(sp.exp), key=sp.default_sort_key)}
    return sp.factor(expr.xreplace(held)).xreplace({dummy: part for part, dummy in held.items()})


def is_zero(expr: Expr) -> bool:
    """True only where SymPy proves it."""
    return bool(expr == 0 or sp.expand(sp.numer(sp.together(expr))) == 0)
