"""The equations and the solutions of an oscillator's working, each put back into its rates."""

from collections.abc import Callable, Sequence

from report_builder.evidence.oscillator.bench import Bench, Values, added, agree, value_of
from report_builder.mathematics import precise
from report_builder.mathematics.oscillator.findings import Analysis, Forced, Formula, Motion, Statement
from report_builder.mathematics.precise import Real, mp
from report_builder.model.expressions.names import derivative_name

# Values for the letters of an identity.
_PAIRS = [(mp.mpf("0.577"), mp.mpf("-1.303")), (mp.mpf("2.502"), mp.mpf("0.915")), (mp.mpf("-0.261"), mp.mpf("4.669"))]


def has_right_working(found: Analysis, bench: Bench) -> bool:
    problem = bench.problem
    if bool(found.forced) != bool(bench.frequency) or bool(found.motion) != bool(problem.start or problem.is_from_rest):
        return False
    return (
        all(_is_standard_form(found, time, pair, bench) for time, pair in zip(bench.times, _PAIRS, strict=True))
        and _is_characteristic(found, bench)
        and _is_general(found.homogeneous, bench)
        and (not found.forced or _is_forced_part(found, found.forced, bench))
        and (not found.motion or _is_motion(found, found.motion, bench))
    )


def _mass(found: Analysis, bench: Bench) -> Real:
    return value_of(found.exact.mass.in_symbols, bench.values)


def _states(statement: Statement, bench: Bench, letters: Values, sides: Callable[[Bench], Sequence[Real]]) -> bool:
    """Whether it has the two `sides` in numbers, and in symbols both here and at other values."""
    in_numbers = [value_of(side.exact, letters) for side in (statement.left, statement.right)]
    outcomes = list(map(agree, in_numbers, sides(bench)))
    for each in (bench, bench.nudged()) if statement.has_symbols else (bench,):
        trees = (statement.in_symbols.left, statement.in_symbols.right)
        outcomes += map(agree, [value_of(tree, {**each.values, **letters}) for tree in trees], sides(each))
    return all(outcomes)


def _is_standard_form(found: Analysis, time: Real, pair: Sequence[Real], bench: Bench) -> bool:
    """At one time and state, with y'' = 1."""
    model, position = bench.problem.model, bench.problem.reading.position
    slope_name, bend_name = (model.printed_name(derivative_name(position, order)) for order in (1, 2))

    def sides(each: Bench) -> list[Real]:
        push = each.acceleration(time, 0, 0)
        return [_mass(found, each) * side for side in (1 + push - each.acceleration(time, *pair), push)]

    letters = {bench.time: time, position: pair[0], slope_name: pair[1], bend_name: mp.one}
    return _states(found.standard, bench, letters, sides)


def _is_characteristic(found: Analysis, bench: Bench) -> bool:
    first, second = bench.roots
    letter = bench.problem.reading.letters.root
    return all(
        agree(value_of(found.characteristic.exact, {letter: r}), _mass(found, bench) * (r - first) * (r - second))
        for r, _ in _PAIRS
    )


def _at(formula: Formula, bench: Bench, time: Real, order: int = 0, letters: Values | None = None) -> Real:
    return value_of(formula.exact, {bench.time: time, **(letters or {})}, bench.time, order)


def _solves(formula: Formula, bench: Bench, is_free: bool = False, letters: Values | None = None) -> bool:
    """`is_free` asks for a solution of the equation without its right side."""
    for time in bench.times:
        y, slope, bend = (_at(formula, bench, time, order, letters) for order in range(3))
        push = 0 if is_free else bench.acceleration(time, 0, 0)
        if precise.total([bend, bench.damping * slope, bench.stiffness * y, -push]):
            return False
    return True


def _constants(bench: Bench, pair: Sequence[Real]) -> Values:
    letters = bench.problem.reading.letters
    return dict(zip((letters.first_constant, letters.second_constant), pair, strict=True))


def _is_general(homogeneous: Formula, bench: Bench) -> bool:
    basis = [_constants(bench, pair) for pair in ((mp.one, mp.zero), (mp.zero, mp.one))]
    (a, b), (c, d) = ([_at(homogeneous, bench, bench.times[0], order, each) for each in basis] for order in (0, 1))
    are_independent = precise.total([a * d, -b * c]) != 0
    return are_independent and all(_solves(homogeneous, bench, True, _constants(bench, pair)) for pair in _PAIRS)


def _is_function(formula: Formula | None, bench: Bench, expected: Callable[[Real], Real] | None) -> bool:
    """Whether it is there just when one is expected, and is that one."""
    if formula is None or expected is None:
        return formula is None and expected is None
    return all(agree(_at(formula, bench, time), expected(time)) for time in bench.times)


def _is_forced_part(found: Analysis, forced: Forced, bench: Bench) -> bool:
    def expected(time: Real) -> Real:
        return bench.forced(time)[0]

    return (
        _solves(forced.particular, bench)
        and _is_function(forced.particular, bench, expected)
        and _is_function(forced.wave, bench, None if bench.is_resonant else expected)
        and len(forced.matching) == 2
        and all(_matches(found, forced.matching[row], row, pair, bench) for row in (0, 1) for pair in _PAIRS)
    )


def _matches(found: Analysis, statement: Statement, row: int, pair: Sequence[Real], bench: Bench) -> bool:
    """Row 0 equates the cosines, which are the real parts of the phasors, and row 1 the sines."""

    def sides(each: Bench) -> list[Real]:
        gain = 2 * mp.j * each.frequency if bench.is_resonant else each.impedance(each.frequency)
        phasors = (added(gain * mp.mpc(pair[0], -pair[1])), each.force)
        return [_mass(found, each) * (-phasor.imag if row else phasor.real) for phasor in phasors]

    letters = bench.problem.reading.letters
    return _states(statement, bench, {letters.cosine_part: pair[0], letters.sine_part: pair[1]}, sides)


def _is_motion(found: Analysis, motion: Motion, bench: Bench) -> bool:
    """A solution of the equation that meets the conditions is the only one."""
    begin = value_of(bench.problem.begin, {})

    def free(time: Real) -> Real:
        return _at(found.homogeneous, bench, time, letters=_constants(bench, bench.constants))

    def whole(time: Real) -> Real:
        return _at(motion.solution, bench, time)

    low = found.exact.beat_low
    return (
        _solves(motion.solution, bench)
        and all(agree(_at(motion.solution, bench, begin, order), bench.start[order]) for order in (0, 1))
        and _is_function(motion.solution, bench, lambda time: free(time) + bench.forced(time)[0])
        and _is_function(motion.free, bench, free)
        and _is_function(motion.wave, bench, free if found.exact.free_amplitude else None)
        and _is_function(motion.product, bench, whole if low and not low.value else None)
        and _is_function(motion.envelope, bench, _envelope(found, bench))
        and len(motion.conditions) == 2
        and all(_is_condition(found, motion.conditions[row], row, pair, bench) for row in (0, 1) for pair in _PAIRS)
    )


def _is_condition(found: Analysis, statement: Statement, order: int, pair: Sequence[Real], bench: Bench) -> bool:
    begin = value_of(bench.problem.begin, {})
    letters = _constants(bench, pair)
    left = _at(found.homogeneous, bench, begin, order, letters) + bench.forced(begin)[order]
    return _states(statement, bench, letters, lambda _: (left, bench.start[order]))


def _envelope(found: Analysis, bench: Bench) -> Callable[[Real], Real] | None:
    """The modulus of the complex motion about the equilibrium."""
    is_free_wave = found.exact.free_amplitude and not bench.frequency
    if not (is_free_wave or bench.is_resonant or found.exact.beat_length):
        return None
    first, second = bench.constants

    def modulus(time: Real) -> Real:
        forced = bench.phasor * mp.expj(bench.frequency * time) * (time if bench.is_resonant else 1)
        return abs(mp.mpc(first, -second) * mp.exp(bench.roots[0] * time) + forced)

    return modulus
