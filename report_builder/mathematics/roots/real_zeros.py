"""The real zeros of a system: proved complete where it is algebraic, searched for otherwise."""

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.mathematics import precise
from report_builder.mathematics.precise import mp
from report_builder.mathematics.roots.algebraic import polynomial_zeros
from report_builder.mathematics.roots.interval_scan import TooManyZeros
from report_builder.mathematics.roots.transcendental import searched_zeros
from report_builder.mathematics.roots.zero_sets import Box, Family, Zero, Zeros
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr


def real_zeros(equations: list[Expr], unknowns: list[Expr], box: Box, divisors: list[Expr]) -> Zeros:
    found = bounded(lambda: polynomial_zeros(equations, unknowns, box, divisors), 2 * limits.SYMBOLIC_SECONDS)
    if found is None:
        try:
            found = bounded(lambda: searched_zeros(equations, unknowns, box), 10 * limits.SYMBOLIC_SECONDS)
        except TooManyZeros:
            raise InputError("There are hundreds of equilibria here.", "Give a smaller region.") from None
    if found is None:
        raise InputError("The search for equilibria did not finish.", "Give a smaller region, or simplify the model.")
    found.families = _distinct(found.families)
    kept: dict[tuple[str, ...], Zero] = {}
    for zero in found.points:
        if (
            zero.inside(found.searched or box)
            and all(precise.maybe(equation, zero.at) == 0 for equation in equations)
            and all(precise.maybe(divisor, zero.at) for divisor in divisors)
            and not any(_lies_on(zero, family) for family in found.families)
        ):
            kept.setdefault(tuple(mp.nstr(zero.at[unknown], 25) for unknown in unknowns), zero)
    found.points = sorted(kept.values(), key=lambda zero: [float(zero.at[unknown]) for unknown in unknowns])
    return found


def _distinct(families: list[Family]) -> list[Family]:
    """Without those that lie inside another: more equations describe a smaller set."""
    kept: list[Family] = []
    for family in sorted(families, key=lambda family: (-family.dimension, str(family))):
        if family.interval or not any(_is_part(family, other) for other in kept):
            kept.append(family)
    return kept


def _is_part(small: Family, large: Family) -> bool:
    fixed = {equation: 0 for equation in small.equations if equation.is_Symbol}
    return all(equation in small.equations or equation.subs(fixed) == 0 for equation in large.equations)


def _lies_on(zero: Zero, family: Family) -> bool:
    if family.interval:
        return zero.inside(dict.fromkeys(zero.at, family.interval))
    if any(precise.maybe(equation, zero.at) != 0 for equation in family.equations):
        return False
    if len(zero.at) != 2 or len(family.equations) != 1 or not family.equations[0].is_polynomial():
        return True
    # A plane curve may have a point apart from the rest, around which its equation keeps one sign.
    (x, a), (y, b) = zero.at.items()
    radius = 1e-9 * (max(abs(a), abs(b)) or 1)
    around = ({x: a + radius * mp.cospi(mp.mpf(k) / 36), y: b + radius * mp.sinpi(mp.mpf(k) / 36)} for k in range(72))
    return len({precise.sign(precise.value(family.equations[0], at)) for at in around}) > 1
