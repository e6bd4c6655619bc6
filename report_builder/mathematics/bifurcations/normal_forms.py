"""Names the bifurcation at a critical equilibrium, from the shape of the rates around it."""

from dataclasses import dataclass

from report_builder.mathematics import precise
from report_builder.mathematics.bifurcations.findings import Bifurcation, BifurcationType, Criticality
from report_builder.mathematics.bifurcations.lyapunov import first_lyapunov_sign
from report_builder.mathematics.precise import Complex, Point, Real, mp
from report_builder.mathematics.roots.zero_sets import Zero
from report_builder.mathematics.stability import centers
from report_builder.mathematics.stability.linearisation import Matrix, eigenvalues, jacobian_at, linearisation
from report_builder.mathematics.stability.reduction import Reduction
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr

# The relative step of the differences. Each order of a Taylor series is then 14 digits below the one before.
_DIFFERENCE_STEP = 1e-14
# A term linear in the parameter halves with the step, to within this; a cubic one falls to an eighth.
_HALVING_SLACK = 0.01
# A discriminant below this share of its leading term is of the size of the next order, and so is zero.
_DEGENERATE_SHARE = 1e-12
# A singular value below this share of the largest is zero, as an eigenvalue is.
_NULL_SHARE = 1e-25

# The relative step along a branch through a Hopf point. Each iteration after it gains about as many digits.
_HOPF_STEP = 1e-7
_HOPF_ITERATIONS = 20


@dataclass(frozen=True)
class _Shape:
    """The reduced rate g(s, p) one step to each side of a point where it and its slope in s are zero."""

    left: Real
    right: Real
    below: Real
    above: Real
    # The mixed second difference.
    mixed: Real
    is_linear_in_parameter: bool

    def normal_form(self) -> tuple[BifurcationType, int] | None:
        """The type, and the side on which the new equilibria exist."""
        is_even = self.left * self.right > 0
        if self.is_linear_in_parameter:
            side = -precise.sign(self.right * (self.above - self.below))
            return ("fold", side) if is_even else None
        if not (self.left and self.right and self._has_crossing_branches()):
            return None
        if is_even:
            return "transcritical", 0
        return "pitchfork", -precise.sign(self.right * self.mixed)

    def _has_crossing_branches(self) -> bool:
        """Whether the quadratic part of g has two different real factors."""
        discriminant = self.mixed**2 - (self.left + self.right) * (self.above + self.below)
        return discriminant > _DEGENERATE_SHARE * self.mixed**2


def steady_bifurcation(system: Algebra, zero: Zero, p: Expr) -> Bifurcation | None:
    """The fold, transcritical or pitchfork bifurcation at a point with a zero eigenvalue, if it is one of these."""
    matrix = linearisation(system, zero)
    if not matrix:
        return None
    roots = eigenvalues(matrix)
    if not _has_one_null_direction(matrix, roots):
        return None

    reduction = Reduction(system, matrix)
    try:
        shape = _measure_shape(system, reduction, zero.at, p)
    except ArithmeticError:
        return None
    form = shape.normal_form()
    if form is None:
        return None

    bifurcation_type, side = form
    criticality: Criticality = ""
    others_decay = sum(mp.re(root) < 0 for root in roots) == len(roots) - 1
    if bifurcation_type == "pitchfork" and others_decay:
        criticality = _criticality(precise.sign(shape.right) * reduction.orientation)
    return Bifurcation(
        type=bifurcation_type,
        value=float(zero.at[p]),
        state=system.model.state(zero.at[variable] for variable in system.variables),
        side=side,
        criticality=criticality,
    )


def _has_one_null_direction(matrix: Matrix, roots: list[Complex]) -> bool:
    """The reduction needs no more. An undamped oscillator has a double eigenvalue of zero, but one eigenvector."""
    zeros = sum(not root for root in roots)
    if zeros < 2:
        return zeros == 1
    largest, *others = mp.svd_r(mp.matrix(matrix), compute_uv=False)
    return sum(size <= _NULL_SHARE * largest for size in (largest, *others)) == 1


def _measure_shape(system: Algebra, reduction: Reduction, at: Point, p: Expr) -> _Shape:
    sizes = [abs(at[variable]) for variable in system.variables if at[variable]]
    state_step = mp.mpf(_DIFFERENCE_STEP) * min(sizes, default=1)
    parameter_step = mp.mpf(_DIFFERENCE_STEP) * (abs(at[p]) or 1)

    def g(state_steps: int, parameter_steps: float) -> Real:
        moved = at | {p: at[p] + parameter_steps * parameter_step}
        return reduction.rate(moved, state_steps * state_step)

    below = g(0, -1)
    above = g(0, 1)
    is_linear = False
    if above != below:
        ratio = (g(0, 0.5) - g(0, -0.5)) / (above - below)
        is_linear = abs(ratio - 0.5) < _HALVING_SLACK
    return _Shape(
        left=g(-1, 0),
        right=g(1, 0),
        below=below,
        above=above,
        mixed=(g(1, 1) - g(1, -1) - g(-1, 1) + g(-1, -1)) / 4,
        is_linear_in_parameter=is_linear,
    )


def hopf_bifurcation(system: Algebra, zero: Zero, p: Expr) -> Bifurcation | None:
    """The Hopf bifurcation at a point, if one pair of eigenvalues crosses the imaginary axis there."""
    matrix = linearisation(system, zero)
    if not matrix:
        return None
    on_axis = [root for root in eigenvalues(matrix) if not mp.re(root)]
    if len(on_axis) != 2 or not all(on_axis):
        return None

    frequency = abs(on_axis[0])
    step = mp.mpf(_HOPF_STEP) * (abs(zero.at[p]) or 1)
    try:
        before = _growth_of_pair(system, zero.at | {p: zero.at[p] - step}, matrix, frequency)
        after = _growth_of_pair(system, zero.at | {p: zero.at[p] + step}, matrix, frequency)
    except ArithmeticError:
        return None
    if before * after >= 0:
        return None

    growth = first = bounded(lambda: first_lyapunov_sign(system, zero.at, matrix, frequency))
    if not first and len(matrix) == 2:
        growth = bounded(lambda: centers.lyapunov_sign(system, zero, matrix))
    return Bifurcation(
        type="hopf",
        value=float(zero.at[p]),
        state=system.model.state(zero.at[variable] for variable in system.variables),
        side=precise.sign(after),
        criticality=_criticality(growth) if growth else "",
        frequency=float(frequency),
        degenerate=first == 0,
    )


def _growth_of_pair(system: Algebra, start: Point, matrix: Matrix, frequency: Real) -> Real:
    """The real part of the eigenvalues near ±i `frequency`, at the equilibrium beside `start`."""
    at = dict(start)
    inverse = mp.matrix(matrix) ** -1
    for _ in range(_HOPF_ITERATIONS):
        rates = mp.matrix([precise.value(rate, at, raw=True) for rate in system.rates])
        for variable, step in zip(system.variables, inverse * rates, strict=True):
            at[variable] -= step
    roots = eigenvalues(jacobian_at(system, at))
    nearest = min(roots, key=lambda root: abs(root - 1j * frequency))
    return mp.re(nearest)


def _criticality(growth: int) -> Criticality:
    """From the sign with which the nonlinear terms push at the critical value itself."""
    return "supercritical" if growth < 0 else "subcritical"
