"""The Jacobian on a continuum of equilibria and its eigenvalues, as a worked solution shows them."""

import sympy as sp

from report_builder.mathematics.stability.continuum_findings import Continuum, Linearised
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import bounded
from report_builder.mathematics.symbolic.simplify import is_zero, neatest
from report_builder.model.system import Model


def linearised_on(model: Model, continuum: Continuum) -> Linearised | None:
    """For a continuum of known stability whose several equations each give one variable in terms of the free ones."""
    given = {left.text for left, _ in continuum.equations if left.op == "name"}
    free = {name for _, right in continuum.equations for name in right.names()}
    is_graph = len(given) == len(continuum.equations) > 1 and not given & free
    if not is_graph or continuum.undetermined:
        return None
    return bounded(lambda: _working(Algebra(model, symbolic=True), continuum)) or bounded(
        lambda: _working(Algebra(model, symbolic=False), continuum)
    )


def _working(system: Algebra, continuum: Continuum) -> Linearised | None:
    """None in symbols for a continuum that moves with the parameters, since it is known only for their values."""
    given = {system.convert(left): system.convert(right) for left, right in continuum.equations}
    if not all(is_zero(rate.xreplace(given)) for rate in system.rates):
        return None
    matrix = sp.Matrix(system.jacobian).xreplace(given).applyfunc(sp.cancel)
    z = sp.Dummy()
    across = sp.Poly(matrix.charpoly().all_coeffs()[: len(given) + 1], z).as_expr()
    eigenvalues = []
    rest = sp.S.One
    for factor, power in sp.factor_list(sp.numer(sp.together(across)), z)[1]:
        if sp.degree(factor, z) == 1:
            eigenvalues += [sp.cancel(z - factor / factor.diff(z))] * power
        else:
            rest *= factor**power
    leading, *others = sp.Poly(rest, z).all_coeffs()
    return Linearised(
        jacobian=[[system.tidy(neatest(entry)) for entry in row] for row in matrix.tolist()],
        eigenvalues=[system.tidy(neatest(value)) for value in eigenvalues],
        coefficients=[system.tidy(neatest(sp.cancel(other / leading))) for other in others],
    )
