"""Sums of multiples of the variables that stay constant, because the same multiples of the rates cancel."""

from collections import defaultdict
from itertools import permutations

import sympy as sp

from report_builder.mathematics.quantities.findings import LinearLaw, LinearLaws
from report_builder.mathematics.quantities.rates import chain_terms
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import attempt, bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import is_zero
from report_builder.model.expressions.domain import is_rational
from report_builder.model.system import Model

Weights = list[Expr]


def linear_laws(model: Model) -> LinearLaws:
    outcome = attempt(lambda: _laws(model))
    return outcome.value or LinearLaws(out_of_work=True)


def _laws(model: Model) -> LinearLaws:
    general = Algebra(model, symbolic=True)
    particular = Algebra(model, symbolic=False)
    values = {symbol: particular.names[symbol.name] for symbol in general.constants}
    in_numbers = _basis(particular)
    # Those in symbols come first. The values may make some of them alike, or allow others.
    candidates = [*(bounded(lambda: _basis(general)) or []), *in_numbers] if in_numbers else []
    chosen: list[Weights] = []
    for weights in candidates:
        if sp.Matrix([*chosen, weights]).xreplace(values).rank(simplify=True) > len(chosen):
            chosen.append(weights)
    chosen.sort(key=lambda weights: [weight == 0 for weight in weights])
    laws = [_law(general, particular, weights, values) for weights in chosen]
    return LinearLaws(laws=laws, complete=all(map(is_rational, model.in_numbers().rates)))


def _basis(system: Algebra) -> list[Weights]:
    """Over a common denominator, the multiples of each different term of the rates must add up to zero."""
    unknowns = [sp.Dummy() for _ in system.variables]
    total = sp.Add(*(unknown * rate for unknown, rate in zip(unknowns, system.rates, strict=True)))
    multiples: defaultdict[Expr, Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(sp.expand(sp.numer(sp.together(total)))):
        multiple, varying = term.as_independent(*system.variables, system.time, as_Add=False)
        multiples[varying] += multiple
    conditions = sp.Matrix([[multiple.diff(unknown) for unknown in unknowns] for multiple in multiples.values()])
    return _plainest([_cleared(list(vector)) for vector in conditions.nullspace(simplify=True)])


def _cleared(weights: Weights) -> Weights:
    """Without fractions or a common factor, and with no more minus signs than are needed."""
    weights = [sp.cancel(weight) for weight in weights]
    denominator = sp.lcm_list([sp.denom(weight) for weight in weights])
    whole = [sp.cancel(weight * denominator) for weight in weights]
    common = sp.gcd_list(whole)
    reduced = [sp.factor(weight / common) for weight in whole]
    return min(reduced, [-weight for weight in reduced], key=_awkwardness)


def _awkwardness(weights: Weights) -> tuple[int, int, bool]:
    negative = [bool(weight.is_negative) for weight in weights if weight != 0]
    return sum(negative), len(negative), negative[0]


def _plainest(basis: list[Weights]) -> list[Weights]:
    """Totals such as S + C + P in place of differences such as S - E + P, by cancelling one variable at a time."""
    for first, second in permutations(range(len(basis)), 2):
        for own, other in zip(basis[first], basis[second], strict=True):
            if 0 in (own, other):
                continue
            mixed = _cleared([a * other - b * own for a, b in zip(basis[first], basis[second], strict=True)])
            if _awkwardness(mixed) < _awkwardness(basis[first]):
                return _plainest([*basis[:first], mixed, *basis[first + 1 :]])
    return basis


def _law(general: Algebra, particular: Algebra, weights: Weights, values: dict[Expr, Expr]) -> LinearLaw:
    terms = [weight * variable for weight, variable in zip(weights, general.variables, strict=True)]
    quantity = general.tidy(sp.Add(*terms))
    rate = sp.Add(*(weight * rate for weight, rate in zip(weights, general.rates, strict=True)))
    return LinearLaw(
        quantity=quantity,
        in_numbers=particular.tidy(sp.Add(*terms).xreplace(values)),
        terms=chain_terms(general, quantity),
        for_any_values=is_zero(rate),
    )
