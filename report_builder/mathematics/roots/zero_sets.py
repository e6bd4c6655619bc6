"""The common zeros of some expressions: the values that both solvers return."""

from dataclasses import dataclass, field

from report_builder.core.records import Interval
from report_builder.mathematics.precise import Real
from report_builder.mathematics.symbolic.functions import Expr

Box = dict[Expr, Interval]


@dataclass
class Zero:
    at: dict[Expr, Real]
    exact: dict[Expr, Expr] = field(default_factory=dict)

    def inside(self, box: Box) -> bool:
        # Bounds are floats, so a root at 8/3 or pi may miss its own bound by a rounding error.
        return all(
            low - 1e-15 * abs(low) <= self.at[key] <= high + 1e-15 * abs(high) for key, (low, high) in box.items()
        )


@dataclass
class Family:
    """Zeros that are not isolated: where `equations` vanish or, for one unknown, an `interval`."""

    equations: list[Expr]
    dimension: int = 1
    interval: Interval | None = None


@dataclass
class Zeros:
    points: list[Zero] = field(default_factory=list)
    families: list[Family] = field(default_factory=list)
    complete: bool = False
    searched: Box = field(default_factory=dict)
