"""The long run of linear equations, by a matrix exponential with so many digits that no unstable mode creeps in."""

from itertools import pairwise

import mpmath
import sympy as sp

from report_builder.core.records import State
from report_builder.core.tolerances import AGREEMENT
from report_builder.evidence.fates import Known
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.mathematics.symbolic.functions import Floor, Switch

# The forcing and its derivatives may span so many functions.
_MOST_TERMS = 24
# The solution is followed for so many of its slowest time scales, which is not round so that no period divides it.
_TIME_SCALES = 211.7
# Where nothing grows exponentially, a drift is given this many times longer to stand out.
_LONGER_FOR_DRIFT = 1e7
_SAMPLES = 400
_SPARE_DIGITS = 60
# A part of an eigenvalue below this is zero.
_ZERO = 1e-12
# Over a stretch twice as late and as long, even a steady drift covers twice the range.
_WIDENING = 1.5
# The power of the growth is measured to within the first of these. Exponential growth shows one past the second.
_SAME_POWER = 0.4
_EXPONENTIAL = 20


def confirms(known: Known, fate: Fate) -> bool:
    """Whether the equations are linear with constant coefficients, and the solution has this limit or runs away so."""
    system = _unforced(known)
    if system is None:
        return False
    matrix, start = system
    roots = [complex(root) for root in matrix.charpoly().sqf_part().nroots(n=30, maxsteps=500)]
    rates = [root.real for root in roots if abs(root.real) > _ZERO]
    turning = [abs(root.imag) for root in roots if abs(root.imag) > _ZERO]
    horizon = _TIME_SCALES / min([*map(abs, rates)] or turning or [1])
    lost = horizon * (max([0, *rates]) - min([0, *rates]) * bool(fate.limit))
    if not fate.limit and max(rates, default=0) <= 0:
        horizon *= _LONGER_FOR_DRIFT
    with mpmath.workdps(_SPARE_DIGITS + int(lost / mpmath.log(10))):
        rows = dict(zip(known.model.variables, _followed(matrix, start, horizon), strict=False))
        return _settles(rows, fate, known) if fate.limit else _runs_away(rows, fate, known.model.state(known.size))


def _unforced(known: Known) -> tuple[sp.Matrix, sp.Matrix] | None:
    """The matrix and the start of a larger system, in which each term of the forcing is one more variable."""
    system = exact(known.model)
    # The derivative of a step would pass it off as a constant.
    if known.model.jumps or sp.Tuple(*system.rates).has(Switch, Floor):
        return None
    terms = list(system.variables)
    rows: list[dict[sp.Expr, sp.Expr]] = []
    while len(rows) < len(terms):
        index = len(rows)
        rate = system.rates[index] if index < len(system.rates) else terms[index].diff(system.time)
        row = {term: weight for term, weight in sp.expand(rate).as_coefficients_dict().items() if weight}
        new = [term for term in row if term not in terms]
        if len(terms) > _MOST_TERMS or any(term.has(*system.variables) for term in new):
            return None
        terms += new
        rows.append(row)
    values = zip((system.time, *system.variables), (known.start_time, *known.start.tolist()), strict=True)
    at_start = {symbol: sp.nsimplify(value, rational=True) for symbol, value in values}
    return sp.Matrix([[row.get(term, 0) for term in terms] for row in rows]), sp.Matrix(terms).subs(at_start)


def _followed(matrix: sp.Matrix, start: sp.Matrix, horizon: float) -> list[list[mpmath.mpf]]:
    step = mpmath.expm(mpmath.matrix(matrix.evalf(mpmath.mp.dps).tolist()) * (horizon / _SAMPLES))
    states = [mpmath.matrix(start.evalf(mpmath.mp.dps).tolist())]
    for _ in range(_SAMPLES):
        states.append(step * states[-1])
    return [[state[row] for state in states] for row in range(len(start))]


def _settles(rows: dict[str, list[mpmath.mpf]], fate: Fate, known: Known) -> bool:
    late = {name: row[_SAMPLES // 2 :] for name, row in rows.items()}
    for (name, limit), size in zip((fate.limit or {}).items(), known.size.tolist(), strict=True):
        if any(abs(value - limit) > AGREEMENT * (size + abs(limit)) for value in late[name]):
            return False
    moves = [[after - before for before, after in pairwise(row)] for row in late.values()]
    swings = _changes_sign(max(moves, key=_range))
    # Forcing that fades may shake a solution on its way without its being said to oscillate.
    may_go_unsaid = not (fate.oscillates or known.model.autonomous)
    return fate.kind == "equilibrium" and (swings == fate.oscillates or may_go_unsaid)


def _runs_away(rows: dict[str, list[mpmath.mpf]], fate: Fate, sizes: State) -> bool:
    late = {name: row[_SAMPLES // 2 :] for name, row in rows.items()}
    earlier = {name: row[_SAMPLES // 4 : _SAMPLES // 2] for name, row in rows.items()}
    growing = [name for name in rows if _range(late[name]) > _WIDENING * _range(earlier[name]) + _ZERO]
    heading = all(
        name in growing and limit * (late[name][-1] - late[name][0]) > 0 and not _changes_sign(late[name])
        for name, limit in fate.infinite_limits.items()
    )
    if not (growing and heading and fate.oscillates):
        return bool(growing) and heading and fate.amplitude_power is None
    power = mpmath.log(_reach(late, growing, sizes) / _reach(earlier, growing, sizes), 2)
    has_power = (
        power > _EXPONENTIAL if fate.amplitude_power is None else abs(power - fate.amplitude_power) < _SAME_POWER
    )
    is_whole = fate.amplitude_power is None or float(fate.amplitude_power).is_integer()
    return bool(has_power) and is_whole and all(_changes_sign(late[name]) for name in growing)


def _reach(rows: dict[str, list[mpmath.mpf]], names: list[str], sizes: State) -> mpmath.mpf:
    """Of the variables together, since the samples may all fall near the zeros of one."""
    states = zip(*([value / (sizes[name] or 1) for value in rows[name]] for name in names), strict=True)
    return max(map(mpmath.norm, states))


def _range(values: list[mpmath.mpf]) -> mpmath.mpf:
    return max(values) - min(values)


def _changes_sign(values: list[mpmath.mpf]) -> bool:
    return bool(min(values) < 0 < max(values))
