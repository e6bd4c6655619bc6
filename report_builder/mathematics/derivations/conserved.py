"""Eliminating time from a plane system, and the conserved quantity that may follow."""

import sympy as sp

from report_builder.mathematics.derivations.calculus import antiderivative, with_absolute_logs
from report_builder.mathematics.derivations.findings import (
    Conserved,
    Elimination,
    FirstIntegral,
    Rearrangement,
    Rule,
    Step,
)
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import attempt, bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import factorised, is_zero, numerator, separated
from report_builder.mathematics.symbolic.terms import Bracketed, Derivative, Differential, Label, Term, equation
from report_builder.model.expressions.tree import Node, name, number
from report_builder.model.system import Model


def eliminate_time(model: Model) -> Conserved:
    system = Algebra(model, symbolic=True)
    below, above = map(system.without_zero_terms, model.rates)
    slope = Node("div", (above, number(0) if system.rates[0] == 0 else below))
    if system.piecewise or 0 in system.rates:
        return Conserved(slope=slope)
    outcome = attempt(lambda: _derive(system, slope))
    return outcome.value or Conserved(slope=slope, out_of_work=outcome.out_of_work)


def unchanging_variable(model: Model, slope: Node) -> Conserved | None:
    """A variable whose rate is zero is itself conserved."""
    system = Algebra(model, symbolic=True)
    for variable, rate in zip(model.variables, system.rates, strict=True):
        if rate == 0:
            step = _step(system, FirstIntegral(), _label(model), name(variable))
            return Conserved(slope=slope, quantity=name(variable), steps=[step])
    return None


def in_lowest_terms(model: Model, slope: Node) -> Node:
    """A slope in numbers, without a factor or a minus sign that stands both above and below the line."""
    system = Algebra(model, symbolic=True)
    if slope.op != "div" or system.piecewise:
        return slope
    above, below = map(system.convert, slope.args)
    if 0 in (above, below):
        return slope

    def reduced() -> Node | None:
        if divided := _term_by_term(above, below):
            return system.tidy(divided)
        both_negative = all(part.as_coeff_Mul()[0] < 0 for part in (above, below))
        if both_negative or _share_a_factor(system, above, below):
            return system.tidy(factorised(above / below))
        return None

    return bounded(reduced) or slope


def with_arithmetic_done(model: Model, slope: Node) -> Node:
    """(9.8/2.45) sin x as 4 sin x, above and below the line. Where nothing is to be done, the author's form stays."""
    system = Algebra(model, symbolic=False)
    if system.piecewise:
        return slope

    def worked_out(part: Node) -> Node:
        tidied = bounded(lambda: system.tidy(system.convert(part))) or part
        return min(part, tidied, key=lambda form: sum(node.op == "number" for node in form.walk()))

    if slope.op == "div" and slope.args[1].names():
        return Node("div", tuple(map(worked_out, slope.args)))
    return slope if slope.op == "div" and system.convert(slope.args[1]) == 0 else worked_out(slope)


def _term_by_term(above: Expr, below: Expr) -> Expr | None:
    """(aS - b)/(-aS) as b/(aS) - 1: a sum over a single term, where dividing leaves a constant."""
    if below.has(sp.Add) or below.is_number:
        return None
    divided = sp.expand_mul(above / below)
    return divided if divided.is_Add and any(term.is_number for term in divided.args) else None


def _share_a_factor(system: Algebra, first: Expr, second: Expr) -> bool:
    """Whether some factor that holds a variable divides both."""

    def bases(expr: Expr) -> set[Expr]:
        return {factor.as_base_exp()[0] for factor in sp.Mul.make_args(factorised(numerator(expr)))}

    return any(base.has(*system.variables) for base in bases(first) & bases(second))


def _label(model: Model) -> Label:
    return Label(letter=model.unused("V", "W", "E", "H"), arguments=list(model.variables))


def _derive(system: Algebra, slope: Node) -> Conserved | None:
    f, g = system.rates
    if found := _integrate(system, slope, f, g, _with_factors_out(system) or slope):
        return found
    if not _share_a_factor(system, f, g):
        return None
    # A factor of both rates changes the speed along the orbits, and not the orbits.
    reduced = factorised(g / f)
    above, below = sp.fraction(reduced)
    return _integrate(system, slope, below, above, system.tidy(reduced))


def _integrate(system: Algebra, slope: Node, f: Expr, g: Expr, rewritten: Node) -> Conserved | None:
    """From dy/dx = g/f, which is shown as `rewritten`."""
    x, y = system.variables
    steps = [_elimination(system, slope, rewritten)]
    sides = _separated_sides(system, f, g)
    if sides:
        in_x, in_y = sides
        left = _differential(system, in_y, y)
        right = _differential(system, in_x, x)
        steps.append(_step(system, Rearrangement(name="separate"), left, right))
        integral = antiderivative(in_y, y) - antiderivative(in_x, x)
    else:
        integral = _hamiltonian(system, f, g)
    if integral is None:
        return None
    quantity = system.tidy(with_absolute_logs(_normalised(integral, x, y), x, y))
    steps.append(_step(system, FirstIntegral(), _label(system.model), quantity))
    return Conserved(slope=slope, quantity=quantity, steps=steps)


def _step(system: Algebra, rule: Rule, *sides: Term) -> Step:
    return Step(rule=rule, equations=[equation(*sides)], symbols=system.model.symbols)


def _with_factors_out(system: Algebra) -> Node | None:
    """None if there is no factor to take out, so that only the order of the symbols would change."""
    f, g = system.rates
    if all(sp.factor_terms(rate) == rate for rate in system.rates):
        return None
    return Node("div", (system.tidy(sp.factor_terms(g)), system.tidy(sp.factor_terms(f))))


def _elimination(system: Algebra, slope: Node, factored: Node) -> Step:
    """dy/dx as the author wrote the rates and, if that reads differently, with common factors taken out."""
    x, y = system.model.variables
    sides: list[Term] = [Derivative(of=name(y), by=x), slope]
    if system.model.tex(factored) != system.model.tex(slope):
        sides.append(factored)
    return _step(system, Elimination(factored=len(sides) > 2), *sides)


def _separated_sides(system: Algebra, f: Expr, g: Expr) -> tuple[Expr, Expr] | None:
    """The coefficients of dx and of dy, if each can be made to hold its own variable alone."""
    x, y = system.variables
    top = separated(g, x, y)
    bottom = separated(f, y, x) if top else None
    if not top or not bottom:
        return None
    g_of_x, g_of_y = top
    f_of_y, f_of_x = bottom
    in_x = sp.expand(g_of_x / f_of_x)
    in_y = sp.expand(f_of_y / g_of_y)
    if not (in_x.has(x) or in_y.has(y)):
        return in_x / in_y, sp.S.One
    if in_y.could_extract_minus_sign() and not in_y.is_Add:
        return -in_x, -in_y
    return in_x, in_y


def _differential(system: Algebra, coefficient: Expr, variable: Expr) -> Differential:
    if coefficient in (1, -1):
        return Differential(variable=variable.name, negative=coefficient == -1)
    factor: Term = system.tidy(coefficient)
    if coefficient.is_Add:
        factor = Bracketed(inside=factor)
    return Differential(variable=variable.name, factor=factor)


def _hamiltonian(system: Algebra, f: Expr, g: Expr) -> Expr | None:
    """The function whose level curves are the orbits, if the equation for them is exact."""
    x, y = system.variables
    if not is_zero(f.diff(x) + g.diff(y)):
        return None
    along_y = antiderivative(f, y)
    return along_y - antiderivative(sp.simplify(g + along_y.diff(x)), x)


def _normalised(quantity: Expr, x: Expr, y: Expr) -> Expr:
    """Without parameters that are common to all its terms, and growing away from a center, as an energy does."""
    common, _ = sp.factor_terms(quantity).as_independent(x, y, as_Add=False)
    _, parameters = common.as_coeff_Mul()
    quantity = sp.expand_mul(quantity / parameters)
    curvature = quantity.diff(y, 2)
    if curvature.is_nonpositive or curvature.subs({x: 1, y: 1}).is_negative:
        return -quantity
    return quantity
