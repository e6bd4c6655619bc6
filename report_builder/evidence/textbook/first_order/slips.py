"""Each slip of a first-order method, made again from the steps that were tested."""

import sympy as sp

from report_builder.evidence.textbook.first_order.reading import Reading
from report_builder.mathematics.precise import maybe
from report_builder.mathematics.symbolic.functions import Expr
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


def slips_hold(read: Reading, working: FirstOrderWorking) -> bool:
    steps = working.steps
    is_divided = isinstance(steps, Factor) and steps.exponent is not None and not working.starts
    if is_divided and "undivided" not in [slip.name for slip in working.slips]:
        return False
    return all(_is_made(read, working, slip) for slip in working.slips)


def _is_made(read: Reading, working: FirstOrderWorking, slip: Slip) -> bool:
    t, y, constant = read.t, read.y, read.constant
    left, right = read.sides(slip.result)
    match slip.name, working.steps:
        case "product_rule", Substitution(separation=separation, rate=rate):
            return left == read.symbol(derivative_name(separation.unknown, 1)) and read.same(
                t * right, read.value(rate)
            )
        case "counted_twice", Exact(along_time=along_time, form=form):
            in_unknown = left - read.value(along_time.value)
            is_sum = read.same(in_unknown.diff(y), read.value(form.n))
            return (
                is_sum
                and read.same(right, _fitted(read, working, left, constant))
                and not read.is_conserved(left, y, read.rate)
            )
        case "unmultiplied", Factor(factor=factor, forcing=forcing):
            product = read.value(factor) * right
            if working.starts:
                has_its_constant = not right.has(constant) and maybe((y - right).xreplace(_start(read)), {}) == 0
            else:
                has_its_constant = read.same(product.diff(constant), 1)
            return left == y and read.same(product.diff(t), read.value(forcing)) and has_its_constant
        case "other_branch", _:
            return left == y and _is_other_branch(read, working, right)
    expected = _formula(read, working, slip)
    return left == y and expected is not None and read.same(right, _fitted(read, working, y, expected))


def _start(read: Reading) -> dict[Expr, Expr]:
    (condition,) = read.problem.cases[0]
    (term,) = condition.terms
    return {read.t: read.value(term.at), read.y: read.value(condition.value) / read.value(term.coefficient)}


def _fitted(read: Reading, working: FirstOrderWorking, left: Expr, right: Expr) -> Expr:
    """With the constant that makes left = right at the first start, if there is one."""
    if not working.starts or not right.has(read.constant):
        return right
    constant = (left - right.xreplace({read.constant: sp.S.Zero})) / right.diff(read.constant)
    return right.xreplace({read.constant: constant.xreplace(_start(read))})


def _formula(read: Reading, working: FirstOrderWorking, slip: Slip) -> Expr | None:
    constant = read.constant
    match slip.name, working.steps:
        case "undivided", Factor():
            return read.right.xreplace({constant: sp.S.Zero}) + constant
        case "unreturned", Bernoulli():
            return _fitted(read, working, read.left, read.right)
        case "late_constant", Separation(is_direct=False, rewritten=rewritten):
            is_factor = rewritten is not None and rewritten.scale is None
            return read.value(working.branches[0]).xreplace({constant: sp.S.One if is_factor else sp.S.Zero}) + constant
        case "start_as_constant", Separation(is_direct=True):
            (condition,) = read.problem.cases[0]
            return read.right.xreplace(
                {constant: read.value(condition.value) / read.value(condition.terms[0].coefficient)}
            )
    return None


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
