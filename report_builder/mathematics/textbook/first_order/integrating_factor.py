"""Linear equations by an integrating factor, and Bernoulli equations by a substitution that makes them linear."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.symbolic.simplify import factorised, neatest
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.first_order.desk import Desk, exponential, without_secants
from report_builder.mathematics.textbook.first_order.family import Derivation, Division, Family
from report_builder.mathematics.textbook.first_order.findings import Bernoulli, Factor


class Standard(NamedTuple):
    """y' + coefficient y = forcing y^power."""

    coefficient: Expr
    forcing: Expr
    power: Expr


def as_linear(desk: Desk) -> Standard | None:
    slope = desk.rate.diff(desk.y)
    if slope.has(desk.y):
        slope = factorised(slope)
    if slope.has(desk.y):
        return None
    forcing = desk.rate.xreplace({desk.y: sp.S.Zero})
    if forcing.has(sp.zoo, sp.nan):
        forcing = factorised(desk.rate).xreplace({desk.y: sp.S.Zero})
    return Standard(_plainest(-slope), _plainest(forcing), sp.S.Zero)


def as_bernoulli(desk: Desk) -> Standard | None:
    coefficients = _by_power(desk.rate, desk.y)
    if coefficients is None:
        return None
    slope = coefficients.pop(sp.S.One, sp.S.Zero)
    if len(coefficients) != 1 or 0 in coefficients:
        return None
    power, forcing = coefficients.popitem()
    return Standard(_plainest(-slope), _plainest(forcing), power)


def _plainest(expr: Expr) -> Expr:
    return min(expr, sp.expand_mul(expr), factorised(expr), key=sp.count_ops)


def _by_power(expr: Expr, variable: Expr) -> dict[Expr, Expr] | None:
    """The coefficient of each power of `variable`, or None if it also enters in another way."""
    coefficients: dict[Expr, Expr] = {}
    for term in sp.Add.make_args(sp.expand(expr)):
        coefficient, power = sp.factor_terms(term).as_coeff_exponent(variable)
        if coefficient.has(variable):
            return None
        coefficients[power] = coefficients.get(power, 0) + coefficient
    return coefficients


def by_integrating_factor(desk: Desk) -> Derivation[Factor]:
    standard = as_linear(desk)
    if standard is None:
        raise NotElementary
    return _solve_linear(desk, desk.y, standard.coefficient, standard.forcing)


def by_bernoulli(desk: Desk) -> Derivation[Bernoulli]:
    standard = as_bernoulli(desk)
    if standard is None:
        raise NotElementary
    new_power = 1 - standard.power
    unknown = desk.new_unknown("u", "v", "w")
    linear = _solve_linear(desk, unknown, new_power * standard.coefficient, new_power * standard.forcing)
    solved = linear.family.right
    steps = Bernoulli(
        term=desk.write(standard.coefficient * desk.y),
        forcing=desk.write(standard.forcing * desk.y**standard.power),
        power=desk.write(standard.power),
        meaning=desk.write(desk.y**new_power),
        meaning_slope=desk.write(new_power * desk.y**-standard.power * desk.slope),
        linear=linear.steps,
    )
    family = Family(desk.y**new_power, solved, desk.constant)
    division = Division(desk.y**standard.power, desk.y, desk.y)
    return Derivation(steps, family, [division], {"unreturned": (desk.y, solved)})


def _solve_linear(desk: Desk, unknown: Expr, coefficient: Expr, forcing: Expr) -> Derivation[Factor]:
    """unknown' + coefficient unknown = forcing."""
    taken = [unknown.name]
    exponent = desk.integral(coefficient, desk.t, desk.near, taken) if coefficient != 0 else None
    factor = _as_books_write(exponential(exponent.value)) if exponent else sp.S.One
    source = _product(factor, forcing)
    integral = desk.integral(source, desk.t, desk.near, taken) if source != 0 else None
    value = integral.value if integral else sp.S.Zero
    steps = Factor(
        unknown=unknown.name,
        term=desk.write(coefficient * unknown),
        forcing=desk.write(forcing),
        exponent=exponent.working if exponent else None,
        exponential=desk.exponential_unless(factor, exponent.value) if exponent else None,
        factor=desk.write(factor),
        source=desk.write(source),
        integral=integral.working if integral else None,
        integrated=Equality(left=desk.write(factor * unknown), right=desk.plus(value, desk.constant)),
    )
    reciprocal = 1 / without_secants(factor)
    particular = neatest(sp.powsimp(sp.expand_mul(value * reciprocal)))
    family = Family(unknown, particular + desk.constant * sp.powsimp(reciprocal), desk.constant)
    slips = {"undivided": (unknown, particular + desk.constant)}
    if forcing.is_polynomial(desk.t) or len(sp.Mul.make_args(forcing.as_coeff_Mul()[1])) == 1:
        unmultiplied = bounded(lambda: desk.integral(forcing, desk.t, desk.near).value)
        if unmultiplied is not None:
            slips["unmultiplied"] = (unknown, (unmultiplied + desk.constant) * reciprocal)
    return Derivation(steps, family, slips=slips)


def _as_books_write(factor: Expr) -> Expr:
    """1/cos t as sec t, and (2t + 200)^2 as (t + 100)^2: any multiple of a factor will do."""
    parts = []
    for part in sp.Mul.make_args(factor):
        base, power = part.as_base_exp()
        if power == -1 and isinstance(base, sp.cos | sp.sin):
            part = (sp.sec if isinstance(base, sp.cos) else sp.csc)(base.args[0])
        elif base.is_Add:
            part = base.as_content_primitive()[1] ** power
        parts.append(part)
    return sp.Mul(*(part for part in parts if not part.is_number))


def _product(factor: Expr, forcing: Expr) -> Expr:
    """Multiplied out, unless something cancels."""
    whole = factor * forcing
    if whole.has(sp.sec, sp.csc, sp.tan, sp.cot):
        whole = min(whole, sp.trigsimp(whole), key=sp.count_ops)
    expanded = sp.powsimp(sp.expand_mul(whole))
    cancelled = sp.powsimp(factorised(whole))
    has_brackets = any(power.base.is_Add for power in expanded.atoms(sp.Pow))
    return min(expanded, cancelled, key=sp.count_ops) if has_brackets else expanded
