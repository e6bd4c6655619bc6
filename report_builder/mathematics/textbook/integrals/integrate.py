"""Integration as a first course does it."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.derivations.calculus import antiderivative
from report_builder.mathematics.precise import Untestable, vanishes
from report_builder.mathematics.symbolic.functions import Expr, NotElementary, Switch
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.mathematics.textbook.book.identities import with_one_exponential
from report_builder.mathematics.textbook.book.order import is_absolute_value, step_argument
from report_builder.mathematics.textbook.book_form import BookForm
from report_builder.mathematics.textbook.integrals import rewriting
from report_builder.mathematics.textbook.integrals.findings import Integral, Quoted
from report_builder.mathematics.textbook.integrals.found import Found, LogOfSize, Pen, must_be_positive
from report_builder.mathematics.textbook.integrals.parts import by_parts
from report_builder.mathematics.textbook.integrals.substitution import by_substitution
from report_builder.mathematics.textbook.integrals.table import from_table, slope_of_line
from report_builder.model.expressions.tree import Node

# No exercise nests more rules than this, or more substitutions.
_DEEPEST = 6
_MOST_SUBSTITUTIONS = 2
_DEEPEST_QUICK = 3
_LETTERS = ("u", "w", "z", "p", "q", *(f"u_{index}" for index in range(1, 10)))


class Integrated(NamedTuple):
    value: Expr
    working: Integral


def integrate(
    integrand: Expr,
    variable: Expr,
    write: Callable[[Expr], Node],
    near: Expr | None = None,
    *,
    taken: Collection[str] = (),
) -> Integrated:
    """A real, elementary antiderivative; otherwise NotElementary is raised.

    The integral of 1/x is ln|x|. With `near`, it is real about that value of the variable, without bars: near -1 it
    is ln(-x). A substitution avoids the model's letters, and those that the caller has `taken`.
    """
    integrand = sp.S(integrand).replace(is_absolute_value, lambda switch: sp.Abs(switch.args[0]))
    in_use = {*taken, variable.name, *(symbol.name for symbol in integrand.free_symbols)}
    simplest: Callable[[Expr], Expr] = sp.expand_mul
    if isinstance(write, BookForm):
        in_use.update(write.letters)
        simplest = write.simplest
    letters = [letter for letter in _LETTERS if letter not in in_use]
    found = _Search(tuple(letters[:_MOST_SUBSTITUTIONS]))(integrand, variable)
    if found is None or not _differentiates_back(found):
        found = _last_resort(integrand, variable)
    pen = Pen(write, simplest, {} if near is None else {variable: sp.S(near)}, must_be_positive(integrand))
    value = pen.value(found)
    return Integrated(value, pen.integral(found, value))


def quick_antiderivative(integrand: Expr, variable: Expr, near: Expr | None = None) -> Expr | None:
    """By a few rules and without working, for a result that is not worth a long search."""
    if integrand.has(Switch):
        return None
    letter = next(letter for letter in _LETTERS if letter not in {symbol.name for symbol in integrand.free_symbols})
    found = _Search((letter,), deepest=_DEEPEST_QUICK)(integrand, variable)
    if found is None or not _differentiates_back(found):
        return None
    place = {} if near is None else {variable: sp.S(near)}
    return Pen(Tidy(), sp.expand_mul, place, must_be_positive(integrand)).value(found)


@dataclass(frozen=True)
class _Search:
    """Tries the rules in a teacher's order. `pending` are the integrals that wait for this one."""

    letters: tuple[str, ...]
    pending: tuple[Expr, ...] = ()
    deepest: int = _DEEPEST

    def __call__(self, integrand: Expr, x: Expr) -> Found | None:
        if found := _at_sight(integrand, x):
            return found
        if integrand in self.pending or len(self.pending) >= self.deepest:
            return None
        deeper = replace(self, pending=(*self.pending, integrand))
        merged = with_one_exponential(integrand)
        found = (
            rewriting.by_linearity(merged, x, deeper)
            or _after_step(merged, x, deeper)
            or rewriting.by_multiplying_out(merged, x, _at_sight)
            or deeper._substituting(merged, x, at_sight=True)
            or rewriting.by_partial_fractions(merged, x, deeper)
            or rewriting.by_completing_the_square(merged, x, deeper)
            or rewriting.by_identity(merged, x, deeper)
            or by_parts(merged, x, deeper)
            or deeper._substituting(merged, x, at_sight=False)
            or rewriting.by_multiplying_out(merged, x, deeper)
        )
        return found._replace(integrand=integrand) if found else None

    def _substituting(self, integrand: Expr, x: Expr, at_sight: bool) -> Found | None:
        if not self.letters:
            return None
        find = _at_sight if at_sight else replace(self, letters=self.letters[1:])
        return by_substitution(integrand, x, self.letters[0], find)


def _at_sight(integrand: Expr, x: Expr) -> Found | None:
    value = from_table(with_one_exponential(integrand), x)
    if value is None:
        return None
    # A formula of several terms, such as that for sec^3, is looked up rather than known.
    is_long = any(factor.is_Add and factor.has(x) for factor in sp.Mul.make_args(value))
    return Found(integrand, x, value, (lambda _: Quoted()) if is_long else None)


def _after_step(integrand: Expr, x: Expr, find: _Search) -> Found | None:
    """The antiderivative of f times a step that has no jump there."""
    steps = [factor for factor in sp.Mul.make_args(integrand) if step_argument(factor) is not None]
    slope = slope_of_line(steps[0].args[0], x) if len(steps) == 1 else None
    found = find(integrand / steps[0], x) if slope else None
    if found is None:
        return None
    start = -steps[0].args[0].subs(x, 0) / slope
    return Found(integrand, x, (found.value - found.value.subs(x, start)) * steps[0], lambda _: Quoted())


def _differentiates_back(found: Found) -> bool:
    """A substitution such as u = x^2 can lose a sign."""
    if found.is_immediate or found.integrand.has(sp.Heaviside, sp.Abs):
        return True
    slope = found.value.diff(found.variable)
    residual = slope.replace(LogOfSize, lambda inside: sp.log(inside**2) / 2) - found.integrand
    with suppress(Untestable):
        return vanishes(residual) and vanishes(residual.xreplace({found.variable: -found.variable}))
    return True


def _last_resort(integrand: Expr, x: Expr) -> Found:
    try:
        value = antiderivative(integrand, x).rewrite([sp.asinh, sp.acosh, sp.atanh], sp.log)
    except KeyError:
        # SymPy's answer for 1/(2 + sin x) holds a floor, whose derivative has no value to test.
        raise NotElementary from None
    if value.has(sp.erf, sp.erfi):
        raise NotElementary
    new = [each for each in value.atoms(sp.log) - integrand.atoms(sp.log) if each.has(x)]
    value = value.xreplace({logarithm: LogOfSize(logarithm.args[0]) for logarithm in new})
    return Found(integrand, x, value, lambda _: Quoted())
