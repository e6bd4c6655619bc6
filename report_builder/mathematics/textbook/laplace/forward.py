"""The equations, transformed."""

from collections import Counter, defaultdict

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality, Formulas
from report_builder.mathematics.textbook.laplace.findings import ForcingTerm, TransformedEquation, terms_by_side
from report_builder.mathematics.textbook.laplace.notation import Notation, bracketed_sum, sum_of_nodes
from report_builder.mathematics.textbook.laplace.quotients import Quotient, S
from report_builder.mathematics.textbook.laplace.shapes import Shapes, sum_of
from report_builder.mathematics.textbook.laplace.switching import step
from report_builder.mathematics.textbook.laplace.system import ForcedEquation, Impulse, Onset
from report_builder.mathematics.textbook.laplace.table import transform_of
from report_builder.model.equations import Equation
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import Node, factors_of, name, product

# The value at the start of y, y', and so on.
Initial = dict[str, Expr]
# What multiplies e^(-as), for each delay a.
ByDelay = dict[Expr, list[Quotient]]


def polynomial_of(equation: ForcedEquation, unknown: str) -> Expr:
    """What multiplies the unknown's transform."""
    return sp.Add(*(size * S**order for (other, order), size in equation.coefficients.items() if other == unknown))


def initial_terms(equation: ForcedEquation, initial: Initial) -> Expr:
    """As they stand on the right."""
    pairs = equation.coefficients.items()
    return sp.expand(sp.Add(*(size * term for key, size in pairs for term in _left_behind(*key, initial))))


def forcing_by_delay(equation: ForcedEquation) -> ByDelay:
    found: ByDelay = defaultdict(list)
    for onset in equation.onsets:
        found[onset.delay] += [transform_of(shape, size) for shape, size in onset.shapes.items()]
    for impulse in equation.impulses:
        found[impulse.delay].append(Quotient(impulse.size, Counter()))
    return found


def transformed_derivatives(write: Notation, equations: list[ForcedEquation], initial: Initial) -> Formulas:
    used = {key for equation in equations for key in equation.coefficients}
    return {
        derivative_name(unknown, order): _derivative(write, unknown, order, initial)
        for unknown, highest in write.page.model.orders.items()
        for order in range(1, highest + 1)
        if (unknown, order) in used
    }


def transformed(write: Notation, equation: ForcedEquation, typed: Equation, initial: Initial) -> TransformedEquation:
    timed = [(onset.delay, _of_onset(write, onset, typed)) for onset in equation.onsets]
    timed += [(impulse.delay, _of_impulse(write, impulse)) for impulse in equation.impulses]
    forcing = [term for _, term in sorted(timed, key=lambda pair: float(pair[0]))]
    right = [term.transform for term in forcing]
    # An impulse at the start adds to the terms in the initial values.
    at_once = sp.Add(initial_terms(equation, initial), *(each.size for each in equation.impulses if each.delay == 0))
    others = [term.transform for term in forcing if term.kind != "impulse" or not term.delay.is_zero]
    pairs = equation.coefficients.items()
    standard = Equality(
        left=bracketed_sum([write.times(size, name(derivative_name(*key))) for key, size in pairs]),
        right=sum_of_nodes(term.term for term in forcing),
    )
    return TransformedEquation(
        standard=standard,
        is_as_typed=terms_by_side(standard) == terms_by_side(typed),
        forcing=forcing,
        transformed=Equality(
            left=bracketed_sum([write.times(size, _derivative(write, *key, initial)) for key, size in pairs]),
            right=sum_of_nodes(right),
        ),
        collected=Equality(
            left=_collected(write, equation),
            right=sum_of_nodes([write.polynomial(at_once), *others]),
        ),
    )


def _left_behind(unknown: str, order: int, initial: Initial) -> list[Expr]:
    """The s y(0) and y'(0) of y''."""
    return [initial[derivative_name(unknown, below)] * S ** (order - 1 - below) for below in range(order)]


def _derivative(write: Notation, unknown: str, order: int, initial: Initial) -> Node:
    leading = write.times(S**order, name(write.transforms[unknown]))
    return sum_of_nodes([leading, *(write(-term) for term in _left_behind(unknown, order, initial))])


def _collected(write: Notation, equation: ForcedEquation) -> Node:
    terms = []
    for unknown, letter in write.transforms.items():
        polynomial = polynomial_of(equation, unknown)
        if polynomial != 0:
            terms.append(write.times(polynomial, name(letter)))
    return bracketed_sum(terms)


def _is_typed_shifted(write: Notation, typed: Equation, delay: Expr) -> bool:
    """Whether the author gave what begins then as h(t - a) u(t - a)."""
    page = write.page
    elapsed = page.t - write.start - delay
    products = [node for side in (typed.left, typed.right) for node in side.walk() if node.op == "mul"]
    steps = [(node, factor) for node in products for factor in factors_of(node) if factor.is_step]
    arguments = [(node, factor.args[0].args[0]) for node, factor in steps]
    own = [(node, argument) for node, argument in arguments if sp.expand(page.system.convert(argument) - elapsed) == 0]
    return bool(own) and not any(_occurs_outside(page.t.name, argument, node) for node, argument in own)


def _occurs_outside(time: str, argument: Node, node: Node) -> bool:
    if node == argument:
        return False
    return node == name(time) or any(_occurs_outside(time, argument, each) for each in node.args)


def _of_onset(write: Notation, onset: Onset, typed: Equation) -> ForcingTerm:
    page = write.page
    undelayed = sum_of(onset.shapes, page.t)
    if onset.delay == 0:
        term, rewritten = page.write(onset.formula), page.write(undelayed)
    else:
        rewritten = write.delayed(page.write(undelayed * step(page.t)), onset.delay)
        is_ready = _is_typed_shifted(write, typed, onset.delay)
        term = rewritten if is_ready else page.write.answer(onset.formula * step(page.t - onset.delay))
    return ForcingTerm(
        kind="plain" if onset.delay == 0 else "step",
        term=write.lettered(term),
        rewritten=write.lettered(rewritten),
        undelayed=write(undelayed),
        delay=write(onset.delay),
        factor=write.delay(onset.delay),
        transform=_with_delay(write, _from_table(write, onset.shapes), onset.delay),
    )


def _from_table(write: Notation, shapes: Shapes) -> Node:
    terms = []
    for shape in sorted(shapes, key=lambda each: (-float(each.rate), float(each.frequency), -each.power, each.is_sine)):
        quotient = transform_of(shape, shapes[shape])
        ((pole, power),) = quotient.poles.items()
        terms.append(write.fraction(quotient.top, (pole.factor if pole.is_real else pole.square) ** power))
    return sum_of_nodes(terms)


def _with_delay(write: Notation, transform: Node, delay: Expr) -> Node:
    """The exponential goes above the line of a lone fraction."""
    if delay == 0:
        return transform
    if transform.op == "neg":
        return Node("neg", (_with_delay(write, transform.args[0], delay),))
    if transform.op != "div":
        return product([write.delay(delay), transform])
    top, bottom = transform.args
    return Node("div", (write.times(sp.S.One, *factors_of(top), write.delay(delay)), bottom))


def _of_impulse(write: Notation, impulse: Impulse) -> ForcingTerm:
    delta = write.lettered(Node("call", (write.since(impulse.delay),), "dirac"))
    return ForcingTerm(
        kind="impulse",
        term=write(impulse.term),
        rewritten=write.times(impulse.size, delta),
        undelayed=write(impulse.size),
        delay=write(impulse.delay),
        factor=write.delay(impulse.delay),
        transform=write.times(impulse.size, write.delay(impulse.delay)),
    )
