"""The steps of each first-order method, as identities."""

from collections.abc import Iterator

import sympy as sp

from report_builder.evidence.textbook.first_order.reading import Reading, agree
from report_builder.mathematics.precise import maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.first_order.findings import (
    Bernoulli,
    Exact,
    Factor,
    Form,
    Multiplier,
    Separation,
    Steps,
    Substitution,
)

# Unremarkable points, at which the two sides of t = 0 are compared.
_TIME = 1.3
_STATES = (0.37, -0.37, 2.9, -2.9)


def steps_hold(read: Reading, method: str, steps: Steps) -> bool:
    """Whether they are those of `method`, and end in the relation that was read."""
    return read.is_conserved(read.level, read.y, read.rate) and all(_claims(read, method, steps))


def _claims(read: Reading, method: str, steps: Steps) -> Iterator[bool]:
    match steps:
        case Separation():
            is_direct = steps.is_direct and read.problem.method != "separation"
            yield method == ("direct_integration" if is_direct else "separation")
            yield from _separation(read, steps, read.y, read.rate)
            left, right = read.sides(steps.rewritten.relation if steps.rewritten else steps.integrated)
            yield read.same(left, read.left) and read.same(right, read.right)
        case Factor():
            yield method == "integrating_factor" and read.left == read.y
            yield from _factor(read, steps, read.y, read.rate, read.right)
        case Bernoulli():
            yield method == "bernoulli"
            yield from _bernoulli(read, steps)
        case Exact():
            yield method == "exact"
            yield from _exact(read, steps)
        case Substitution():
            yield from _substitution(read, method, steps)


def _new_unknown(read: Reading, name: str) -> Expr:
    if name in read.model.symbols:
        raise ValueError("The new unknown has a name of the model's.")
    return read.symbol(name)


def _separation(read: Reading, steps: Separation, unknown: Expr, rate: Expr) -> Iterator[bool]:
    t = read.t
    in_unknown, in_time = read.value(steps.in_unknown), read.value(steps.in_time)
    yield steps.unknown == unknown.name and not in_unknown.has(t) and not in_time.has(unknown)
    yield read.same(in_unknown * rate, in_time)

    yield bool(steps.integrals)
    *of_unknown, of_time = steps.integrals
    yield read.integrates(of_time, in_time, t)
    yield all(read.integrates(each, in_unknown, unknown) for each in of_unknown)
    if steps.fractions:
        yield read.same(read.value(steps.fractions), in_unknown)
    elif not of_unknown:
        # Only the reciprocal of a linear function is integrated without a word.
        yield read.same((1 / in_unknown).diff(unknown, 2), 0)

    left, right = read.sides(steps.integrated)
    constant = _new_unknown(read, steps.rewritten.old) if steps.rewritten else read.constant
    yield not left.has(t) and read.same(left.diff(unknown), in_unknown)
    yield not right.has(unknown) and read.same(right.diff(t), in_time) and right.diff(constant) == 1
    if steps.rewritten:
        new_left, new_right = read.sides(steps.rewritten.relation)
        yield read.is_conserved(read.level_of(steps.rewritten.relation, read.constant), unknown, rate)
        if steps.rewritten.scale is None:
            yield read.same(new_right, read.constant * new_right.diff(read.constant))
        else:
            scale = read.value(steps.rewritten.scale)
            yield read.same(new_left, scale * left) and read.same(new_right - read.constant, scale * (right - constant))


def _factor(read: Reading, steps: Factor, unknown: Expr, rate: Expr, solved: Expr) -> Iterator[bool]:
    t = read.t
    forcing, factor, source = map(read.value, (steps.forcing, steps.factor, steps.source))
    coefficient = read.value(steps.term).diff(unknown)
    yield read.same(read.value(steps.term), coefficient * unknown)
    yield steps.unknown == unknown.name and not sp.Tuple(coefficient, forcing, factor).has(unknown)
    yield read.same(rate + coefficient * unknown, forcing)
    yield read.integrates(steps.exponent, coefficient, t) if steps.exponent else coefficient == 0
    yield _is_exponential(read, steps, t)
    yield factor != 0 and read.same(factor.diff(t), coefficient * factor) and read.same(source, factor * forcing)
    yield read.integrates(steps.integral, source, t) if steps.integral else source == 0
    left, right = read.sides(steps.integrated)
    integral = read.value(steps.integral.value) if steps.integral else 0
    yield read.same(left, factor * unknown) and read.same(right, integral + read.constant)
    yield read.same(factor * solved, right)


def _is_exponential(read: Reading, steps: Factor | Multiplier, variable: Expr) -> bool:
    """What is printed as e to the integral is just that, with its sign and size."""
    if steps.exponent is None:
        return steps.exponential is None
    exponent, stated = read.value(steps.exponent.value), read.value(steps.exponential or steps.factor)
    pairs = [[maybe(each, {variable: place}) for each in (exponent, stated)] for place in read.some_times()]
    return all(value is not None and agree(mp.exp(power), value) for power, value in pairs if power is not None)


def _bernoulli(read: Reading, steps: Bernoulli) -> Iterator[bool]:
    y = read.y
    term, right, power, meaning = map(read.value, (steps.term, steps.forcing, steps.power, steps.meaning))
    coefficient, forcing = (side.xreplace({y: sp.S.One}) for side in (term, right))
    yield power.is_number and read.same(term, coefficient * y) and read.same(right, forcing * y**power)
    yield read.same(read.rate + term, right) and read.same(meaning, y ** (1 - power))
    yield read.same(read.value(steps.meaning_slope), meaning.diff(y) * read.slope)
    unknown = _new_unknown(read, steps.linear.unknown)
    yield from _factor(read, steps.linear, unknown, (1 - power) * (forcing - coefficient * unknown), read.right)
    yield read.same(read.left, meaning)


def _is_the_equation(read: Reading, form: Form) -> bool:
    m, n = read.value(form.m), read.value(form.n)
    slopes = read.same(read.value(form.m_by_unknown), m.diff(read.y))
    return (
        n != 0 and read.same(m + n * read.rate, 0) and slopes and read.same(read.value(form.n_by_time), n.diff(read.t))
    )


def _exact(read: Reading, steps: Exact) -> Iterator[bool]:
    t, y = read.t, read.y
    m, n = read.value(steps.form.m), read.value(steps.form.n)
    yield _is_the_equation(read, steps.form) and read.same(m.diff(y), n.diff(t))
    if steps.multiplier:
        first, exponent = steps.multiplier.inexact, steps.multiplier.exponent
        factor, variable = read.value(steps.multiplier.factor), read.symbol(exponent.variable)
        yield _is_the_equation(read, first) and not read.same(*map(read.value, (first.m_by_unknown, first.n_by_time)))
        yield factor.free_symbols == {variable} and read.integrates(exponent, factor.diff(variable) / factor, variable)
        yield _is_exponential(read, steps.multiplier, variable)
        yield read.same(n, factor * read.value(first.n))
    else:
        yield _is_on_typed_scale(read, n)

    along_time, slope = read.value(steps.along_time.value), read.value(steps.slope)
    yield read.integrates(steps.along_time, m, t) and read.same(slope, along_time.diff(y))
    if steps.rest:
        yield read.is_free_of(steps.rest.integrand, t) and read.integrates(steps.rest, n - slope, y)
    else:
        yield read.same(n, slope)
    yield read.same(read.left.diff(t), m) and read.same(read.left.diff(y), n) and read.right == read.constant


def _is_on_typed_scale(read: Reading, n: Expr) -> bool:
    """No factor has been slipped in, beyond clearing the fraction in y' = a/b."""
    typed = read.residuals[0].diff(read.slope)
    return bool(typed in (1, -1) or typed.has(read.slope)) or read.same(n, typed)


def _substitution(read: Reading, method: str, steps: Substitution) -> Iterator[bool]:
    t, y = read.t, read.y
    meaning, rate, new_rate = map(read.value, (steps.meaning, steps.rate, steps.new_rate))
    unknown = _new_unknown(read, steps.separation.unknown)
    if method == "homogeneous":
        yield meaning == y / t and _holds_on_its_side(read, rate.xreplace({unknown: meaning}))
    else:
        is_linear = not sp.Tuple(meaning.diff(t), meaning.diff(y)).has(t, y)
        yield method == "linear_substitution" and is_linear and steps.side is None
    yield not rate.has(t, y) and read.same(rate.xreplace({unknown: meaning}), read.rate)
    yield read.same(read.value(steps.meaning_slope), meaning.diff(t) + meaning.diff(y) * read.slope)
    yield not new_rate.has(y)
    yield read.same(new_rate.xreplace({unknown: meaning}), meaning.diff(t) + meaning.diff(y) * read.rate)
    yield from _separation(read, steps.separation, unknown, new_rate)
    last = steps.separation.rewritten.relation if steps.separation.rewritten else steps.separation.integrated
    yield read.same(read.level_of(last, read.constant).xreplace({unknown: meaning}), read.level)


def _holds_on_its_side(read: Reading, rate: Expr) -> bool:
    """A side is named just when the other one needs a different working."""
    other_sides = {"positive": [-1], "negative": [1], None: [-1, 1]}[read.side]
    points = [(side * _TIME, mp.mpf(state)) for side in other_sides for state in _STATES]
    gaps = [read.at_point(rate - read.rate, *point) for point in points]
    return not any(gaps) if read.side is None else any(gaps) or 0 not in gaps
