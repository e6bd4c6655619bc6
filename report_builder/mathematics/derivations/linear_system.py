"""The worked solution of two linear equations with constant coefficients, by eigenvalues."""

import sympy as sp

from report_builder.mathematics.derivations.findings import Solution, Step
from report_builder.mathematics.precise import vanishes
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.conversion import to_sympy
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.mathematics.symbolic.tidy import Tidy
from report_builder.model.expressions.latex import matrix
from report_builder.model.expressions.tree import number
from report_builder.model.system import Model


def solve_plane(model: Model, start_time: float) -> Solution:
    """In numbers, because the form of the solution depends on them."""
    system = Algebra(model.in_numbers(), symbolic=False)
    constant = model.autonomous and all(entry.is_number for row in system.jacobian for entry in row)
    found = bounded(lambda: _solve(system, to_sympy(number(start_time), {}))) if constant else None
    return found or Solution(method="none")


def _solve(system: Algebra, t0: Expr) -> Solution | None:
    model, t = system.model, system.time
    coefficients, state = sp.Matrix(system.jacobian), sp.Matrix(system.variables)
    forcing = sp.expand(sp.Matrix(system.rates) - coefficients * state)
    if forcing.free_symbols or (any(forcing) and coefficients.det() == 0):
        return None
    initial = sp.Matrix([sp.Symbol(key, real=True) for key in model.initial_names])
    letter = model.unused("c", "k", "a")
    weights = sp.Matrix([sp.Symbol(f"{letter}_{index}", real=True) for index in (1, 2)])
    tidy = Tidy([*initial, *weights], [t], system.tidy.decimals)
    steps: list[Step] = []

    def tex(value: Expr) -> str:
        if isinstance(value, sp.MatrixBase):
            return matrix([[model.tex(tidy(entry), inline=True) for entry in row] for row in value.tolist()])
        return model.tex(tidy(value))

    def step(action: str, text: str, residuals: Expr) -> None:
        steps.append(Step(action=action, tex=text, verified=all(vanishes(sp.expand(entry)) for entry in residuals)))

    rest = -coefficients.solve(forcing) if any(forcing) else sp.zeros(2, 1)
    shift = f" + {tex(forcing)}" if any(forcing) else ""
    form = rf"\frac{{d}}{{d{tex(t)}}}{tex(state)} = {tex(coefficients)}{tex(state)}{shift}"
    step("matrix", form, coefficients * state + forcing - sp.Matrix(system.rates))
    if any(forcing):
        step("particular", f"{tex(state)} = {tex(rest)}", coefficients * rest + forcing)

    half, determinant = coefficients.trace() / 2, coefficients.det()
    gap = sp.expand(half**2 - determinant)
    width, root = sp.sqrt(abs(gap)), sp.Symbol("lambda")
    roots = [half - width, half + width] if gap > 0 else [half + sp.I * width] if gap < 0 else [half]
    listed = r",\ ".join(tex(value) for value in roots) if gap >= 0 else ""
    if gap < 0:
        listed = rf"{tex(half) if half else ''} \pm {tex(width) if width != 1 else ''} i"
    lower = [tex(term) for term in (-2 * half * root, determinant) if term != 0]
    polynomial = r"\lambda^{2}" + "".join(f" {term}" if term.startswith("-") else f" + {term}" for term in lower)
    residuals = [(coefficients - value * sp.eye(2)).det() for value in roots]
    step("characteristic", rf"{polynomial} = 0, \qquad \lambda = {listed}", residuals)

    vectors = [_eigenvector(coefficients, value) for value in roots]
    residuals = [e for value, v in zip(roots, vectors, strict=True) for e in coefficients * v - value * v]
    if gap < 0:
        a, b = vectors[0].as_real_imag()
        cosine, sine = sp.cos(width * t), sp.sin(width * t)
        modes = [(half, a * cosine - b * sine), (half, a * sine + b * cosine)]
        step("complex", rf"\mathbf{{v}} = {tex(a)} + i{tex(b)}", residuals)
    elif gap == 0 and not coefficients.is_diagonal():
        shifted = coefficients - half * sp.eye(2)
        second = sp.Matrix([0, 1]) if any(shifted[:, 1]) else sp.Matrix([1, 0])
        first = shifted * second
        modes = [(half, first), (half, first * t + second)]
        step("repeated", rf"\mathbf{{v}} = {tex(first)}, \qquad \mathbf{{w}} = {tex(second)}", shifted * first)
    else:
        modes = list(zip(roots, vectors, strict=True)) if gap else [(half, sp.eye(2)[:, index]) for index in (0, 1)]
        shown = (rf"\mathbf{{v}}_{{{index}}} = {tex(vector)}" for index, (_, vector) in enumerate(modes, 1))
        step("vectors", r", \qquad ".join(shown), residuals)

    fundamental = sp.Matrix.hstack(*(sp.exp(value * t) * vector for value, vector in modes))
    terms = [tex(c * sp.exp(value * t)) + tex(vector) for c, (value, vector) in zip(weights, modes, strict=True)]
    general = " + ".join([tex(rest)] * any(forcing) + terms)
    step("general", f"{tex(state)} = {general}", fundamental.diff(t) - coefficients * fundamental)
    solved = (fundamental.subs(t, t0).inv() * (initial - rest)).applyfunc(lambda e: sp.expand(sp.radsimp(e)))
    formulas = rest + fundamental * solved
    shown = (f"{tex(c)} = {tex(value)}" for c, value in zip(weights, solved, strict=True))
    step("constants", r", \qquad ".join(shown), formulas.subs(t, t0) - initial)
    trees = [[tidy(formula) for formula in formulas]]
    return Solution(method="eigenvalues", steps=steps, formulas=trees, initial=model.initial_names, in_numbers=True)


def _eigenvector(coefficients: Expr, value: Expr) -> Expr:
    (a, b), (c, d) = coefficients.tolist()
    vector = sp.Matrix([b, value - a] if b != 0 or value != a else [value - d, c])
    if not any(vector):
        return sp.Matrix([1, 0])
    vector = (vector / next(entry for entry in vector if entry != 0)).applyfunc(lambda e: sp.expand(sp.radsimp(e)))
    return vector * vector[1].q if vector[1].is_Rational and vector[1].q < 20 else vector
