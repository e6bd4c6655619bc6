"""Linear equations by an integrating factor, and Bernoulli equations by a substitution that makes them linear."""

from typing import NamedTuple

import sympy as sp

from report_builder.mathematics.symbolic.derivative import derivative
from report_builder.mathematics.symbolic.functions import Expr, NotElementary
from report_builder.mathematics.symbolic.simplify import factorised, neatest
from report_builder.mathematics.textbook.book.identities import (
    in_sines_and_cosines,
    multiplied_out,
    with_named_quotients,
)
from report_builder.mathematics.textbook.findings import Equality
from report_builder.mathematics.textbook.first_order.desk import Desk, exponential, without_secants
from report_builder.mathematics.textbook.first_order.exact import is_identically_zero
from report_builder.mathematics.textbook.first_order.family import Derivation, Division, Family, Mistaken
from report_builder.mathematics.textbook.first_order.findings import Bernoulli, Factor
from report_builder.mathematics.textbook.integrals.integrate import Integrated, quick_antiderivative


class Standard(NamedTuple):
    """y' + coefficient y = forcing y^power."""

    coefficient: Expr
    forcing: Expr
    power: Expr


def as_linear(desk: Desk) -> Standard | None:
    slope = derivative(desk.rate, desk.y)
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

    def slips() -> Mistaken:
        found = {"unreturned": (desk.y, solved)}
        exponent = quick_antiderivative(standard.coefficient, desk.t, desk.near)
        dropped = None if exponent is None else _solved_with(desk, exponential(exponent), standard.forcing)
        return found if dropped is None else found | {"dropped_power": (family.left, dropped)}

    return Derivation(steps, family, [division], slips)


def _solve_linear(desk: Desk, unknown: Expr, coefficient: Expr, forcing: Expr) -> Derivation[Factor]:
    """unknown' + coefficient unknown = forcing."""
    taken = [unknown.name]
    exponent = desk.integral(coefficient, desk.t, desk.near, taken) if coefficient != 0 else None
    factor = _as_books_write(exponential(exponent.value)) if exponent else sp.S.One
    source = _product(factor, forcing)
    integral = None
    if source != 0:
        # Under a Bernoulli substitution, the zeros of an error function would be needed too.
        integral = desk.by_error_functions(source, desk.near) if unknown == desk.y else None
        integral = (
            integral or _multiple_of_factor(desk, factor, source) or desk.integral(source, desk.t, desk.near, taken)
        )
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

    def slips() -> Mistaken:
        found = {"undivided": (unknown, particular + desk.constant)}
        if (unmultiplied := quick_antiderivative(forcing, desk.t, desk.near)) is not None:
            found["unmultiplied"] = (unknown, (unmultiplied + desk.constant) * reciprocal)
        if (solved := _solved_with(desk, sp.powsimp(reciprocal), forcing)) is not None:
            found["wrong_sign"] = (unknown, solved)
        return found

    return Derivation(steps, family, slips=slips)


def _solved_with(desk: Desk, factor: Expr, forcing: Expr) -> Expr | None:
    """The general solution that a mistaken factor gives, if its integral is a short one."""
    value = quick_antiderivative(sp.powsimp(sp.expand_mul(factor * forcing)), desk.t, desk.near)
    if value is None:
        return None
    return sp.powsimp(sp.expand_mul(value / factor)) + desk.constant * sp.powsimp(1 / factor)


def _multiple_of_factor(desk: Desk, factor: Expr, source: Expr) -> Integrated | None:
    """Where q is a multiple of p, the source is that multiple of the factor's derivative, which roots may disguise."""
    has_root = any(not power.exp.is_Integer and power.base.has(sp.Add) for power in factor.atoms(sp.Pow))
    if not has_root or not factor.has(desk.t) or quick_antiderivative(source, desk.t) is not None:
        return None
    ratio = source / factor.diff(desk.t)
    multiple = sp.simplify(ratio) if is_identically_zero(ratio.diff(desk.t)) else ratio
    return None if multiple.has(desk.t) else desk.quoted(source, multiple * factor)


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
        named = with_named_quotients(multiplied_out(in_sines_and_cosines(whole)))
        whole = min(whole, sp.trigsimp(whole), named, key=sp.count_ops)
    expanded = sp.powsimp(sp.expand_mul(whole))
    cancelled = sp.powsimp(factorised(whole))
    has_brackets = any(power.base.is_Add for power in expanded.atoms(sp.Pow))
    return min(expanded, cancelled, key=sp.count_ops) if has_brackets else expanded
