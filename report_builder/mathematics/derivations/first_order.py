"""The worked solution of one first-order equation, by the first method that succeeds."""

from collections.abc import Callable
from functools import partial

from report_builder.mathematics.derivations.findings import Solution
from report_builder.mathematics.derivations.integrating_factor import bernoulli, linear
from report_builder.mathematics.derivations.separable import separable
from report_builder.mathematics.derivations.working import Working
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.mathematics.symbolic.budget import attempt
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# A method gives None if the equation is not of its type.
Method = Callable[[Working], Solution | None]
_METHODS: tuple[Method, ...] = (separable, linear, bernoulli)


def solve_scalar(model: Model, start_time: Node) -> Solution:
    """The solution through x(start_time) = x0, in the symbols that `model` has."""
    if Algebra(model, symbolic=True).piecewise:
        return Solution(method="none")

    def work_by(method: Method) -> Solution | None:
        return method(Working(model, start_time))

    out_of_work = False
    for method in _METHODS:
        outcome = attempt(partial(work_by, method))
        if outcome.value:
            return outcome.value
        out_of_work |= outcome.out_of_work
    return Solution(method="none", out_of_work=out_of_work)
