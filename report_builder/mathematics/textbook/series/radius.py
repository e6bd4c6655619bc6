"""The least radius of convergence: the distance to the nearest singular point of the equation, real or complex."""

from collections.abc import Iterator
from decimal import ROUND_DOWN, Context

import sympy as sp

from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.linear_form import LinearForm
from report_builder.mathematics.textbook.polynomial.factors import square_root
from report_builder.mathematics.textbook.polynomial.roots import roots_of
from report_builder.mathematics.textbook.series.findings import Radius, Singularities
from report_builder.mathematics.textbook.series.pen import Pen
from report_builder.model.expressions.tree import Node

_ENTIRE = (sp.exp, sp.sin, sp.cos, sp.sinh, sp.cosh)
_ROUNDED = Context(prec=4, rounding=ROUND_DOWN)


def radius_of(standard: LinearForm, pen: Pen) -> Radius | None:
    """`standard` has a leading coefficient of 1. None unless the singular points are the zeros of a polynomial."""
    t = standard.time
    guards = [guard for part in (*standard.coefficients, standard.forcing) for guard in _guards(part)]
    if not all(guard.is_polynomial(t) for guard in guards):
        return None
    polynomial = sp.Poly(sp.Mul(*set(guards)), t).sqf_part()
    if sp.expand(polynomial.as_expr().subs(t, pen.point)) == 0:
        # The point is ordinary, so this zero cancels, as that of sin(x)/x does.
        polynomial = sp.Poly(sp.cancel(polynomial.as_expr() / (t - pen.point)), t)
    if polynomial.degree() < 1:
        return Radius(singularities=None)
    return Radius(singularities=_singularities(polynomial.monic().clear_denoms()[1], pen))


def _guards(expr: Expr) -> Iterator[Expr]:
    """What vanishes at each singular point. A function with poles of its own, such as tan, stands for itself."""
    for part in sp.preorder_traversal(expr):
        if part.is_number or isinstance(part, _ENTIRE):
            continue
        if part.is_Pow and not (part.exp.is_Integer and part.exp > 0):
            yield part.base
        elif isinstance(part, sp.log):
            yield part.args[0]
        elif isinstance(part, sp.atan):
            yield 1 + part.args[0] ** 2
        elif isinstance(part, sp.asin | sp.acos):
            yield 1 - part.args[0] ** 2
        elif isinstance(part, sp.Function):
            yield part


def _singularities(polynomial: Expr, pen: Pen) -> Singularities:
    page = pen.page
    written = page.write(polynomial.as_expr())
    found = bounded(lambda: roots_of(polynomial.as_expr(), page.t, page))
    if found is None:
        nearest = min(abs(complex(root - pen.point)) for root in polynomial.nroots(maxsteps=500))
        distance = Node("number", text=f"{_ROUNDED.create_decimal(f'{nearest:.12g}'):f}")
        return Singularities(polynomial=written, roots=None, distance=distance)
    distances = [_distance(root.real - pen.point, root.imaginary) for root in found.roots]
    return Singularities(polynomial=written, roots=found.working, distance=page.write(min(distances, key=float)))


def _distance(across: Expr, up: Expr) -> Expr:
    return square_root(across**2 + up**2) if up else abs(across)
