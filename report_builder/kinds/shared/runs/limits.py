"""The exact form of the equilibrium that a solution tends to."""

import numpy as np

from report_builder.core import numbers
from report_builder.core.errors import InputError
from report_builder.core.tolerances import AGREEMENT
from report_builder.mathematics.solutions.findings import Fate
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.model.expressions.tree import Node, number
from report_builder.model.system import Model

# With more variables the search for equilibria costs more than a formula is worth.
_MOST_VARIABLES = 2
# A computed limit this near to its printed decimals is taken to be them.
_SAME_DECIMAL = 1e-9


def limit_formulas(model: Model, fate: Fate) -> list[Node]:
    """A formula for each coordinate of the limit: the number itself, where no better one is known."""
    return _exact_limit(model, fate) or [number(value) for value in (fate.limit or {}).values()]


def _exact_limit(model: Model, fate: Fate) -> list[Node] | None:
    """The formulas of the limit, if they are found and say more than its decimals."""
    if fate.kind != "equilibrium" or not fate.limit or not model.autonomous or len(fate.limit) > _MOST_VARIABLES:
        return None
    values = list(fate.limit.values())
    if np.allclose([float(numbers.decimals(value)) for value in values], values, rtol=_SAME_DECIMAL, atol=0):
        return None
    try:
        found = find_equilibria(model)
    except InputError:
        return None
    for point in found.periodic.members_beside(fate.limit) if found.periodic else found.points:
        if np.allclose(point.values, values, rtol=AGREEMENT, atol=0) and point.exact_says_more():
            return point.formulas
    return None
