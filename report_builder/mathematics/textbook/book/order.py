"""The order in which a textbook writes terms and factors."""

import re
from collections.abc import Sequence

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Switch
from report_builder.model.expressions.names import PRIME

# Letters that a method brings in as coefficients: A, C1, a_0.
_COEFFICIENT = re.compile(r"[A-Z]|[A-Za-z]_?\d+")
_FUNCTION_ORDER = (sp.exp, sp.cos, sp.sin, sp.cosh, sp.sinh, sp.sec, sp.csc, sp.tan, sp.cot, sp.log)
# The methods write complex numbers with a symbol of this name.
_IMAGINARY_UNIT = "i"

_SortKey = tuple[object, ...]


def step_argument(factor: Expr) -> Expr | None:
    """The t - 1 of a unit step at 1; None for anything but a step."""
    is_step = isinstance(factor, sp.Heaviside) or (isinstance(factor, Switch) and factor.args[1:] == (1, 1, 0))
    return factor.args[0] if is_step else None


def is_absolute_value(expr: Expr) -> bool:
    """Whether it is the Switch that an author's |u| becomes."""
    return isinstance(expr, Switch) and expr.args[1:] == (expr.args[0], expr.args[0], -expr.args[0])


def is_switched(factor: Expr) -> bool:
    return step_argument(factor) is not None or isinstance(factor, sp.DiracDelta)


def is_negative(term: Expr) -> bool:
    """Whether it is written with a leading minus."""
    return sum(bool(factor.is_Number and factor < 0) for factor in factors_in(term)) % 2 == 1


def factors_in(term: Expr) -> list[Expr]:
    """However the product is nested, as one that is held unevaluated may be."""
    if not term.is_Mul:
        return [term]
    return [factor for arg in term.args for factor in factors_in(arg)]


def derivative_order(expr: Expr) -> int:
    return max((symbol.name.count(PRIME) for symbol in expr.free_symbols), default=0)


class BookOrder:
    """A letter that it is not told of is a coefficient if it looks like one, and otherwise a variable."""

    def __init__(self, time: Expr, unknowns: Sequence[Expr], constants: Sequence[Expr]) -> None:
        self.time = time
        self._unknowns = list(dict.fromkeys(symbol.name.rstrip(PRIME) for symbol in unknowns))
        self._constants = set(constants)

    def is_unknown(self, symbol: Expr) -> bool:
        """An unknown, a derivative, or the capital that stands for a transform."""
        if symbol in self._constants or symbol.name == self.time.name:
            return False
        is_transform = symbol.name != "C" and symbol.name.lower() in self._unknowns
        return symbol.name in self._unknowns or symbol.name.endswith(PRIME) or is_transform

    def is_constant(self, symbol: Expr) -> bool:
        if symbol.name == self.time.name or self.is_unknown(symbol):
            return False
        return symbol in self._constants or bool(_COEFFICIENT.fullmatch(symbol.name))

    def constants_in(self, expr: Expr) -> list[Expr]:
        return sorted(filter(self.is_constant, expr.free_symbols), key=_alphabetically)

    def variables_in(self, expr: Expr) -> list[Expr]:
        found = [each for each in expr.free_symbols if not self.is_constant(each) and not self._is_imaginary(each)]
        return sorted(found, key=self._variable_rank)

    def terms(self, total: Expr, rising: bool) -> list[Expr]:
        variables = self.variables_in(total)
        constants = self.constants_in(total)
        is_differential = derivative_order(total) > 0

        def key(term: Expr) -> _SortKey:
            return (
                _switching_time(term),
                self._by_unknown(term) if is_differential or len(self._unknowns) > 1 else (),
                self._by_constant(term, constants),
                any(map(self._is_imaginary, term.free_symbols)),
                _by_shape(term, variables, rising or not self._constants.isdisjoint(term.free_symbols)),
                sp.default_sort_key(term),
            )

        terms = sorted(total.args, key=key)
        is_complex = any(map(self._is_imaginary, total.free_symbols))
        keeps_its_order = rising or is_differential or is_complex or len(constants) > 1
        if keeps_its_order or any(_switching_time(term) for term in terms):
            return terms
        # 1 - x and 1 - x - x^2, but -x^2 + 3x - 2.
        only_last_is_positive = all(map(is_negative, terms[:-1])) and not is_negative(terms[-1])
        return terms[::-1] if only_last_is_positive else terms

    def factors(self, factors: Sequence[Expr], unknowns_last: bool) -> list[Expr]:
        def key(factor: Expr) -> _SortKey:
            base = factor.base if factor.is_Pow else factor
            variables = self.variables_in(factor)
            has_unknown = any(map(self.is_unknown, variables))
            is_bracket = bool(base.is_Add)
            has_function = any(self.variables_in(call) for call in factor.atoms(sp.Function))
            return (
                is_switched(factor),
                derivative_order(factor) > 0 or (unknowns_last and has_unknown),
                bool(variables) or isinstance(factor, sp.exp),
                has_function,
                has_unknown and not has_function,
                is_bracket,
                bool(factor.free_symbols),
                any(map(self._is_imaginary, factor.free_symbols)),
                _function_rank(base) if has_function or not variables else 0,
                self.time in variables,
                list(map(self._variable_rank, variables)),
                _bracket_rank(base, variables),
                sp.default_sort_key(factor),
            )

        return sorted(factors, key=key)

    def _is_imaginary(self, symbol: Expr) -> bool:
        return bool(symbol.name == _IMAGINARY_UNIT != self.time.name and not self.is_unknown(symbol))

    def _variable_rank(self, symbol: Expr) -> _SortKey:
        name = symbol.name.rstrip(PRIME).lower()
        place = self._unknowns.index(name) if name in self._unknowns else -1
        return (symbol.name != self.time.name, place, _alphabetically(symbol))

    def _by_unknown(self, term: Expr) -> _SortKey:
        has_unknown = any(map(self.is_unknown, term.free_symbols))
        return (-derivative_order(term), not has_unknown)

    def _by_constant(self, term: Expr, constants: list[Expr]) -> int:
        """C1 before C2 before the rest. But a lone constant of integration closes the sum."""
        own = self.constants_in(term)
        if not own:
            return len(constants)
        is_lone = len(constants) == 1 and not self.variables_in(term)
        return len(constants) + 1 if is_lone and self._closes(term) else constants.index(own[0])

    def _closes(self, term: Expr) -> bool:
        """Where there are several constants, a sum with just one is an equation for it, as in C1 + 3 = 0."""
        return bool(term.is_Symbol and len(self._constants) <= 1) or term == sp.Symbol("C", real=True)


def _alphabetically(symbol: Expr) -> _SortKey:
    letters = symbol.name.rstrip("0123456789")
    return (letters, int(symbol.name.removeprefix(letters) or 0))


def _size(expr: Expr) -> float:
    """A number to sort by: the value with every letter set to 1."""
    if not expr.is_number:
        expr = expr.xreplace(dict.fromkeys(expr.free_symbols, sp.S.One))
    return float(expr) if expr.is_comparable else 0.0


def _switching_time(term: Expr) -> list[float]:
    arguments = [factor.args[0] for factor in factors_in(term) if is_switched(factor)]
    return [-_size(argument.as_independent(*argument.free_symbols, as_Add=True)[0]) for argument in arguments]


def _function_rank(base: Expr) -> int:
    if not isinstance(base, sp.Function):
        return -1
    return _FUNCTION_ORDER.index(type(base)) if type(base) in _FUNCTION_ORDER else len(_FUNCTION_ORDER)


def _bracket_rank(base: Expr, variables: list[Expr]) -> _SortKey:
    """(x - 1)(x + 2)(x^2 + 1)."""
    if not (base.is_Add and variables):
        return ()
    constant, _ = base.as_coeff_Add()
    return (max(sum(_powers(term, variables)) for term in base.args), abs(float(constant)))


def _powers(term: Expr, variables: list[Expr]) -> list[float]:
    """The degree in each variable."""
    if term.is_Symbol:
        return [float(term == variable) for variable in variables]
    if term.is_Pow and term.exp.is_number:
        return [power * _size(term.exp) for power in _powers(term.base, variables)]
    if term.is_Mul or term.is_Add:
        columns = zip(*(_powers(arg, variables) for arg in term.args), strict=True)
        return [sum(column) if term.is_Mul else max(column) for column in columns]
    return [0.0] * len(variables)


def _rate(argument: Expr, variables: list[Expr]) -> float:
    return _size(argument.as_independent(*variables, as_Add=True)[1])


def _by_shape(term: Expr, variables: list[Expr], rising: bool) -> _SortKey:
    """Falling exponentials; with each, polynomials and then waves by frequency; with each, falling powers."""
    if not (variables and term.has(*variables)):
        return (0.0, [], (), 0.0, [0.0] * len(variables), not term.is_Rational)
    bases = [factor.base if factor.is_Pow else factor for factor in factors_in(term) if factor.has(*variables)]
    calls = [base for base in bases if isinstance(base, sp.Function) and not is_switched(base)]
    growth = sum(_rate(call.args[0], variables) for call in calls if isinstance(call, sp.exp))
    waves = sorted(
        (isinstance(call, sp.log), abs(_rate(call.args[0], variables)), _function_rank(call))
        for call in calls
        if not isinstance(call, sp.exp)
    )
    powers = _powers(term, variables)
    degree = sum(powers) if rising else -sum(powers)
    poles = _poles(bases, variables) if sum(powers) < 0 else ()
    return (-growth, waves, poles, degree, [-power for power in powers], False)


def _poles(bases: list[Expr], variables: list[Expr]) -> _SortKey:
    """Partial fractions follow the polynomial part, in the order of their denominators."""
    brackets = [_bracket_rank(base, variables) for base in bases if base.is_Add]
    return (max(brackets, default=(0.0, 0.0)),)
