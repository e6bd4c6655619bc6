"""The part of the motion that the forcing causes, by undetermined coefficients."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from report_builder.mathematics.oscillator.equation import Equation, Forcing
from report_builder.mathematics.oscillator.findings import Forced, Quantity, Statement
from report_builder.mathematics.oscillator.pen import Pen, Term, angle_of, times
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.expressions.tree import Node, number


@dataclass(frozen=True)
class Driven:
    """cosine cos(frequency t) + sine sin(frequency t) in exact numbers, and times t if it `grows`."""

    frequency: Expr
    cosine: Expr
    sine: Expr
    grows: bool

    def terms(self, time: Expr) -> list[Expr]:
        factor = time if self.grows else 1
        angle = self.frequency * time
        return [self.cosine * factor * sp.cos(angle), self.sine * factor * sp.sin(angle)]


@dataclass(frozen=True)
class ForcedPart:
    driven: Driven
    working: Forced
    quantities: dict[str, Quantity]


def forced_part(equation: Equation, forcing: Forcing, pen: Pen) -> ForcedPart:
    gap, drag = gap_and_drag(equation, forcing.frequency)
    is_resonant = not pen.sign(gap) and not pen.sign(drag)
    part = _growing(equation, forcing, pen) if is_resonant else _steady(equation, forcing, pen)
    of_forcing = {
        "force": pen.quantity(forcing.size),
        "forcing_frequency": pen.quantity(forcing.frequency),
        "forcing_phase": pen.quantity(angle_of(pen, forcing.cosine, forcing.sine)),
    }
    return ForcedPart(part.driven, part.working, part.quantities | of_forcing)


def gap_and_drag(equation: Equation, frequency: Expr) -> tuple[Expr, Expr]:
    """k - m w^2 and c w."""
    return equation.stiffness - equation.mass * frequency**2, equation.damping * frequency


def amplitude_tree(size: Expr, gap: Expr, drag: Expr, write: Callable[[Expr], Node]) -> Node:
    """F/sqrt((k - m w^2)^2 + c^2 w^2), with its terms in the order in which every book has them."""
    is_one_term = drag == 0 or gap == 0
    below = (
        Node("call", (write(gap + drag),), "abs") if is_one_term else Node("call", (squares(gap, drag, write),), "sqrt")
    )
    above = write(size)
    if above.op == "div":
        above, below = above.args[0], times(above.args[1], below)
    return Node("div", (above, below))


def squares(gap: Expr, drag: Expr, write: Callable[[Expr], Node]) -> Node:
    first = Node("pow", (write(gap), number(2))) if gap.is_Add else write(gap**2)
    return Node("add", (first, write(drag**2)))


def _unknowns(pen: Pen) -> tuple[Expr, Expr]:
    return sp.Symbol(pen.letters.cosine_part, real=True), sp.Symbol(pen.letters.sine_part, real=True)


def _matching(rows: list[list[Term]], forcing: Forcing, pen: Pen) -> list[Statement]:
    targets = (forcing.cosine, forcing.sine)
    return [pen.statement(row, [(target, sp.S.One)]) for row, target in zip(rows, targets, strict=True)]


def _steady(equation: Equation, forcing: Forcing, pen: Pen) -> ForcedPart:
    a, b = _unknowns(pen)
    gap, drag = gap_and_drag(equation, forcing.frequency)
    determinant = gap**2 + drag**2
    cosine = (gap * forcing.cosine - drag * forcing.sine) / determinant
    sine = (drag * forcing.cosine + gap * forcing.sine) / determinant
    driven = Driven(pen.number(forcing.frequency), pen.number(cosine), pen.number(sine), grows=False)

    amplitude = pen.number(forcing.size / sp.sqrt(pen.number(determinant)))
    phase = angle_of(pen, driven.cosine, driven.sine)
    has_symbols = sp.Tuple(forcing.size, determinant).free_symbols
    in_symbols = amplitude_tree(forcing.size, gap, drag, pen.symbols) if has_symbols else None
    quantities = {
        "cosine_part": pen.quantity(driven.cosine),
        "sine_part": pen.quantity(driven.sine),
        "amplitude": pen.quantity(amplitude, in_symbols),
        "phase": pen.quantity(phase),
        "lag": pen.quantity(angle_of(pen, gap, drag)),
    }
    level = pen.number(equation.equilibrium)
    working = Forced(
        matching=_matching([[(gap, a), (drag, b)], [(-drag, a), (gap, b)]], forcing, pen),
        particular=pen.sum_of(level, *driven.terms(pen.t)),
        wave=pen.sum_of(level, pen.wave(amplitude, driven.frequency, phase)),
    )
    return ForcedPart(driven, working, quantities)


def _growing(equation: Equation, forcing: Forcing, pen: Pen) -> ForcedPart:
    a, b = _unknowns(pen)
    gain = 2 * equation.mass * forcing.frequency
    cosine, sine = pen.number(-forcing.sine / gain), pen.number(forcing.cosine / gain)
    driven = Driven(pen.number(forcing.frequency), cosine, sine, grows=True)
    quantities = {
        "cosine_part": pen.quantity(cosine),
        "sine_part": pen.quantity(sine),
        "growth_rate": pen.quantity(forcing.size / gain),
    }
    working = Forced(
        matching=_matching([[(gain, b)], [(-gain, a)]], forcing, pen),
        particular=pen.sum_of(pen.number(equation.equilibrium), *driven.terms(pen.t)),
        wave=None,
    )
    return ForcedPart(driven, working, quantities)
