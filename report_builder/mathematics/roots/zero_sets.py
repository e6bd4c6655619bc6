"""The common zeros of some expressions: the values that both solvers return."""

from dataclasses import dataclass, field

from report_builder.core.records import Interval
from report_builder.core.tolerances import DOUBLE_ROUNDING
from report_builder.mathematics.precise import Point
from report_builder.mathematics.symbolic.functions import Expr

Box = dict[Expr, Interval]


@dataclass
class Zero:
    """An isolated zero. `exact` has a formula for those of its coordinates that have a simple one."""

    at: Point
    exact: dict[Expr, Expr] = field(default_factory=dict)

    def inside(self, box: Box) -> bool:
        for unknown, (low, high) in box.items():
            # Bounds are floats, so a root at 8/3 or pi may miss its own bound by a rounding error.
            lowest = low - DOUBLE_ROUNDING * abs(low)
            highest = high + DOUBLE_ROUNDING * abs(high)
            if not lowest <= self.at[unknown] <= highest:
                return False
        return True


@dataclass
class Family:
    """Zeros that are not isolated: where `equations` vanish or, for one unknown, an `interval`."""

    equations: list[Expr]
    dimension: int = 1
    interval: Interval | None = None
    open_ends: tuple[bool, bool] = (False, False)


@dataclass
class Zeros:
    """Either proved `complete`, or all that a search of the box `searched` found."""

    points: list[Zero] = field(default_factory=list)
    families: list[Family] = field(default_factory=list)
    complete: bool = False
    searched: Box = field(default_factory=dict)
