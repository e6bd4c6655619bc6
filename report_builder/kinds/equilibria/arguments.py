"""The argument that justifies the verdict on an equilibrium of a system."""

from typing import Literal

from report_builder.core.records import Record
from report_builder.mathematics.stability.findings import Equilibrium

Ground = Literal[
    # The linearisation decides, or there is none.
    "saddle",
    "one growing direction",
    "half-plane",
    "linear center",
    "no derivative",
    # The linearisation leaves it open.
    "closed level curves",
    "open level curves",
    "symmetry",
    "lyapunov",
    "center-manifold",
    "decoupled",
    "none",
]

# On these grounds the argument differs with the verdict. On the others it is always the same.
_VARYING: tuple[Ground, ...] = ("half-plane", "lyapunov", "center-manifold", "decoupled")


class Argument(Record):
    """Points with equal arguments are justified in the same words."""

    ground: Ground
    # Where the linearisation leaves it open: whether that is for a pair of imaginary eigenvalues, or for a zero.
    critical: Literal["imaginary", "zero"] | None = None
    verdict: str = ""


def linearisation_decides(point: Equilibrium) -> bool:
    return _linear_ground(point) not in (None, "no derivative")


def argument_for(point: Equilibrium) -> Argument:
    ground = _linear_ground(point)
    critical: Literal["imaginary", "zero"] | None = None
    if ground is None:
        ground = _nonlinear_ground(point)
        critical = "imaginary" if point.purely_imaginary else "zero"
    verdict = point.verdict if ground in _VARYING else ""
    return Argument(ground=ground, critical=critical, verdict=verdict)


def grouped_by_argument(points: list[Equilibrium]) -> list[list[Equilibrium]]:
    """In the order in which each argument is first needed."""
    groups: dict[Argument, list[Equilibrium]] = {}
    for point in points:
        groups.setdefault(argument_for(point), []).append(point)
    return list(groups.values())


def _linear_ground(point: Equilibrium) -> Ground | None:
    if point.reason == "eigenvalues":
        if point.type == "saddle":
            return "saddle"
        return "half-plane" if point.hyperbolic else "one growing direction"
    if point.reason == "linear":
        return "linear center"
    if not point.eigenvalues:
        return "no derivative"
    return None


def _nonlinear_ground(point: Equilibrium) -> Ground:
    match point.reason:
        case "conserved":
            return "closed level curves" if point.type == "center" else "open level curves"
        case "symmetry" | "lyapunov" | "center-manifold" | "decoupled":
            return point.reason
    return "none"
