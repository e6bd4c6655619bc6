"""The checks on nullclines, equilibria and Jacobians in symbols."""

import math
from collections.abc import Iterable

from report_builder.core.records import Region
from report_builder.evidence.factoring import factoring_holds
from report_builder.evidence.probe import Probe
from report_builder.kinds.shared.algebra.verify import DERIVATION
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.points.findings import WithFactoring
from report_builder.kinds.shared.points.matching import matching, symbolic_values
from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.model.system import Model

FORMULAS = Method(
    name="formulas", topic=Topic.ALGEBRA, rank=3, description="equilibria in symbols against the numerical ones"
)

# A formula that gives a coordinate this large is taken to have divided by a zero that rounding left at about 1e-16.
DIVIDED_BY_ZERO = 1e12


def check_factoring(model: Model, factoring: Factoring) -> Check:
    return DERIVATION.gave(factoring_holds(model, factoring))


def verify_factoring(model: Model, found: WithFactoring, region: Region) -> list[Check]:
    """Check the derivation in symbols, and that each point it gives is among those found in numbers."""
    if found.factoring is None:
        return []
    checks = [check_factoring(model, found.factoring)]
    states = [state for state in symbolic_values(model, found.factoring) if _finite(state)]
    if states and not found.continua:
        expected = [state for state in states if _should_be_found(model, state, found.searched or region)]
        all_found = all(matching(state, found.points) is not None for state in expected)
        checks.append(FORMULAS.gave(all_found))
    return checks


def _should_be_found(model: Model, state: list[float], region: Region) -> bool:
    """Whether a formula's point is one that the search had to find."""
    for variable, value in zip(model.variables, state, strict=True):
        low, high = region.get(variable, (-math.inf, math.inf))
        if not low < value < high or abs(value) >= DIVIDED_BY_ZERO:
            return False
    # At special values of the parameters a formula may fall where the equations are undefined.
    return _finite(Probe(model)(state))


def _finite(values: Iterable[float]) -> bool:
    return all(map(math.isfinite, values))
