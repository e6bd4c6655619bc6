"""Each slip of a first-order method, made again from the steps that were tested."""

from itertools import product

import sympy as sp

from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.mathematics.precise import Real, maybe, mp
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.first_order.findings import (
    Bernoulli,
    Exact,
    Factor,
    FirstOrderWorking,
    Fit,
    Separation,
    Slip,
    Substitution,
)
from report_builder.model.expressions.names import derivative_name
from report_builder.model.expressions.tree import number

# A formula is put into its relation this long after the start, or else at the usual times.
_SOON = mp.mpf(10) ** -3
_STATES = (0.37, -0.37, 1.3, -1.3, 2.9, 47.0, 0.013)


def slips_hold(read: Reading, working: FirstOrderWorking) -> bool:
    steps, names = working.steps, [slip.name for slip in working.slips]
    is_general = isinstance(steps, Factor) and steps.exponent is not None and not read.problem.cases
    if is_general and not {"undivided", "lost_constant"} <= set(names):
        return False
    return all(_is_made(read, working, slip) for slip in working.slips)


def _is_made(read: Reading, working: FirstOrderWorking, slip: Slip) -> bool:
    left, right = read.sides(slip.result)
    if read.problem.cases and right.has(read.constant):
        return False
    if slip.family is not None:
        return _is_carried_through(read, working, slip, slip.family)
    match slip.name, working.steps:
        case "product_rule" | "chain_rule", Substitution(separation=separation) as steps:
            is_slope = left == read.symbol(derivative_name(separation.unknown, 1))
            return is_slope and read.same(right, _careless_rate(read, slip.name, steps))
        case "other_branch", _:
            return left == read.y and _is_other_branch(read, working, right)
        case "lost_constant", _:
            return _has_wrong_constant(read, working, slip, _without_constant(working))
        case "start_as_constant", _:
            return _has_wrong_constant(read, working, slip, _start(read)[read.y])
    return False


def _without_constant(working: FirstOrderWorking) -> Expr:
    """The value that the constant has if none is added on integrating."""
    steps = working.steps.separation if isinstance(working.steps, Substitution) else working.steps
    is_factor = isinstance(steps, Separation) and steps.rewritten is not None and steps.rewritten.scale is None
    return sp.S.One if is_factor else sp.S.Zero


def _has_wrong_constant(read: Reading, working: FirstOrderWorking, slip: Slip, constant: Expr) -> bool:
    true = _constant_of(read, working.relation) if read.problem.cases else None
    is_wrong = true is None or maybe(true - constant, {}) != 0
    return is_wrong and _is_member(read, slip.result, working.relation, constant)


def _is_carried_through(read: Reading, working: FirstOrderWorking, slip: Slip, family: Equality) -> bool:
    level = read.level_of(family, read.constant)
    if not _is_mistaken_family(read, working, slip.name, family) or read.is_conserved(level, read.y, read.rate):
        return False
    if not read.problem.cases:
        return _is_member(read, slip.result, family, read.constant)
    constant = _constant_of(read, family)
    left, right = read.sides(slip.result)
    solves = left == read.y and read.is_solved_at(right, right.diff(read.t), _times(read)[0])
    return not solves and _is_member(read, slip.result, family, constant)


def _is_mistaken_family(read: Reading, working: FirstOrderWorking, name: str, family: Equality) -> bool:
    y, constant = read.y, read.constant
    left, right = read.sides(family)
    match name, working.steps:
        case "counted_twice", Exact(along_time=along_time, form=form):
            in_unknown = left - read.value(along_time.value)
            return right == constant and read.same(in_unknown.diff(y), read.value(form.n))
        case "undivided", Factor():
            return left == y and read.same(right, read.right.xreplace({constant: sp.S.Zero}) + constant)
        case "unreturned", Bernoulli():
            return left == y and read.same(right, read.right)
        case "late_constant", Separation(is_direct=False):
            early = Equality(left=family.left, right=family.right.replace({constant.name: number(0)}))
            return (
                left == y
                and right.diff(constant) == 1
                and _is_member(read, early, working.relation, _without_constant(working))
            )
    rate = _mistaken_rate(read, working, name)
    return rate is not None and read.is_conserved(read.level_of(family, constant), y, rate)


def _mistaken_rate(read: Reading, working: FirstOrderWorking, name: str) -> Expr | None:
    """The equation that the mistake solves in place of the given one."""
    t, y, value = read.t, read.y, read.value
    match name, working.steps:
        case "differentiated", Separation(is_direct=True):
            return read.rate.diff(t, 2)
        case "uninverted", Separation(in_unknown=in_unknown, in_time=in_time):
            return value(in_unknown) * value(in_time)
        case "as_logarithm", Separation(in_unknown=in_unknown):
            return read.rate / (1 / value(in_unknown)).diff(y)
        case "wrong_sign", Factor(term=term, forcing=forcing):
            return value(forcing) + value(term)
        case "unmultiplied", Factor(term=term, forcing=forcing, factor=factor):
            return value(forcing) / value(factor) - value(term)
        case "dropped_power", Bernoulli(power=power):
            return read.rate / (1 - value(power))
        case "no_function", Exact(form=form, slope=slope):
            return -value(form.m) / value(slope)
        case "unreturned", Substitution(separation=separation, new_rate=new_rate):
            return value(new_rate).xreplace({read.symbol(separation.unknown): y})
        case "product_rule" | "chain_rule", Substitution(separation=separation) as steps:
            meaning = value(steps.meaning)
            careless = _careless_rate(read, name, steps).xreplace({read.symbol(separation.unknown): meaning})
            return (careless - meaning.diff(t)) / meaning.diff(y)
    return None


def _careless_rate(read: Reading, name: str, steps: Substitution) -> Expr:
    """The derivative of the new unknown, if y' is taken for t v' or for v'."""
    is_ratio = read.value(steps.meaning) == read.y / read.t
    if is_ratio != (name == "product_rule"):
        return sp.nan
    return read.value(steps.rate) / (read.t if is_ratio else 1)


def _start(read: Reading) -> dict[Expr, Expr]:
    (condition,) = read.problem.cases[0]
    (term,) = condition.terms
    return {read.t: read.value(term.at), read.y: read.value(condition.value) / read.value(term.coefficient)}


def _constant_of(read: Reading, family: Equality) -> Expr:
    """The one that meets the first condition."""
    (condition,) = read.problem.cases[0]
    if len(condition.terms) == 1:
        return read.level_of(family, read.constant).xreplace(_start(read))
    gap = read.left_side(condition, {read.y: read.value(family.right)}) - read.value(condition.value)
    return -gap.xreplace({read.constant: sp.S.Zero}) / gap.diff(read.constant)


def _times(read: Reading) -> list[Real]:
    """With a condition, bars have been opened for its neighbourhood."""
    cases = read.problem.cases
    return [read.times(cases[0])[0] + _SOON] if cases else read.some_times()


def _is_member(read: Reading, result: Equality, family: Equality, constant: Expr) -> bool:
    """Whether the result is the family's relation with this constant, or that solved for y."""
    t, y = read.t, read.y
    left, right = read.sides(result)
    whole_left, whole_right = read.sides(family)
    level = read.level_of(family, read.constant)
    states = [mp.mpf(state) for state in _STATES]
    if read.problem.cases and len(read.problem.cases[0][0].terms) == 1:
        states = [maybe(_start(read)[y], {}) + _SOON]
    verdicts = []
    for time, state in product(_times(read), states):
        value = read.at_point(level, time, state) if constant == read.constant else maybe(constant, {})
        point = {t: time, y: state, read.constant: value}
        if value is None:
            continue
        if left == y:
            solved = maybe(right, point)
            gaps = [None if solved is None else maybe(whole_left - whole_right, point | {y: solved})]
        else:
            gaps = [maybe(left - whole_left, point), maybe(right - whole_right, point)]
        if None not in gaps:
            verdicts.append(not any(gaps))
    if not verdicts:
        return read.same(left, whole_left) and read.same(right, whole_right.xreplace({read.constant: constant}))
    # A root that was squared away comes back with either sign.
    return any(verdicts) if left == y != whole_left else all(verdicts)


def _is_other_branch(read: Reading, working: FirstOrderWorking, formula: Expr) -> bool:
    """At the start it keeps the relation, with the same constant, and has another value."""
    fit, (condition,) = working.starts[0], read.problem.cases[0]
    if not isinstance(fit, Fit):
        return False
    (term,) = condition.terms
    time = read.value(term.at)
    state = formula.xreplace({read.t: time})
    gap = (read.left - read.right).xreplace({read.t: time, read.y: state, read.constant: read.value(fit.value)})
    return read.same(gap, 0) and not read.same(read.value(term.coefficient) * state, read.value(condition.value))
