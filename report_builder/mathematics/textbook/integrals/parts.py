"""Integration by parts, repeated until what remains is simpler or is the first integral again."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.textbook.book.identities import multiplied_out
from report_builder.mathematics.textbook.integrals.findings import ByParts, Cycle, Quoted, Round, Working
from report_builder.mathematics.textbook.integrals.found import Find, Found, LogOfSize, Pen
from report_builder.mathematics.textbook.integrals.table import from_table, slope_of_line

_MOST_ROUNDS = 30
# Nobody writes out more rounds than this.
_MOST_SHOWN = 4
_SIMPLER_WHEN_DIFFERENTIATED = (sp.log, sp.atan, sp.asin, sp.acos)


class _Round(NamedTuple):
    u: Expr
    dv: Expr
    du: Expr
    v: Expr
    done: Expr
    weight: Expr
    remaining: Expr


def by_parts(integrand: Expr, x: Expr, find: Find) -> Found | None:
    first_weight, first = integrand.as_independent(x, as_Add=False)
    rounds: list[_Round] = []
    done, weight, remaining = sp.S.Zero, sp.S.One, integrand
    while len(rounds) < _MOST_ROUNDS and (choice := _choice(remaining, x, find)):
        u, dv, v = choice
        du = u.diff(x)
        done += weight * u * v
        factor, remaining = sp.factor_terms(v * du).as_independent(x, as_Add=False)
        weight = -weight * factor
        rounds.append(_Round(u, dv, du, v, done, weight, remaining))
        if remaining == first:
            share = weight / first_weight
            return None if share == 1 else _cycle(integrand, x, rounds, share)
        if from_table(remaining, x) is not None:
            break
    last = find(remaining, x) if 0 < len(rounds) < _MOST_ROUNDS else None
    if last is None:
        return None

    def working(pen: Pen) -> Working:
        if len(rounds) > _MOST_SHOWN:
            return Quoted()
        return ByParts(rounds=_written(rounds, pen), last=pen.integral(last))

    return Found(integrand, x, done + weight * last.value, working)


def _cycle(integrand: Expr, x: Expr, rounds: list[_Round], share: Expr) -> Found:
    rounds[-1] = rounds[-1]._replace(weight=share, remaining=integrand)
    return Found(integrand, x, rounds[-1].done / (1 - share), lambda pen: Cycle(rounds=_written(rounds, pen)))


def _written(rounds: list[_Round], pen: Pen) -> list[Round]:
    return [Round(**{name: pen(part) for name, part in each._asdict().items()}) for each in rounds]


def _choice(integrand: Expr, x: Expr, find: Find) -> tuple[Expr, Expr, Expr] | None:
    """u, dv and v. For u we take a logarithm or an inverse function; else a polynomial; else a wave."""
    weight, rest = integrand.as_independent(x, as_Add=False)
    for suits in (_is_inverse, _is_polynomial, _is_wave):
        chosen, others = sp.sift(sp.Mul.make_args(rest), lambda factor, suits=suits: suits(factor, x), binary=True)
        if not chosen:
            continue
        dv = sp.Mul(*others)
        if suits is _is_wave and (len(chosen) > 1 or not isinstance(dv, sp.exp)):
            return None
        found = find(dv, x) if suits is _is_inverse or dv.has(sp.Function) or _is_exponential(dv, x) else None
        if found is None or found.value.has(LogOfSize):
            return None
        return weight * sp.Mul(*chosen), dv, multiplied_out(found.value)
    return None


def _is_inverse(factor: Expr, x: Expr) -> bool:
    base, exponent = factor.as_base_exp()
    if isinstance(base, sp.sin | sp.cos):
        return bool(exponent == 1 and base.has(sp.log))
    return bool(isinstance(base, _SIMPLER_WHEN_DIFFERENTIATED) and exponent.is_Integer and exponent > 0)


def _is_polynomial(factor: Expr, x: Expr) -> bool:
    return bool(factor.has(x) and factor.is_polynomial(x))


def _is_wave(factor: Expr, x: Expr) -> bool:
    return isinstance(factor, sp.sin | sp.cos) and slope_of_line(factor.args[0], x) is not None


def _is_exponential(expr: Expr, x: Expr) -> bool:
    return bool(expr.is_Pow and expr.exp.has(x))
