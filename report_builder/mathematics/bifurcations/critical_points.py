"""Where equilibria appear, meet or change stability as one parameter varies."""

from dataclasses import dataclass, field

import sympy as sp

from report_builder.core.records import Interval
from report_builder.mathematics.bifurcations.elimination import zeros_with_parameter
from report_builder.mathematics.bifurcations.findings import Bifurcation, LineOfEquilibria, Scope
from report_builder.mathematics.bifurcations.linear_families import is_linear, line_at
from report_builder.mathematics.bifurcations.normal_forms import hopf_bifurcation, steady_bifurcation
from report_builder.mathematics.roots.real_zeros import real_zeros
from report_builder.mathematics.roots.zero_sets import Box, Family, Zero, Zeros
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.functions import Expr
from report_builder.model.system import Model

# Determinants in symbols grow quickly with the size of a system, and nothing can be found without them.
_DETERMINANT_EFFORT = 3


@dataclass
class Bifurcations:
    """`unnamed` are critical values that fit none of the four types; at `poles` the model is undefined."""

    points: list[Bifurcation] = field(default_factory=list)
    unnamed: list[float] = field(default_factory=list)
    complete: bool = False
    poles: list[float] = field(default_factory=list)
    linear: bool = False
    lines: list[LineOfEquilibria] = field(default_factory=list)


def find_bifurcations(model: Model, parameter: str, interval: Interval, scope: Scope) -> Bifurcations:
    """Named points are given throughout the region, whatever their signs."""
    system = Algebra(model, symbolic=False, free=parameter)
    p = system.names[parameter]
    box = {system.names[variable]: bounds for variable, bounds in scope.region.items()}
    box[p] = interval

    def equilibria_where(test: Expr) -> Zeros:
        return zeros_with_parameter(system.rates, test, [*system.variables, p], box, system.divisors)

    found = Bifurcations()
    tests = bounded(lambda: vanishing_functions(system), _DETERMINANT_EFFORT)
    if tests is not None:
        steady_test, hopf_test = tests
        singular = equilibria_where(steady_test)
        found = _steady_points(system, singular, p, scope)
        if singular.families:
            found.unnamed = sorted({*found.unnamed, *_meetings_with_multiple_roots(system, box, p, found.points)})
        if hopf_test is not None:
            _add_hopf_points(found, system, equilibria_where(hopf_test), p)
    found.points = [point for point in found.points if scope.in_central_period(point.state)]
    found.points.sort(key=lambda point: point.value)
    low, high = interval
    # Nothing changes within the range at one of its ends.
    found.unnamed = [value for value in found.unnamed if low < value < high]
    found.linear = is_linear(system)
    if found.linear:
        found.lines = [line for value in found.unnamed if (line := line_at(system, p, value, high - low))]
    found.poles = sorted(set(_poles(system, p, interval)))
    return found


def _steady_points(system: Algebra, singular: Zeros, p: Expr, scope: Scope) -> Bifurcations:
    """What happens at the equilibria that have an eigenvalue of zero."""
    points = []
    unnamed = _fixed_values(singular.families, p)
    for zero in singular.points:
        point = steady_bifurcation(system, zero, p)
        if point:
            points.append(_with_exact_value(point, system, zero, p))
        elif scope.allows_signs(system.model.state(zero.at[variable] for variable in system.variables)):
            unnamed.append(float(zero.at[p]))
    complete = singular.complete and not singular.families
    return Bifurcations(points, sorted(set(unnamed)), complete)


def _meetings_with_multiple_roots(system: Algebra, box: Box, p: Expr, named: list[Bifurcation]) -> list[float]:
    """A repeated factor makes a whole branch singular, which hides where others meet it. Taken once, it does not."""
    unknowns = [*system.variables, p]
    if not all(rate.is_rational_function(*unknowns) for rate in system.rates):
        return []

    def simple_equations() -> list[Expr]:
        factorings = [sp.factor_list(sp.numer(sp.together(rate)))[1] for rate in system.rates]
        if all(power == 1 for factors in factorings for _, power in factors):
            return []
        rates = sp.Matrix([sp.Mul(*(factor for factor, _ in factors)) for factors in factorings])
        return [*rates, rates.jacobian(system.variables).det(method="berkowitz")]

    equations = bounded(simple_equations, _DETERMINANT_EFFORT)
    if not equations:
        return []
    values = {float(zero.at[p]) for zero in real_zeros(equations, unknowns, box, system.divisors).points}
    return list(values - {point.value for point in named})


def _add_hopf_points(found: Bifurcations, system: Algebra, candidates: Zeros, p: Expr) -> None:
    """The other candidates have real eigenvalues of opposite sign, or do not cross the axis; nothing changes there."""
    found.complete &= candidates.complete
    for zero in candidates.points:
        point = hopf_bifurcation(system, zero, p)
        if point:
            found.points.append(_with_exact_value(point, system, zero, p))


def _with_exact_value(point: Bifurcation, system: Algebra, zero: Zero, p: Expr) -> Bifurcation:
    formula = bounded(lambda: system.tidy(zero.exact[p])) if p in zero.exact else None
    return point.model_copy(update={"exact": {p.name: formula}}) if formula else point


def _fixed_values(families: list[Family], p: Expr) -> list[float]:
    """The values of the parameter at which a whole family of equilibria is singular."""
    values = []
    for family in families:
        for equation in family.equations:
            if equation.diff(p) == 1 and (p - equation).is_number:
                values.append(float(p - equation))
    return values


def _poles(system: Algebra, p: Expr, interval: Interval) -> list[float]:
    poles = []
    for divisor in system.divisors:
        if divisor.free_symbols == {p}:
            zeros = real_zeros([divisor], [p], {p: interval}, [])
            poles += [float(zero.at[p]) for zero in zeros.points]
    return poles


def vanishing_functions(system: Algebra) -> tuple[Expr, Expr | None]:
    """One that is zero with an eigenvalue and, given two or more variables, one that is zero when two sum to zero."""
    matrix = sp.Matrix(system.jacobian)
    # Hidden behind symbols, because SymPy's determinant tries to simplify functions.
    functions = sorted(matrix.atoms(sp.Function), key=sp.default_sort_key)
    hidden = {function: sp.Dummy() for function in functions}
    shown = {symbol: function for function, symbol in hidden.items()}
    matrix = matrix.xreplace(hidden)

    if matrix.rows == 1:
        return matrix.det(method="berkowitz").xreplace(shown), None
    if matrix.rows == 2:
        steady_test = matrix.det(method="berkowitz")
        hopf_test = matrix.trace()
        if hopf_test == 0:
            return steady_test.xreplace(shown), None  # a complex pair never leaves the axis, and so cannot cross it
    else:
        coefficients = matrix.charpoly(simplify=lambda entry: entry).all_coeffs()
        steady_test = coefficients[-1]
        hopf_test = _hurwitz_determinant(coefficients)
    return steady_test.xreplace(shown), hopf_test.xreplace(shown)


def _hurwitz_determinant(coefficients: list[Expr]) -> Expr:
    """The one of order n - 1 for a polynomial of degree n: the product of the sums of its roots in pairs (Orlando)."""
    degree = len(coefficients) - 1

    def entry(row: int, column: int) -> Expr:
        index = 2 * column - row + 1
        return coefficients[index] if 0 <= index <= degree else sp.S.Zero

    return sp.Matrix(degree - 1, degree - 1, entry).det(method="berkowitz")
