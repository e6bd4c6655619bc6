"""One first-order equation laid out for a method to work on, in the parameters' symbols or with their values."""

from collections.abc import Callable, Collection
from functools import cached_property

import sympy as sp

from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.integrals.findings import Integral, Quoted
from report_builder.mathematics.textbook.integrals.gaussian import with_error_functions
from report_builder.mathematics.textbook.integrals.integrate import Integrated, integrate
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node


class Desk:
    """y' = rate, to be solved about t = near.

    `constant` ends up in the general solution. Where that takes a rewriting, the integration first gives `passing`.
    """

    def __init__(
        self, system: Algebra, near: Expr, write: Callable[[Expr], Node], constant: Expr, passing: Expr
    ) -> None:
        self.system = system
        self.model = system.model
        self.t = system.time
        (self.y,) = system.variables
        (self.rate,) = system.rates
        self.slope = sp.Symbol(derivative_name(self.y.name, 1), real=True)
        self.near = near
        self.write = write
        self.constant = constant
        self.passing = passing
        typed = dict(self.model.parameters)
        self.values = {symbol: to_sympy(typed[symbol.name], {}) for symbol in system.constants}

    def new_unknown(self, *letters: str) -> Expr:
        return sp.Symbol(self.model.unused(*letters), real=True)

    def equality(self, left: Expr, right: Expr) -> Equality:
        return Equality(left=self.write(left), right=self.write(right))

    def plus(self, expr: Expr, constant: Expr) -> Node:
        """With the constant of integration last."""
        if expr == 0:
            return self.write(constant)
        written = self.write(expr)
        terms = written.args if written.op == "add" else (written,)
        return Node("add", (*terms, self.write(constant)))

    def exponential_unless(self, factor: Expr, exponent: Expr) -> Node | None:
        """e to the `exponent`, unless that is just the `factor`."""
        exact = exponential(exponent, keep_signs=True)
        return None if exact == without_secants(factor) or exact == factor else self.write(exact)

    @cached_property
    def form(self) -> tuple[Expr, Expr]:
        """M and N of M dt + N dy = 0, on the scale on which the equation was typed."""
        slope = self.slope
        names = self.system.names | {slope.name: slope}
        (equation,) = self.model.equations
        residual = to_sympy(equation.left, names) - to_sympy(equation.right, names)
        n = residual.diff(slope)
        return (-self.rate, sp.S.One) if n.has(slope) else (residual.xreplace({slope: sp.S.Zero}), n)

    def integral(self, integrand: Expr, variable: Expr, near: Expr = None, taken: Collection[str] = ()) -> Integrated:
        found = integrate(integrand, variable, self.write, near, taken=[*self.model.symbols, *taken])
        if not (integrand.is_Add and integrand.is_polynomial(variable) and found.working.is_immediate):
            return found
        # The table has (2x + y)^2/4 for the integral of 2x + y, where an equation is plainer with x^2 + xy.
        value = sp.expand_mul(sp.Poly(integrand, variable).integrate().as_expr())
        return Integrated(value, found.working.model_copy(update={"value": self.write(value)}))

    def quoted(self, integrand: Expr, value: Expr) -> Integrated:
        """An integral in t that is given without working."""
        working = Integral(
            integrand=self.write(integrand), variable=self.t.name, value=self.write(value), working=Quoted()
        )
        return Integrated(value, working)

    def by_error_functions(self, integrand: Expr, near: Expr = None) -> Integrated | None:
        value = with_error_functions(integrand, self.t, near)
        return None if value is None else self.quoted(integrand, value)


def exponential(exponent: Expr, keep_signs: bool = False) -> Expr:
    """e to a sum with logarithms in it, as a product of powers. The sign of a whole power is left to a constant."""
    factors, others = [], []
    for term in sp.Add.make_args(sp.expand_mul(exponent)):
        logs = [log for log in sp.Mul.make_args(term) if isinstance(log, sp.log) and log.free_symbols]
        weight = term / logs[0] if len(logs) == 1 else None
        if weight is None or weight.free_symbols & logs[0].free_symbols:
            others.append(term)
        else:
            base = logs[0].args[0]
            factors.append((_unsigned(base) if weight.is_Integer and not keep_signs else base) ** weight)
    return sp.Mul(*factors) * sp.exp(sp.Add(*others))


def without_secants(expr: Expr) -> Expr:
    return expr.replace(sp.sec, lambda angle: 1 / sp.cos(angle)).replace(sp.csc, lambda angle: 1 / sp.sin(angle))


def _unsigned(base: Expr) -> Expr:
    inside = base.args[0] if isinstance(base, sp.Abs) else base
    return -inside if inside.is_Mul and inside.could_extract_minus_sign() else inside


def without_bars(expr: Expr, point: dict[Expr, Expr]) -> Expr:
    """Each |u| as u or -u, whichever it is at `point`. Those that the point does not settle remain."""

    def opened(inside: Expr) -> Expr:
        there = inside.xreplace(point)
        value = maybe(there, {}) if there.is_number else None
        if not value:
            return sp.Abs(inside)
        return inside if value > 0 else -inside

    return expr.replace(sp.Abs, opened)
