"""The forced amplitude as a function of the frequency, and its peak."""

from itertools import pairwise

import sympy as sp

from report_builder.mathematics import precise
from report_builder.mathematics.oscillator.equation import Equation, Forcing, solved_for
from report_builder.mathematics.oscillator.findings import CurveShape, Formula, Peak, Problem, Response
from report_builder.mathematics.oscillator.forced import amplitude_tree, gap_and_drag, squares
from report_builder.mathematics.oscillator.pen import Pen, root_of
from report_builder.mathematics.precise import Real, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node, number

# Two roots, or a root and a formula for it, that agree to this share of their size are the same.
_SAME_ROOT = 1e-40
# A peak that has no formula is held as a decimal of this many figures.
_FIGURES_HELD = 30
_ROOT_STEPS = 2000
_ROOT_EXTRA_BITS = 800
_HIGHEST_DEGREE = 16


class _Curve:
    """`w` is the frequency. It may be one of the model's own parameters, which then keeps its letter in numbers too."""

    def __init__(self, equation: Equation, forcing: Forcing, problem: Problem, pen: Pen) -> None:
        self.pen = pen
        self.w = sp.Symbol(pen.letters.frequency, positive=True)
        self.size, self.setting = forcing.size, self.w
        if parameter := problem.reading.frequency_parameter:
            symbol = pen.system.names[parameter]
            self.setting = solved_for(symbol, forcing.frequency, self.w)
            self.size = forcing.size.xreplace({symbol: self.setting})
        self.gap, self.drag = gap_and_drag(equation, self.w)
        self.square = self.size**2 / (self.gap**2 + self.drag**2)

    def in_numbers(self, expr: Expr) -> Expr:
        return self.pen.in_numbers(expr, spared=self.w)

    def value(self, expr: Expr, frequency: Real) -> Real:
        return precise.value(self.in_numbers(expr), {self.w: frequency})

    def slope_numerator(self) -> Expr:
        above, below = self.size**2, self.gap**2 + self.drag**2
        return sp.together(above.diff(self.w) * below - above * below.diff(self.w))


def response_curve(equation: Equation, forcing: Forcing, problem: Problem, pen: Pen) -> Response:
    curve = _Curve(equation, forcing, problem, pen)
    size = curve.size if _keeps_its_sign(curve) else sp.Abs(curve.size, evaluate=False)
    is_damped = problem.reading.is_damped
    shape, peak = _damped_shape(curve) if is_damped else _undamped_shape(curve, equation)
    in_numbers = amplitude_tree(size, curve.gap, curve.drag, lambda expr: pen.rising(curve.in_numbers(expr)))
    return Response(
        in_symbols=amplitude_tree(size, curve.gap, curve.drag, pen.symbols),
        amplitude=Formula(exact=in_numbers),
        slope=_slope(curve) if is_damped and shape != "undetermined" else None,
        setting=pen.symbols(curve.setting),
        force_varies=curve.size.has(curve.w),
        shape=shape,
        peak=peak,
    )


def _keeps_its_sign(curve: _Curve) -> bool:
    return not curve.size.has(curve.w) or bool(curve.in_numbers(curve.size).is_nonnegative)


def _slope(curve: _Curve) -> Formula:
    above = sp.factor(curve.in_numbers(curve.slope_numerator()))
    radicand = squares(curve.in_numbers(curve.gap), curve.in_numbers(curve.drag), curve.pen.rising)
    below = Node("pow", (radicand, number(2)))
    top = curve.pen.formula(_with_small_coefficients(above, curve.w)).exact
    if top.op == "neg":
        return Formula(exact=Node("neg", (Node("div", (top.args[0], below)),)))
    return Formula(exact=Node("div", (top, below)))


def _with_small_coefficients(factored: Expr, w: Expr) -> Expr:
    """Clearing decimals gives (200 w^2 - 3199)/50. Each factor is then better with a leading coefficient of 1."""
    coefficient, rest = factored.as_coeff_Mul()
    if coefficient.is_Integer:
        return factored
    factors = []
    for factor in sp.Mul.make_args(rest):
        lead = sp.Poly(factor, w).LC() if factor.is_Add and factor.is_polynomial(w) else 1
        coefficient *= lead
        factors.append(sp.expand(factor / lead))
    return sp.Mul(coefficient, *factors)


def _undamped_shape(curve: _Curve, equation: Equation) -> tuple[CurveShape, Peak | None]:
    natural = root_of(equation.stiffness / equation.mass)
    if not curve.pen.sign(curve.size.xreplace({curve.w: natural})):
        return "undetermined", None
    return "unbounded", _peak(curve, natural, None)


def _damped_shape(curve: _Curve) -> tuple[CurveShape, Peak | None]:
    numerator = sp.numer(curve.slope_numerator())
    places = _positive_roots(curve.in_numbers(numerator), curve.w) if (curve.size**2).is_polynomial(curve.w) else None
    if places is None:
        return "undetermined", None
    # One frequency in each of the intervals that the roots divide the axis into.
    between = [places[0] / 2, *((low + high) / 2 for low, high in pairwise(places)), 2 * places[-1]] if places else [1]
    rises = [curve.value(numerator, mp.mpf(frequency)) > 0 for frequency in between]
    tops = [place for place, (before, after) in zip(places, pairwise(rises), strict=True) if before and not after]
    if not tops:
        return _shape_without_peak(rises), None
    highest = max(tops, key=lambda place: curve.value(curve.square, place))
    frequency = _formula_for(highest, numerator, curve)
    return "peak", _peak(curve, frequency, root_of(curve.square.xreplace({curve.w: frequency})))


def _shape_without_peak(rises: list[bool]) -> CurveShape:
    if all(rises):
        return "rises"
    return "dips" if any(rises) else "falls"


def _positive_roots(polynomial: Expr, w: Expr) -> list[Real] | None:
    """In increasing order, or None if they could not be found."""
    coefficients = [precise.value(each, {}) for each in sp.Poly(sp.sqf_part(sp.expand(polynomial), w), w).all_coeffs()]
    present = [index for index, coefficient in enumerate(coefficients) if coefficient]
    if not present or len(coefficients) > _HIGHEST_DEGREE + 1:
        return None
    try:
        roots = mp.polyroots(coefficients[present[0] : present[-1] + 1], _ROOT_STEPS, False, _ROOT_EXTRA_BITS)
    except mp.NoConvergence:
        return None
    return sorted(root.real for root in roots if root.real > 0 and abs(root.imag) < _SAME_ROOT * root.real)


def _formula_for(place: Real, numerator: Expr, curve: _Curve) -> Expr:
    """From a factor that is linear or quadratic in the square of the frequency; failing that, a long decimal."""
    square = sp.Dummy(positive=True)
    for factor in sp.Mul.make_args(sp.factor(numerator)):
        in_square = factor.as_base_exp()[0].subs(curve.w, sp.sqrt(square))
        if not in_square.is_polynomial(square) or sp.degree(in_square, square) > 2:
            continue
        for root in sp.roots(sp.Poly(in_square, square)):
            value = precise.maybe(curve.in_numbers(root), {})
            if value is not None and abs(value - place**2) < _SAME_ROOT * place**2:
                return root_of(root)
    return sp.Rational(mp.nstr(place, _FIGURES_HELD))


def _peak(curve: _Curve, frequency: Expr, amplitude: Expr | None) -> Peak:
    pen = curve.pen
    found = [frequency, curve.setting.xreplace({curve.w: frequency}), amplitude]
    if frequency.is_Rational and len(str(frequency.q)) > _FIGURES_HELD / 2:
        # Formulas that hold this decimal would be true at the present values alone.
        found = [None if expr is None else pen.number(expr) for expr in found]
    frequency, setting, amplitude = found
    return Peak(
        frequency=pen.quantity(frequency),
        setting=pen.quantity(setting),
        amplitude=None if amplitude is None else pen.quantity(amplitude),
    )
