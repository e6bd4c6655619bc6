"""A linear system with constant coefficients, as a matrix and a forcing."""

from dataclasses import dataclass

import sympy as sp

from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.functions import Expr, Floor, Switch
from report_builder.mathematics.textbook.systems.arithmetic import tidied

_NOT_CONSTANT = "the coefficients are not constant"


@dataclass(frozen=True)
class MatrixForm:
    """The derivative of this `order` of the vector of `state` equals `matrix` times that vector, plus `forcing`.

    The derivative is with respect to `time`, which is ln t for a system t x' = Ax.
    """

    state: list[str]
    order: int
    time: Expr
    matrix: Expr
    forcing: Expr

    @property
    def is_forced(self) -> bool:
        return any(entry != 0 for entry in self.forcing)


def obstacle(system: Algebra) -> str:
    """Why there is no matrix form; empty if there is one."""
    coefficients = _coefficients(system)
    switches = sp.Tuple(*system.rates).atoms(Switch, Floor, sp.DiracDelta)
    if coefficients.has(*system.variables) or any(switch.has(*system.variables) for switch in switches):
        return "the equations are not linear"
    return _NOT_CONSTANT if coefficients.free_symbols else ""


def _coefficients(system: Algebra) -> Expr:
    return sp.Matrix(system.jacobian).applyfunc(_cancelled)


# Every method for systems asks again. The cache is SymPy's, which is emptied before any work is counted.
@sp.cacheit  # type: ignore[untyped-decorator]
def _cancelled(entry: Expr) -> Expr:
    return entry if entry.is_number else sp.cancel(entry)


def first_order_form(system: Algebra) -> MatrixForm:
    at_rest = dict.fromkeys(system.variables, sp.S.Zero)
    forcing = sp.Matrix([rate.xreplace(at_rest) for rate in system.rates])
    return MatrixForm(list(system.model.variables), 1, system.time, _coefficients(system).applyfunc(tidied), forcing)


def euler_form(system: Algebra, place: Expr) -> MatrixForm | None:
    """Of t x' = Ax, on the side of zero where `place` is; None for any other system."""
    t = system.time
    if set(system.model.orders.values()) != {1} or obstacle(system) != _NOT_CONSTANT:
        return None
    matrix = (t * _coefficients(system)).applyfunc(sp.cancel)
    at_rest = sp.Matrix(system.rates).xreplace(dict.fromkeys(system.variables, sp.S.Zero))
    if matrix.free_symbols or any(entry != 0 for entry in at_rest):
        return None
    return MatrixForm(
        list(system.model.variables), 1, sp.log(-t if place < 0 else t), matrix.applyfunc(tidied), at_rest
    )


def second_order_form(system: Algebra) -> MatrixForm | None:
    """None unless there are several equations, all of second order and with no first derivatives."""
    orders = system.model.orders
    if len(orders) < 2 or set(orders.values()) != {2}:
        return None
    whole = first_order_form(system)
    places = [whole.state.index(unknown) for unknown in orders]
    speeds = [whole.state.index(f"{unknown}'") for unknown in orders]
    if any(entry != 0 for entry in whole.matrix[speeds, speeds]):
        return None
    return MatrixForm(list(orders), 2, system.time, whole.matrix[speeds, places], whole.forcing[speeds, :])
