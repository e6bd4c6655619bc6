"""The recurrence of a linear equation with polynomial coefficients."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.series.findings import Forcing, Recurrence, Sum
from report_builder.mathematics.textbook.series.linear import Linear
from report_builder.mathematics.textbook.series.pen import Pen, added, negated, times
from report_builder.model.expressions.tree import ONE, ZERO, Node, name
from report_builder.model.linear_terms import quotient

# A solution that is a polynomial of a higher degree than this is cut short like any other series.
_HIGHEST_DEGREE = 40


class _Piece(NamedTuple):
    """One term of the equation: `size` times the base to this `power`, times the derivative of this `order`."""

    size: Expr
    power: int
    order: int

    @property
    def offset(self) -> int:
        """Of the coefficient that it brings to the n-th power."""
        return self.order - self.power

    def weight(self, index: Expr) -> Expr:
        return self.size * sp.Mul(*(index - step for step in range(self.order)))

    def summed(self, pen: Pen, shift: int) -> Sum:
        """With the index raised by `shift` in the term, and so starting that much earlier."""
        weight = pen.factored(self.weight(pen.index + shift))
        term = times(weight, name(pen.letters.shifted(shift)), pen.general_power(shift - self.offset))
        return Sum(start=self.order - shift, term=term)


def _pieces(linear: Linear) -> list[_Piece]:
    """In the order in which the equation is printed."""
    pieces = []
    for order, coefficient in reversed(list(enumerate(linear.form.coefficients))):
        own = [_Piece(size, power, order) for power, size in enumerate(linear.about_point(coefficient)) if size != 0]
        is_falling = linear.pen.point == 0 and bool(own) and own[-1].size.is_positive
        pieces += own[::-1] if is_falling else own
    return pieces


def _weights(linear: Linear) -> dict[int, Expr]:
    """For each offset, falling, the polynomial in the index that multiplies that coefficient."""
    weights: dict[int, Expr] = {}
    for piece in sorted(_pieces(linear), key=lambda piece: -piece.offset):
        weights[piece.offset] = weights.get(piece.offset, 0) + piece.weight(linear.pen.index + piece.offset)
    return weights


def highest_degree(linear: Linear) -> int:
    """That a polynomial solution can have: its last term must drop out of the recurrence, or match the forcing's."""
    offset, weight = min(_weights(linear).items())
    degrees = [index for index in range(_HIGHEST_DEGREE + 1) if weight.subs(linear.pen.index, index - offset) == 0]
    if linear.is_polynomial(linear.form.forcing):
        degrees.append(len(linear.about_point(linear.form.forcing)) - 1 + offset)
    return max(degrees, default=-1)


def recurrence_of(linear: Linear) -> Recurrence:
    pen, pieces, weights = linear.pen, _pieces(linear), _weights(linear)
    is_polynomial = linear.is_polynomial(linear.form.forcing)
    past_the_forcing = len(linear.about_point(linear.form.forcing)) if is_polynomial else 0
    first = max(-min(weights), past_the_forcing)
    right = ZERO if is_polynomial else name(pen.letters.of_forcing)
    return Recurrence(
        assumed=[_Piece(sp.S.One, 0, order).summed(pen, 0) for order in range(linear.order + 1)],
        substituted=[piece.summed(pen, 0) for piece in pieces],
        shifted=[piece.summed(pen, piece.offset) for piece in pieces],
        forcing=None if is_polynomial else _forcing(linear),
        special=list(map(linear.balance, range(first))),
        first=first,
        general=Equality(left=added(_terms(pen, weights)), right=right),
        solved=Equality(left=name(pen.letters.shifted(linear.order)), right=_latest(pen, weights, right)),
    )


def _terms(pen: Pen, weights: dict[int, Expr]) -> list[Node]:
    return [times(pen.factored(weight), name(pen.letters.shifted(offset))) for offset, weight in weights.items()]


def _latest(pen: Pen, weights: dict[int, Expr], right: Node) -> Node:
    """The coefficient with the highest offset, from the others. No factor that is cancelled can be zero."""
    own, *others = _without_common_factor(pen, list(weights.values()), is_forced=not right.is_zero)
    sign = sp.sign(sp.Poly(own, pen.index).LC())
    terms = _terms(pen, {offset: -sign * weight for offset, weight in zip(list(weights)[1:], others, strict=True)})
    if not right.is_zero:
        terms.insert(0, right if sign > 0 else negated(right))
    if not terms:
        return ZERO
    is_negative = all(term.op == "neg" for term in terms)
    size = _over(added(list(map(negated, terms)) if is_negative else terms), pen.factored(sign * own))
    return negated(size) if is_negative else size


def _without_common_factor(pen: Pen, weights: list[Expr], is_forced: bool) -> list[Expr]:
    """And without fractions. The forcing has a weight of 1, which shares nothing."""
    polynomials = [sp.Poly(weight, pen.index) for weight in weights]
    if is_forced or not all(each.domain.is_QQ or each.domain.is_ZZ for each in polynomials):
        return weights
    common = sp.gcd_list([each.monic().as_expr() for each in polynomials])
    quotients = [sp.cancel(weight / common) for weight in weights]
    content = sp.gcd_list([value for each in quotients for value in sp.Poly(each, pen.index).coeffs()])
    is_decimal = pen.page.system.tidy.decimals
    return [sp.expand(each / (sp.Poly(quotients[0], pen.index).LC() if is_decimal else content)) for each in quotients]


def _over(top: Node, bottom: Node) -> Node:
    """A lone coefficient with a factor in the index stands after the fraction."""
    if bottom == ONE:
        return top
    if top.op == "mul" and len(top.names()) > 1:
        *factors, coefficient = top.args
        return times(Node("div", (times(*factors), bottom)), coefficient)
    return Node("div", (top, bottom))


def _forcing(linear: Linear) -> Forcing:
    forcing = linear.form.forcing
    return Forcing(expansion=linear.expansion(forcing), coefficient=_general_coefficient(linear.pen, forcing))


def _general_coefficient(pen: Pen, forcing: Expr) -> Node | None:
    """Of a multiple of one exponential, sine or cosine of a linear argument."""
    t, n = pen.page.t, pen.index
    size, function = forcing.as_independent(t, as_Add=False)
    if not isinstance(function, sp.exp | sp.sin | sp.cos) or (rate := function.args[0].diff(t)).has(t):
        return None
    turn = 0 if isinstance(function, sp.exp) else n * sp.pi / 2
    value = size * function.func(function.args[0].subs(t, pen.point) + turn)
    growth = ONE if rate == 1 else Node("pow", (pen.page.write(rate), name(n.name)))
    top = times(pen.page.write(value), growth)
    return quotient(top, name(pen.letters.factorial))
