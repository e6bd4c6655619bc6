"""The property that each method of solution needs, tested at unremarkable points."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property

import sympy as sp

from report_builder.evidence.textbook.sheet import Sheet
from report_builder.mathematics.precise import maybe, mp
from report_builder.mathematics.symbolic.derivative import derivative
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.model.expressions.names import derivative_name

# The functions that undetermined coefficients can meet, if their arguments are linear.
_ANNIHILATED = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)
# A coefficient with a pole at zero grows between these two times.
_NEAR_ZERO = ("1e-10", "1e-20")
_MOST_GROWTH = 1.5


class _Properties:
    """`rate` is the last one: for a single equation, its highest derivative."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.t = sheet.t
        self.variables = list(map(sheet.symbol, sheet.model.variables))
        self.y = self.variables[0]
        self.rates = list(map(self.smooth, sheet.rates))
        self.rate = self.rates[-1]
        self.is_single = len(sheet.model.orders) == 1
        self.is_first_order = len(self.variables) == 1

    def smooth(self, expr: Expr) -> Expr:
        """An impulse or a late step is zero at every trial, and would hide its factor."""

        def is_step_in_time(part: Expr) -> bool:
            return isinstance(part, Switch | Floor) and part.free_symbols == {self.t}

        return expr.replace(sp.DiracDelta, sp.cosh).replace(is_step_in_time, lambda step: sp.atan(step.args[0]))

    def is_zero(self, expr: Expr) -> bool:
        return self.sheet.same(expr, 0)

    def is_free_of(self, expr: Expr, *symbols: Expr) -> bool:
        return all(self.is_zero(derivative(expr, symbol)) for symbol in symbols if expr.has(symbol))

    @cached_property
    def coefficients(self) -> list[Expr]:
        return [derivative(rate, variable) for rate in self.rates for variable in self.variables]

    @cached_property
    def forcing(self) -> list[Expr]:
        return [rate.xreplace(dict.fromkeys(self.variables, sp.S.Zero)) for rate in self.rates]

    def is_linear(self) -> bool:
        return all(self.is_free_of(coefficient, *self.variables) for coefficient in self.coefficients)

    def has_constant_coefficients(self) -> bool:
        return all(self.is_free_of(coefficient, self.t, *self.variables) for coefficient in self.coefficients)

    def is_direct(self) -> bool:
        return self.is_single and self.is_free_of(self.rate, *self.variables)

    def is_separable(self) -> bool:
        f, t, y = self.rate, self.t, self.y
        return self.is_first_order and self.is_zero(f * f.diff(t, y) - f.diff(t) * f.diff(y))

    def is_first_order_linear(self) -> bool:
        return self.is_first_order and self.is_linear()

    def is_bernoulli(self) -> bool:
        """If f = p y + q y^n, then y f_y - f is a multiple of y^n."""
        if not self.is_first_order or self.is_linear():
            return False
        power = self.y * derivative(self.rate, self.y) - self.rate
        return self.is_free_of(self.y * derivative(power, self.y) / power, self.t, self.y)

    def depends_on_ratio(self) -> bool:
        scale = sp.Dummy(positive=True)
        stretched = self.rate.xreplace({self.t: scale * self.t, self.y: scale * self.y})
        return self.is_first_order and self.sheet.same(stretched, self.rate)

    def depends_on_a_line(self) -> bool:
        if not self.is_first_order or self.is_free_of(self.rate, self.y):
            return False
        return self.is_free_of(self.rate.diff(self.t) / self.rate.diff(self.y), self.t, self.y)

    def forms(self) -> Iterator[tuple[Expr, Expr]]:
        """M and N of M + N y' = 0: first as it is read, and then with its fractions cleared or made."""
        slope = self.sheet.symbol(derivative_name(self.y.name, 1))
        (residual,) = map(self.smooth, self.sheet.residuals)
        m = residual.xreplace({slope: sp.S.Zero})
        n = derivative(residual, slope)
        yield sp.fraction(m) if n == 1 else (m, n)
        yield m, n
        yield -self.rate, sp.S.One
        yield sp.fraction(-self.rate)
        yield sp.fraction(sp.together(-self.rate))
        yield sp.fraction(sp.cancel(-self.rate))

    def gap(self, m: Expr, n: Expr) -> Expr:
        return derivative(m, self.y) - derivative(n, self.t)

    def can_be_made_exact(self) -> bool:
        """By a factor in one variable, which may be 1."""
        return self.is_first_order and any(
            self.is_free_of(self.gap(m, n) / n, self.y) or self.is_free_of(self.gap(m, n) / m, self.t)
            for m, n in self.forms()
        )

    def has_simple_forcing(self) -> bool:
        return self.has_constant_coefficients() and all(self._is_annihilated(sp.expand(part)) for part in self.forcing)

    def _is_annihilated(self, expr: Expr) -> bool:
        if expr == self.t or not expr.has(self.t):
            return True
        if expr.is_Add or expr.is_Mul:
            return all(map(self._is_annihilated, expr.args))
        if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
            return self._is_annihilated(expr.base)
        is_exponential = expr.is_Pow and expr.base.is_number
        return (is_exponential or isinstance(expr, _ANNIHILATED)) and self.is_zero(expr.args[-1].diff(self.t, 2))

    def is_equidimensional(self) -> bool:
        """The coefficient of the derivative that is k below the highest is a multiple of (t - centre)^-k."""
        if not (self.is_single and self.is_linear()):
            return False
        centres = []
        for below, variable in enumerate(reversed(self.variables), 1):
            coefficient = self.rate.diff(variable)
            if self.is_zero(coefficient):
                continue
            if self.is_free_of(coefficient, self.t):
                return False
            centres.append(self.t + below * coefficient / coefficient.diff(self.t))
        return all(self.is_free_of(centre, self.t) and self.sheet.same(centre, centres[0]) for centre in centres)

    def can_be_reduced(self) -> bool:
        return self.is_single and not self.is_first_order and (self.is_linear() or self.is_free_of(self.rate, self.y))

    def is_ordinary_at_zero(self) -> bool:
        return self.is_single and self.is_linear() and all(map(self._is_bounded, [*self.coefficients, *self.forcing]))

    def _is_bounded(self, expr: Expr) -> bool:
        """What has no value at zero, as sin(t)/t has none, must have a limit."""
        if maybe(expr, {self.t: mp.zero}) is not None:
            return True
        near, nearer = (maybe(expr, {self.t: mp.mpf(time)}) for time in _NEAR_ZERO)
        return near is not None and nearer is not None and bool(abs(nearer) <= _MOST_GROWTH * abs(near))


_NEEDS: dict[str, Callable[[_Properties], bool]] = {
    "direct_integration": _Properties.is_direct,
    "separation": _Properties.is_separable,
    "integrating_factor": _Properties.is_first_order_linear,
    "bernoulli": _Properties.is_bernoulli,
    "exact": _Properties.can_be_made_exact,
    "homogeneous": _Properties.depends_on_ratio,
    "linear_substitution": _Properties.depends_on_a_line,
    "characteristic_roots": _Properties.has_constant_coefficients,
    "undetermined_coefficients": _Properties.has_simple_forcing,
    "variation_of_parameters": _Properties.is_linear,
    "cauchy_euler": _Properties.is_equidimensional,
    "reduction_of_order": _Properties.can_be_reduced,
    "laplace": _Properties.has_constant_coefficients,
    "eigenvalues": _Properties.has_constant_coefficients,
    "series": _Properties.is_ordinary_at_zero,
}


def methods_are_right(sheet: Sheet, methods: Sequence[str], offered: Sequence[str]) -> bool:
    """Each of the `methods` has what it needs, and none of those `offered` that plainly applies is left out."""
    properties = _Properties(sheet)
    missing = [name for name in _plainly_applying(properties) if name in offered and name not in methods]
    return not missing and all(_NEEDS[name](properties) for name in methods)


def _plainly_applying(properties: _Properties) -> Iterator[str]:
    """Only for equations that are typed as polynomials, or have steps. Algebra may miss the form of any other."""
    residuals = properties.sheet.residuals
    has_steps_in_time = residuals[0].has(Switch, Floor, sp.DiracDelta) and not properties.rate.has(Switch, Floor)
    if has_steps_in_time and properties.is_first_order_linear():
        yield "integrating_factor"
    if not (properties.is_single and residuals[0].is_polynomial() and properties.rate.is_polynomial()):
        return
    unknowns = residuals[0].free_symbols - {properties.t}
    is_linear = not any(derivative(residuals[0], unknown).has(*unknowns) for unknown in unknowns)
    if properties.is_first_order:
        yield from (name for name in ("separation", "integrating_factor") if _NEEDS[name](properties))
        if not residuals[0].has(properties.t):
            yield "exact"
    elif is_linear and not residuals[0].has(properties.t) and not any(properties.forcing):
        yield "characteristic_roots"
    if is_linear:
        yield "series"


def has_exactness(sheet: Sheet, exact: bool) -> bool:
    properties = _Properties(sheet)
    if not properties.is_first_order or properties.rate.has(Switch, Floor):
        return not exact
    return exact == properties.is_zero(properties.gap(*next(properties.forms())))
