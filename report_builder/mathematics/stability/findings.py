"""Equilibria and their stability, as plain records that load without a numerical library."""

from report_builder.core.records import Record, Region
from report_builder.mathematics.stability.continuum_findings import (
    Behaviour,
    Continuum,
    Linearised,
    Shape,
    Stretch,
    Threshold,
)
from report_builder.mathematics.stability.periodic_findings import Periodic
from report_builder.mathematics.stability.point_findings import Equilibrium, Flow, PointType, Reason, Stability

__all__ = [
    "Behaviour",
    "Continuum",
    "Equilibria",
    "Equilibrium",
    "Flow",
    "Linearised",
    "Periodic",
    "PointType",
    "Reason",
    "Shape",
    "Stability",
    "Stretch",
    "Threshold",
]


class Equilibria(Record):
    """All that were found. `complete` means that there is proof of no others."""

    points: list[Equilibrium]
    continua: list[Continuum] = []
    complete: bool
    searched: Region = {}
    # For one variable: where the rate is undefined or jumps, and so may change sign without vanishing.
    breaks: list[float] = []
    # Where the rates are periodic: all the equilibria, of which `points` are those in the region that was searched.
    periodic: Periodic | None = None
