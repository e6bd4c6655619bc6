"""What the equilibria of a population model say about its long run."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.stability.findings import Equilibrium

# The positive equilibria of a phase line: two stable levels with a threshold between them, one level that is stable,
# no level at all, or any other pattern.
Regime = Literal["bistable", "single", "none", "other"]
# The same, with a single stable level told apart by the side of a dividing level on which it lies.
SplitRegime = Literal["bistable", "low", "high", "none", "other"]


class Settling(Record):
    """The stable state of several species. `point` and `survivors` are given where there is exactly one."""

    kind: Literal["coexistence", "alone", "some", "extinction", "several", "none"]
    point: Equilibrium | None = None
    survivors: list[str] = []


def regime_of(positive: list[Equilibrium]) -> Regime:
    """`positive` are the positive equilibria, in increasing order."""
    match [point.stability for point in positive]:
        case ["stable", "unstable", "stable"]:
            return "bistable"
        case ["stable"]:
            return "single"
        case []:
            return "none"
    return "other"


def settling_of(feasible: list[Equilibrium]) -> Settling:
    """`feasible` are the equilibria with no negative coordinate."""
    stable = [point for point in feasible if point.meaningful_stability == "stable"]
    if not stable:
        return Settling(kind="none")
    if len(stable) > 1:
        return Settling(kind="several")
    point = stable[0]
    survivors = [name for name, size in point.state.items() if size > 0]
    if point.positive:
        return Settling(kind="coexistence", point=point, survivors=survivors)
    if not survivors:
        return Settling(kind="extinction", point=point)
    return Settling(kind="alone" if len(survivors) == 1 else "some", point=point, survivors=survivors)
