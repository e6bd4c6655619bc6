"""Where a variable turns: its rate is something of one sign times a factor that is linear in another variable."""

from collections.abc import Collection

import sympy as sp

from report_builder.mathematics.quantities.findings import Threshold
from report_builder.mathematics.quantities.signs import sign_of
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import factorised, neatest
from report_builder.model.system import Model


def thresholds(model: Model, asked: Collection[str]) -> dict[str, Threshold]:
    """By variable. A level that is zero, or moves with the other variables, is given only where it was `asked` for."""
    found = {variable: _bounded_threshold(model, variable, variable in asked) for variable in model.variables}
    return {variable: threshold for variable, threshold in found.items() if threshold}


def _bounded_threshold(model: Model, variable: str, is_asked: bool) -> Threshold | None:
    return bounded(lambda: _threshold(model, variable, is_asked))


def _threshold(model: Model, variable: str, is_asked: bool) -> Threshold | None:
    general = Algebra(model, symbolic=True)
    particular = Algebra(model, symbolic=False)
    values = {symbol: particular.names[symbol.name] for symbol in general.constants}
    positive = general.variables if model.populations else []
    rate = general.rates[model.variables.index(variable)]
    if rate.has(Switch, Floor, general.time):
        return None
    factored = factorised(rate)
    changing = [part for part in sp.Mul.make_args(factored) if not sign_of(part.xreplace(values), positive)]
    if len(changing) != 1:
        return None
    (factor,) = changing

    others = [other for other in general.variables if other.name != variable and _is_linear(factor, other)]
    for other in others:
        slope = factor.diff(other)
        direction = sign_of((factored / factor * slope).xreplace(values), positive)
        level = neatest(-factor.subs(other, 0) / slope)
        in_numbers = neatest(level.xreplace(values))
        is_reached = in_numbers.is_positive if model.populations else in_numbers.is_nonzero
        if direction and not in_numbers.has(sp.zoo, sp.nan) and (is_asked or (in_numbers.is_number and is_reached)):
            return Threshold(
                by=other.name,
                factored=general.tidy(factored),
                level=general.tidy(level),
                level_in_numbers=particular.tidy(in_numbers),
                rises_above=direction > 0,
            )
    return None


def _is_linear(factor: Expr, variable: Expr) -> bool:
    return bool(factor.is_polynomial(variable)) and sp.degree(factor, variable) == 1
