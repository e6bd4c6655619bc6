"""The motion from a start: its constants, its free part as one cosine, its envelope, and beats."""

from dataclasses import dataclass

import sympy as sp

from report_builder.mathematics.oscillator.equation import Equation
from report_builder.mathematics.oscillator.findings import (
    FEWEST_IN_A_BEAT,
    Formula,
    Motion,
    Problem,
    Quantity,
    Statement,
)
from report_builder.mathematics.oscillator.forced import Driven
from report_builder.mathematics.oscillator.free import Free, combination
from report_builder.mathematics.oscillator.pen import Pen, angle_of, root_of, times
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node


@dataclass(frozen=True)
class _Wave:
    """size cos(frequency t - phase), in exact numbers."""

    size: Expr
    frequency: Expr
    phase: Expr

    @classmethod
    def of(cls, cosine: Expr, sine: Expr, frequency: Expr, pen: Pen) -> "_Wave":
        return cls(pen.number(sp.sqrt(pen.number(cosine**2 + sine**2))), frequency, angle_of(pen, cosine, sine))


def motion_from_start(
    equation: Equation, free: Free, driven: Driven | None, problem: Problem, pen: Pen
) -> tuple[Motion, dict[str, Quantity]]:
    level = pen.number(equation.equilibrium)
    forced_terms = driven.terms(pen.t) if driven else []
    conditions, constants = _fitted(equation, free, level + sp.Add(*forced_terms), problem, pen)
    found = dict(zip(("first_constant", "second_constant"), constants, strict=True))
    free_part = combination(free, constants, pen)

    own = (
        _Wave.of(constants[0], constants[1], free.frequency, pen)
        if free.frequency != 0 and constants != [0, 0]
        else None
    )
    envelope = product = None
    if own:
        found |= {"free_amplitude": own.size, "free_phase": own.phase}
    if driven and driven.grows:
        envelope = _growing_envelope(constants, driven, problem, pen)
    elif own and not driven:
        envelope = pen.formula(own.size * sp.exp(-free.decay * pen.t))
    elif own and driven and free.damping == "undamped" and _are_close(own.frequency, driven.frequency, pen):
        forced = _Wave.of(driven.cosine, driven.sine, driven.frequency, pen)
        found |= _beats(own, forced, equation, pen)
        envelope, product = _beat_formulas(own, forced, level, pen)

    motion = Motion(
        conditions=conditions,
        free=free_part,
        solution=pen.sum_of(level, free_part.exact, *forced_terms),
        wave=Formula(exact=pen.wave(own.size, own.frequency, own.phase, free.decay)) if own else None,
        envelope=envelope,
        product=product,
    )
    return motion, {key: pen.quantity(expr) for key, expr in found.items()}


def _fitted(
    equation: Equation, free: Free, particular: Expr, problem: Problem, pen: Pen
) -> tuple[list[Statement], list[Expr]]:
    begin = to_sympy(problem.begin, {})
    conditions, rows = [], []
    for order, target in enumerate(_start(equation, problem)):
        first, second, forced = (
            pen.number(part.diff(pen.t, order).subs(pen.t, begin)) for part in (*free.basis, particular)
        )
        left = [*zip((first, second), pen.constants, strict=True), (forced, sp.S.One)]
        conditions.append(pen.statement(left, [(pen.number(target), sp.S.One)]))
        rows.append((first, second, pen.number(target - forced)))
    (a, b, e), (c, d, f) = rows
    # By Abel's formula, which spares SymPy a sum of squared sines and cosines.
    at_zero = sp.Matrix([free.basis, [solution.diff(pen.t) for solution in free.basis]]).subs(pen.t, 0).det()
    wronskian = at_zero * sp.exp(-2 * free.decay * begin)
    return conditions, [pen.number((e * d - b * f) / wronskian), pen.number((a * f - e * c) / wronskian)]


def _start(equation: Equation, problem: Problem) -> tuple[Expr, Expr]:
    """The position and its rate."""
    if problem.is_from_rest:
        return equation.equilibrium, sp.S.Zero
    reading = problem.reading
    position, velocity = (to_sympy(problem.start[key], {}) for key in (reading.position, reading.velocity))
    return position, equation.scale * velocity


def _growing_envelope(constants: list[Expr], driven: Driven, problem: Problem, pen: Pen) -> Formula:
    first, second = constants
    if constants == [0, 0] and pen.sign(to_sympy(problem.begin, {})) >= 0:
        return pen.formula(pen.number(sp.sqrt(driven.cosine**2 + driven.sine**2)) * pen.t)
    squares = [pen.formula((first + driven.cosine * pen.t) ** 2), pen.formula((second + driven.sine * pen.t) ** 2)]
    return Formula(exact=Node("call", (pen.sum_of(*(square.exact for square in squares)).exact,), "sqrt"))


def _are_close(first: Expr, second: Expr, pen: Pen) -> bool:
    difference = pen.sign(first - second) * (first - second)
    return pen.sign(first + second - 2 * FEWEST_IN_A_BEAT * difference) >= 0


def _beats(own: _Wave, forced: _Wave, equation: Equation, pen: Pen) -> dict[str, Expr]:
    assert equation.forcing
    natural, driving = root_of(equation.stiffness / equation.mass), equation.forcing.frequency
    return {
        "beat_length": 2 * sp.pi / sp.Abs(driving - natural),
        "fast_period": 4 * sp.pi / (driving + natural),
        "beat_high": own.size + forced.size,
        "beat_low": pen.sign(own.size - forced.size) * (own.size - forced.size),
    }


def _beat_formulas(own: _Wave, forced: _Wave, level: Expr, pen: Pen) -> tuple[Formula, Formula | None]:
    """The envelope and, if the two waves are of one size, their sum as a product."""
    lower, higher = sorted((own, forced), key=lambda wave: sp.N(wave.frequency, 60))
    slow = pen.number(higher.frequency - lower.frequency) * pen.t - (higher.phase - lower.phase)
    fast = pen.number(higher.frequency + lower.frequency) * pen.t - (higher.phase + lower.phase)
    if pen.sign(own.size - forced.size):
        square = pen.sum_of(
            pen.number(own.size**2 + forced.size**2), pen.number(2 * own.size * forced.size) * sp.cos(slow)
        )
        return Formula(exact=Node("call", (square.exact,), "sqrt")), None
    size = pen.number(2 * own.size)
    (slow_sign, slow_wave), (fast_sign, fast_wave) = (sp.cos(angle / 2).as_coeff_Mul() for angle in (slow, fast))
    slow_tree, fast_tree = pen.formula(slow_wave).exact, pen.formula(fast_wave).exact
    envelope = times(pen.formula(size).exact, Node("call", (slow_tree,), "abs"))
    product = times(times(pen.formula(slow_sign * fast_sign * size).exact, slow_tree), fast_tree)
    return Formula(exact=envelope), pen.sum_of(level, product)
