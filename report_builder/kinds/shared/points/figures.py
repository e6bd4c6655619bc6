"""Equilibria as marks on a plot, and the colours of the solutions drawn among them."""

from report_builder.mathematics.stability.findings import Equilibrium, Stability
from report_builder.plotting.plot import Marks

# Red, blue and green are taken by the nullclines and the equilibria.
ORBIT_COLOURS = ("black", "purple", "orange", "brown", "teal")
# In the order of the legend.
STABILITY_LABELS: dict[Stability, str] = {
    "stable": "stable",
    "neutral": "neutrally stable",
    "semi-stable": "semi-stable",
    "unstable": "unstable",
    "undetermined": "undetermined",
}


def equilibrium_marks(points: list[Equilibrium]) -> list[Marks]:
    """In the plane or, for one variable, on the horizontal axis."""
    marks = []
    for stability, label in STABILITY_LABELS.items():
        group = [point for point in points if point.meaningful_stability == stability]
        if group:
            across = [point.value for point in group]
            up = [_height(point) for point in group]
            marks.append(Marks(x=across, y=up, marker=stability, label=label))
    return marks


def _height(point: Equilibrium) -> float:
    return point.values[1] if len(point.values) > 1 else 0.0
