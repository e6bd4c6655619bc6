"""The oscillator left to itself: its frequencies, and its kind of damping."""

from dataclasses import dataclass

import sympy as sp

from report_builder.mathematics.oscillator.equation import Equation, damping_in, solved_for
from report_builder.mathematics.oscillator.findings import Damping, Formula, Problem, Quantity
from report_builder.mathematics.oscillator.pen import Pen, root_of
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.simplify import neatest
from report_builder.mathematics.textbook.linear.characteristic import solutions_from
from report_builder.mathematics.textbook.polynomial.roots import ExactRoot
from report_builder.model.expressions.tree import product

_BY_DISCRIMINANT: dict[int, Damping] = {-1: "underdamped", 0: "critical", 1: "overdamped"}


@dataclass(frozen=True)
class Free:
    """`decay` and `frequency` are exact numbers, the latter zero if nothing oscillates. `basis` is two solutions."""

    damping: Damping
    decay: Expr
    frequency: Expr
    basis: list[Expr]
    quantities: dict[str, Quantity]


def free_motion(equation: Equation, problem: Problem, pen: Pen) -> Free:
    m, c, k = equation.mass, equation.damping, equation.stiffness
    natural = root_of(k / m)
    discriminant = neatest(c**2 - 4 * m * k)
    critical = 2 * root_of(m * k)
    damping = _BY_DISCRIMINANT[pen.sign(discriminant)] if pen.sign(c) else "undamped"
    found = {
        "mass": m,
        "damping_coefficient": c,
        "stiffness": k,
        "equilibrium": equation.equilibrium,
        "natural_frequency": natural,
        "period": 2 * sp.pi / natural,
        "cycles": natural / (2 * sp.pi),
        "discriminant": discriminant,
        "damping_ratio": c / critical,
        "critical_damping": critical,
    }
    if parameter := problem.reading.damping_parameter:
        symbol, coefficient = damping_in(parameter, problem, pen)
        found["critical_value"] = solved_for(symbol, coefficient, critical)
    found |= _roots(damping, m, c, discriminant)

    decay = pen.number(c / (2 * m))
    frequency = pen.number(natural if damping == "undamped" else found.get("quasi_frequency", 0))
    if damping == "overdamped":
        roots = [ExactRoot(pen.number(found[key]), sp.S.Zero, 1) for key in ("slow_root", "fast_root")]
    else:
        roots = [ExactRoot(-decay, frequency, 2 if damping == "critical" else 1)]
    quantities = {key: pen.quantity(expr) for key, expr in found.items()}
    return Free(damping, decay, frequency, solutions_from(roots, pen.t), quantities)


def _roots(damping: Damping, m: Expr, c: Expr, discriminant: Expr) -> dict[str, Expr]:
    decay = c / (2 * m)
    match damping:
        case "undamped":
            return {}
        case "critical":
            return {"decay_rate": decay}
        case "underdamped":
            quasi = root_of(-discriminant / (4 * m**2))
            return {"decay_rate": decay, "quasi_frequency": quasi, "quasi_period": 2 * sp.pi / quasi}
    spread = root_of(discriminant)
    return {"slow_root": (spread - c) / (2 * m), "fast_root": (-spread - c) / (2 * m)}


def characteristic(equation: Equation, pen: Pen) -> Formula:
    r = sp.Symbol(pen.letters.root, real=True)
    return pen.statement([(equation.mass, r**2), (equation.damping, r), (equation.stiffness, sp.S.One)], []).left


def combination(free: Free, constants: list[Expr], pen: Pen) -> Formula:
    """With an exponential that both solutions share taken outside."""
    shared = sp.S.One if free.damping == "overdamped" else sp.exp(-free.decay * pen.t)
    terms = [constant * (solution / shared) for constant, solution in zip(constants, free.basis, strict=True)]
    if shared == 1 or 0 in terms:
        return pen.sum_of(*(term * shared for term in terms))
    factors = [pen.formula(shared).exact, pen.sum_of(*terms).exact]
    return Formula(exact=product(factors[::-1] if free.damping == "critical" else factors))
