"""The equation as m y'' + c y' + k y = load + P cos(wt) + Q sin(wt), in the author's symbols and scale."""

from dataclasses import dataclass

import sympy as sp

from report_builder.core.errors import InputError
from report_builder.mathematics.oscillator.findings import Problem, Statement
from report_builder.mathematics.oscillator.pen import Pen
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import neatest
from report_builder.mathematics.textbook.book.identities import products_as_sums
from report_builder.model.expressions.names import derivative_name

_OTHER_FORCINGS = "Use kind: closed_form for a formula, or simulate to follow a solution."
_NO_OSCILLATOR = "Use kind: closed_form for a formula, or equilibria for the stability of the system without forcing."


@dataclass(frozen=True)
class Forcing:
    """cosine cos(frequency t) + sine sin(frequency t), whose amplitude is `size`."""

    frequency: Expr
    cosine: Expr
    sine: Expr
    size: Expr


@dataclass(frozen=True)
class Equation:
    """The position's rate is `scale` times the model's second variable."""

    mass: Expr
    damping: Expr
    stiffness: Expr
    load: Expr
    forcing: Forcing | None
    scale: Expr

    @property
    def equilibrium(self) -> Expr:
        return sp.factor(self.load / self.stiffness)


def equation_of(problem: Problem, pen: Pen) -> Equation:
    """Raises InputError for what does not oscillate about an equilibrium under one sinusoidal force."""
    scale, coefficients, right = _sides(problem, pen.system)
    sign = pen.sign(coefficients[0])
    mass, damping, stiffness = (neatest(sign * coefficient) for coefficient in coefficients)
    if pen.sign(stiffness) <= 0:
        word = "negative" if pen.sign(stiffness) else "zero"
        raise InputError(
            f"The stiffness is {word}, so nothing pulls back and there is no natural frequency.", _NO_OSCILLATOR
        )
    if pen.sign(damping) < 0:
        raise InputError("The damping is negative, so the free motion grows and nothing settles.", _NO_OSCILLATOR)
    load, forcing = _load_and_forcing(sign * right, pen)
    if bool(pen.sign(damping)) != problem.reading.is_damped or bool(forcing) != problem.reading.is_forced:
        raise InputError("Some terms of this equation cancel each other.", "Leave them out.")
    return Equation(mass, damping if pen.sign(damping) else sp.S.Zero, stiffness, load, forcing, scale)


def damping_in(parameter: str, problem: Problem, pen: Pen) -> tuple[Expr, Expr]:
    """The parameter, free to take any value, and the damping coefficient in terms of it."""
    system = Algebra(problem.model, symbolic=True, free=parameter)
    _, (mass, damping, _), _ = _sides(problem, system)
    symbol = system.names[parameter]
    return symbol, pen.sign(mass.subs(symbol, 1)) * damping


def solved_for(symbol: Expr, expr: Expr, target: Expr) -> Expr:
    """The solution of expr = target, which is linear in the symbol or in its reciprocal."""
    above, below = sp.fraction(sp.together(expr))
    # The target may be written in the symbol's own letter.
    wanted = sp.Dummy()
    balance = sp.expand(above - wanted * below)
    return neatest((-balance.subs(symbol, 0) / balance.diff(symbol)).xreplace({wanted: target}))


def _sides(problem: Problem, system: Algebra) -> tuple[Expr, list[Expr], Expr]:
    """The scale, the coefficients of y'', y' and y, and the right side."""
    reading, model = problem.reading, problem.model
    position, velocity = system.names[reading.position], system.names[reading.velocity]
    rates = dict(zip(model.variables, system.rates, strict=True))
    scale = rates[reading.position].diff(velocity)
    lead = _typed_lead(problem, system)
    force = sp.expand_mul(lead * rates[reading.velocity])
    coefficients = [lead / scale, -force.diff(velocity) / scale, -force.diff(position)]
    return scale, list(map(sp.cancel, coefficients)), force.xreplace({position: 0, velocity: 0})


def _typed_lead(problem: Problem, system: Algebra) -> Expr:
    """What multiplies the highest derivative as it was typed."""
    highest = derivative_name(problem.reading.velocity, 1)
    typed = [equation for equation in problem.model.equations if highest in equation.names()]
    if len(typed) != 1:
        return sp.S.One
    for key in typed[0].names():
        system.names.setdefault(key, sp.Symbol(key, real=True))
    lead = (system.convert(typed[0].left) - system.convert(typed[0].right)).diff(system.names[highest])
    return lead if lead.free_symbols <= set(system.constants) else sp.S.One


def _load_and_forcing(right: Expr, pen: Pen) -> tuple[Expr, Forcing | None]:
    load = sp.S.Zero
    # What multiplies each sine or cosine.
    waves: dict[Expr, Expr] = {}
    for term in sp.Add.make_args(_in_single_waves(right, pen.t)):
        coefficient, wave = term.as_independent(pen.t, as_Add=False)
        if not term.has(pen.t):
            load += term
        elif isinstance(wave, sp.sin | sp.cos) and not wave.args[0].diff(pen.t).has(pen.t):
            waves[wave] = waves.get(wave, 0) + coefficient
        else:
            raise InputError("The forcing is not a sine or cosine of constant amplitude.", _OTHER_FORCINGS)
    waves = {wave: size for wave, size in waves.items() if pen.sign(size)}
    return neatest(load), _forcing(waves, pen) if waves else None


def _in_single_waves(right: Expr, time: Expr) -> Expr:
    products = (term.as_independent(time, as_Add=False) for term in sp.Add.make_args(sp.expand(right)))
    return sp.expand_mul(sp.Add(*(number * products_as_sums(rest) for number, rest in products)))


def _forcing(waves: dict[Expr, Expr], pen: Pen) -> Forcing | None:
    rates = {wave: wave.args[0].diff(pen.t) for wave in waves}
    frequencies = {sp.expand(pen.sign(rate) * rate) for rate in rates.values()}
    if len(frequencies) > 1 and len(set(map(pen.number, frequencies))) == 1:
        raise InputError("The forcing has one frequency, written in two ways.", "Write it alike in every term.")
    if len(frequencies) > 1:
        raise InputError(
            "The forcing has more than one frequency, so the response has no single amplitude and phase.",
            "Use kind: closed_form for the whole solution, or an oscillator task for each frequency: their parts add.",
        )
    (frequency,) = frequencies
    total = sp.Add(*(coefficient * wave for wave, coefficient in waves.items()))
    cosine = neatest(total.subs(pen.t, 0))
    sine = neatest(sp.Add(*(size * _ahead(wave, pen) * pen.sign(rates[wave]) for wave, size in waves.items())))
    if frequency == 0 or not (pen.sign(cosine) or pen.sign(sine)):
        raise InputError("With these values the forcing does not oscillate.", "Leave it out, or change the values.")
    return Forcing(neatest(frequency), cosine, sine, _size(list(waves.values()), cosine, sine, pen))


def _ahead(wave: Expr, pen: Pen) -> Expr:
    """Its value when its angle has grown by a quarter of a turn since t = 0."""
    return wave.func(wave.args[0].subs(pen.t, 0) + sp.pi / 2)


def _size(coefficients: list[Expr], cosine: Expr, sine: Expr, pen: Pen) -> Expr:
    if len(coefficients) == 1:
        return neatest(pen.sign(coefficients[0]) * coefficients[0])
    square = sp.expand(cosine**2 + sine**2)
    return sp.sqrt(sp.factor(sp.trigsimp(square) if square.has(sp.sin, sp.cos) else square))


def standard_form(equation: Equation, problem: Problem, pen: Pen) -> Statement:
    position = problem.reading.position
    # The model prints its own names, and knows no higher derivative.
    names = [problem.model.printed_name(derivative_name(position, order)) for order in (2, 1)]
    derivatives = [sp.Symbol(text, real=True) for text in (*names, position)]
    left = list(zip((equation.mass, equation.damping, equation.stiffness), derivatives, strict=True))
    right = [(equation.load, sp.S.One)]
    if forcing := equation.forcing:
        angle = forcing.frequency * pen.t
        right += [(forcing.cosine, sp.cos(angle)), (forcing.sine, sp.sin(angle))]
    return pen.statement(left, right)
