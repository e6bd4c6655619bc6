"""The checks on nullclines, equilibria and Jacobians in symbols."""

import math
from collections.abc import Iterable

from report_builder.core.records import Region
from report_builder.evidence.crossings import misses_a_crossing
from report_builder.evidence.factoring import factoring_holds
from report_builder.evidence.probe import Probe
from report_builder.kinds.shared.checks import Check, Method, Topic
from report_builder.kinds.shared.factoring.values import values_of
from report_builder.kinds.shared.once import once
from report_builder.kinds.shared.points.findings import WithFactoring
from report_builder.kinds.shared.points.matching import matching
from report_builder.mathematics.derivations.factoring_findings import Factoring
from report_builder.model.system import Model

FACTORING = Method(
    name="derivation",
    topic=Topic.ALGEBRA,
    rank=2,
    description="factors, their zeros and Jacobians tested as identities, with a search for zeros left out",
)
FACTORS = FACTORING.model_copy(
    update={"description": "factors and their zeros tested as identities, with a search for zeros left out"}
)
FORMULAS = Method(
    name="formulas", topic=Topic.ALGEBRA, rank=3, description="equilibria in symbols against the numerical ones"
)


def check_factoring(model: Model, factoring: Factoring) -> Check:
    [check] = _derivation_checks(model, factoring)
    return check


@once
def _derivation_checks(model: Model, factoring: Factoring) -> list[Check]:
    method = FACTORING if len(factoring.jacobian) > 1 else FACTORS
    return [method.gave(factoring_holds(model, factoring) and not misses_a_crossing(model, factoring))]


def verify_factoring(model: Model, found: WithFactoring, region: Region) -> list[Check]:
    """Check the derivation in symbols, and that each point it gives is among those found in numbers."""
    if found.factoring is None:
        return []
    checks = [check_factoring(model, found.factoring)]
    states = [values_of(model, point) for point in found.factoring.points]
    states = list(filter(_finite, states))
    if states and not found.continua:
        expected = [state for state in states if _should_be_found(model, state, found.searched or region)]
        all_found = all(matching(state, found.points) is not None for state in expected)
        checks.append(FORMULAS.gave(all_found))
    return checks


def _should_be_found(model: Model, state: list[float], region: Region) -> bool:
    """Whether a formula's point is one that the search had to find."""
    for variable, value in zip(model.variables, state, strict=True):
        low, high = region.get(variable, (-math.inf, math.inf))
        if not low < value < high:
            return False
    # At special values of the parameters a formula may fall where the equations are undefined.
    return _finite(Probe(model)(state))


def _finite(values: Iterable[float]) -> bool:
    return all(map(math.isfinite, values))
