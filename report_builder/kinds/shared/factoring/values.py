"""What the equilibria in symbols come to at the model's own values."""

import math

from report_builder.mathematics import precise
from report_builder.mathematics.derivations.factoring_findings import SymbolicPoint
from report_builder.mathematics.symbolic.algebra import exact
from report_builder.model.system import Model


def values_of(model: Model, point: SymbolicPoint) -> list[float]:
    """NaN for a coordinate that is not real. In doubles, a discriminant of zero could round to either side."""
    values = [precise.maybe(exact(model).convert(coordinate), {}) for coordinate in point.coordinates]
    return [math.nan if value is None else float(value) for value in values]
