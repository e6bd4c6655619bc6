"""The equations as constant coefficients on the left, and steps and impulses on the right."""

from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr, Floor, NotElementary
from report_builder.mathematics.textbook.laplace.shapes import Shapes, line_of, shapes_of
from report_builder.mathematics.textbook.laplace.switching import Stretch, is_before, stretches
from report_builder.mathematics.textbook.page import Page
from report_builder.mathematics.textbook.polynomial.factors import sign_of


class Unsuitable(NotElementary):
    """Its text says why the transform does not apply."""


class Onset(NamedTuple):
    """`formula`, in the time since the start, is added from `delay` on. `shapes` is it in the time since then."""

    delay: Expr
    formula: Expr
    shapes: Shapes


class Impulse(NamedTuple):
    """`term` is as it was typed, but in the time since the start."""

    delay: Expr
    term: Expr
    size: Expr


@dataclass(frozen=True)
class ForcedEquation:
    """`coefficients` are by unknown and order. With `has_past`, the forcing switches at the start or before it."""

    coefficients: dict[tuple[str, int], Expr]
    onsets: list[Onset]
    impulses: list[Impulse]
    has_past: bool


def forced_equations(page: Page, start: Expr) -> list[ForcedEquation]:
    return [_equation(page, residual.xreplace({page.t: page.t + start})) for residual in page.residuals]


def _equation(page: Page, residual: Expr) -> ForcedEquation:
    every = _stretches(page, residual.replace(sp.DiracDelta, lambda *_: sp.S.Zero))
    past = [each for each in every if each.start is None or not is_before(0, each.start)]
    since = [Stretch(sp.S.Zero, past[-1].formula), *every[len(past) :]]
    coefficients = _coefficients(page, since[0].formula)
    if any(_coefficients(page, each.formula) != coefficients for each in since[1:]):
        raise Unsuitable("the coefficients are not constant")
    highest = max(coefficients, key=lambda key: key[1])
    sign = sign_of(coefficients[highest])
    at_rest = dict.fromkeys(_derivatives(page).values(), sp.S.Zero)
    forcing = [Stretch(each.start, -sign * each.formula.xreplace(at_rest)) for each in since]
    impulses = _impulses(page, -sign * residual)
    return ForcedEquation(
        coefficients={key: sign * coefficient for key, coefficient in coefficients.items()},
        onsets=_onsets(page, forcing),
        impulses=[impulse for impulse in impulses if not is_before(impulse.delay, 0)],
        has_past=len(past) > 1 or any(not is_before(0, impulse.delay) for impulse in impulses),
    )


def _stretches(page: Page, residual: Expr) -> list[Stretch]:
    if residual.has(Floor):
        raise Unsuitable("the equation switches infinitely often")
    try:
        return stretches(residual, page.t)
    except NotElementary:
        raise Unsuitable(f"a switch in the equation is not of the form {page.t} < a") from None


def _derivatives(page: Page) -> dict[tuple[str, int], Expr]:
    """From the highest order down."""
    keys = [(unknown, order) for unknown, highest in page.model.orders.items() for order in range(highest + 1)]
    return {key: page.derivative(*key) for key in sorted(keys, key=lambda key: -key[1])}


def _coefficients(page: Page, residual: Expr) -> dict[tuple[str, int], Expr]:
    derivatives = _derivatives(page)
    slopes = {key: sp.expand(residual.diff(symbol)) for key, symbol in derivatives.items()}
    if any(slope.has(*derivatives.values()) for slope in slopes.values()):
        raise Unsuitable("the equation is not linear")
    if any(slope.has(page.t) for slope in slopes.values()):
        raise Unsuitable("the coefficients are not constant")
    coefficients = {key: slope for key, slope in slopes.items() if sign_of(slope)}
    if not coefficients:
        raise Unsuitable("an equation holds no unknown")
    return coefficients


def _onsets(page: Page, forcing: list[Stretch]) -> list[Onset]:
    onsets = []
    previous = sp.S.Zero
    for delay, formula in forcing:
        change = formula - previous
        try:
            shapes = shapes_of(change.xreplace({page.t: page.t + delay}), page.t)
        except NotElementary:
            raise Unsuitable("the forcing is not made of polynomials, exponentials, sines and cosines") from None
        if shapes:
            onsets.append(Onset(delay, change, shapes))
        previous = formula
    return onsets


def _impulses(page: Page, forcing: Expr) -> list[Impulse]:
    impulses = []
    for delta in sorted(forcing.atoms(sp.DiracDelta), key=sp.default_sort_key):
        mark = sp.Dummy(real=True)
        factor = forcing.xreplace({delta: mark}).diff(mark)
        slope, offset = line_of(delta.args[0], page.t)
        delay = sp.expand(-offset / slope)
        size = sp.expand(factor.xreplace({page.t: delay}) / abs(slope))
        if not size.is_number:
            raise Unsuitable("the size of an impulse depends on an unknown")
        impulses.append(Impulse(delay, factor * delta, size))
    return sorted(impulses, key=lambda impulse: float(impulse.delay))
