"""Eliminating time from a plane system, and the conserved quantity that may follow."""

import sympy as sp

from report_builder.mathematics.derivations.calculus import antiderivative, with_absolute_logs
from report_builder.mathematics.derivations.findings import Conserved, Step
from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.symbolic.simplify import is_zero, separated
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


def eliminate_time(model: Model) -> Conserved:
    system = Algebra(model, symbolic=True)
    below, above = (system.without_zero_terms(rate) for rate in model.rates)
    slope = Node("div", (above, below))
    piecewise = sp.Tuple(*system.rates).has(Switch, Floor)
    found = None if piecewise or 0 in system.rates else bounded(lambda: _derive(system, slope))
    return found or Conserved(slope=slope)


def _derive(system: Algebra, slope: Node) -> Conserved | None:
    (x, y), (f, g), model = system.variables, system.rates, system.model
    dx, dy = (f"d{system.tex(variable)}" for variable in (x, y))
    factored = rf"\frac{{{system.tex(sp.factor_terms(g))}}}{{{system.tex(sp.factor_terms(f))}}}"
    forms = dict.fromkeys([model.tex(slope), factored])
    steps = [
        Step(action="eliminate", tex=rf"\frac{{{dy}}}{{{dx}}} = " + " = ".join(forms), verified=_same(system, slope))
    ]
    if (top := separated(g, x, y)) and (bottom := separated(f, y, x)):
        in_x, in_y = sp.expand(top[0] / bottom[1]), sp.expand(bottom[0] / top[1])
        if in_y.could_extract_minus_sign() and not in_y.is_Add:
            in_x, in_y = -in_x, -in_y
        left, right = (rf"\left({system.tex(e)}\right)" if e.is_Add else system.tex(e) for e in (in_y, in_x))
        steps.append(
            Step(action="separate", tex=rf"{left}\,{dy} = {right}\,{dx}", verified=vanishes(in_y * g - in_x * f))
        )
        quantity = antiderivative(in_y, y) - antiderivative(in_x, x)
    elif is_zero(f.diff(x) + g.diff(y)):
        along_y = antiderivative(f, y)
        quantity = along_y - antiderivative(sp.simplify(g + along_y.diff(x)), x)
    else:
        return None
    common = sp.factor_terms(quantity).as_independent(x, y, as_Add=False)[0]
    quantity = sp.expand_mul(quantity / common.as_coeff_Mul()[1])
    quantity = _upright(quantity, x, y)
    node = Tidy(system.constants, system.variables, system.tidy.decimals)(with_absolute_logs(quantity, x, y))
    rate = quantity.diff(x) * f + quantity.diff(y) * g
    head = f"{model.unused('V', 'W', 'E', 'H')}({system.tex(x)}, {system.tex(y)})"
    steps.append(Step(action="integrate", tex=f"{head} = {model.tex(node)}", verified=vanishes(rate)))
    return Conserved(slope=slope, quantity=node, steps=steps)


def _same(system: Algebra, slope: Node) -> bool:
    return vanishes(system.convert(slope) * system.rates[0] - system.rates[1])


def _upright(quantity: Expr, x: Expr, y: Expr) -> Expr:
    """The sign that makes the quantity grow away from a center, as an energy does."""
    return (
        -quantity
        if quantity.diff(y, 2).is_nonpositive or quantity.diff(y, 2).subs({x: 1, y: 1}).is_negative
        else quantity
    )
