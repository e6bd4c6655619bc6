"""The real zeros of a system: proved complete where it is algebraic, searched for otherwise."""

from report_builder.core.errors import InputError
from report_builder.mathematics import precise
from report_builder.mathematics.precise import mp
from report_builder.mathematics.roots.algebraic import polynomial_zeros
from report_builder.mathematics.roots.interval_scan import TooManyZeros
from report_builder.mathematics.roots.transcendental import searched_zeros
from report_builder.mathematics.roots.zero_sets import Box, Family, Zero, Zeros
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr

# Multiples of the usual budget for algebra. A proof is worth more, and the search is the last resort.
_PROOF_FACTOR = 2
_SEARCH_FACTOR = 10

# Candidates that agree to this many digits are one zero, reached in two ways.
_SAME_DIGITS = 25

# The circle on which a curve is sought around a point: its relative radius, and a sample every five degrees.
_CIRCLE_RADIUS = 1e-9
_SAMPLES_PER_HALF_TURN = 36


def real_zeros(equations: list[Expr], unknowns: list[Expr], box: Box, divisors: list[Expr]) -> Zeros:
    """The zeros in `box` at which no divisor vanishes, in increasing order."""
    found = _candidates(equations, unknowns, box, divisors)
    found.families = _distinct(found.families)

    def is_isolated_zero(zero: Zero) -> bool:
        return (
            zero.inside(found.searched or box)
            and precise.all_zero(equations, zero.at)
            and all(precise.maybe(divisor, zero.at) for divisor in divisors)
            and not any(_lies_on(zero, family) for family in found.families)
        )

    kept: dict[tuple[str, ...], Zero] = {}
    for zero in filter(is_isolated_zero, found.points):
        digits = tuple(mp.nstr(zero.at[unknown], _SAME_DIGITS) for unknown in unknowns)
        kept.setdefault(digits, zero)
    found.points = sorted(kept.values(), key=lambda zero: [float(zero.at[unknown]) for unknown in unknowns])
    return found


def _candidates(equations: list[Expr], unknowns: list[Expr], box: Box, divisors: list[Expr]) -> Zeros:
    proved = bounded(lambda: polynomial_zeros(equations, unknowns, box, divisors), _PROOF_FACTOR)
    if proved is not None:
        return proved

    try:
        searched = bounded(lambda: searched_zeros(equations, unknowns, box), _SEARCH_FACTOR)
    except TooManyZeros:
        raise InputError("There are hundreds of equilibria here.", "Give a smaller region.") from None
    if searched is None:
        raise InputError("The search for equilibria did not finish.", "Give a smaller region, or simplify the model.")
    return searched


def _distinct(families: list[Family]) -> list[Family]:
    """Without those that lie inside another: more equations describe a smaller set."""
    largest_first = sorted(families, key=lambda family: (-family.dimension, str(family)))
    kept: list[Family] = []
    for family in largest_first:
        if family.interval or not any(_is_part(family, other) for other in kept):
            kept.append(family)
    return kept


def _is_part(small: Family, large: Family) -> bool:
    fixed = {equation: 0 for equation in small.equations if equation.is_Symbol}
    return all(equation in small.equations or equation.subs(fixed) == 0 for equation in large.equations)


def _lies_on(zero: Zero, family: Family) -> bool:
    if family.interval:
        return zero.inside(dict.fromkeys(zero.at, family.interval))
    if not precise.all_zero(family.equations, zero.at):
        return False
    is_plane_curve = len(zero.at) == 2 and len(family.equations) == 1
    if is_plane_curve and family.equations[0].is_polynomial():
        return _changes_sign_around(family.equations[0], zero)
    return True


def _changes_sign_around(curve: Expr, zero: Zero) -> bool:
    """A plane curve may have a point apart from the rest, around which its equation keeps one sign."""
    (x, x_center), (y, y_center) = zero.at.items()
    radius = _CIRCLE_RADIUS * (max(abs(x_center), abs(y_center)) or 1)
    signs = set()
    for sample in range(2 * _SAMPLES_PER_HALF_TURN):
        half_turns = mp.mpf(sample) / _SAMPLES_PER_HALF_TURN
        at = {x: x_center + radius * mp.cospi(half_turns), y: y_center + radius * mp.sinpi(half_turns)}
        signs.add(precise.sign(precise.value(curve, at)))
    return len(signs) > 1
