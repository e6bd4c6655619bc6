from report_builder.mathematics.stability.findings import Equilibrium
from report_builder.plotting.plot import Marks

ORBIT_COLOURS = ("black", "purple", "orange", "brown", "teal")
STABILITY_LABELS = {
    "stable": "stable",
    "neutral": "neutrally stable",
    "semi-stable": "semi-stable",
    "unstable": "unstable",
    "undetermined": "undetermined",
}


def equilibrium_marks(points: list[Equilibrium]) -> list[Marks]:
    """In the plane or, for one variable, on the horizontal axis."""
    groups = (
        (stability, label, [p for p in points if p.stability == stability])
        for stability, label in STABILITY_LABELS.items()
    )
    return [
        Marks.model_validate(
            {
                "x": [p.value for p in group],
                "y": [(*p.values, 0)[1] for p in group],
                "marker": stability,
                "label": label,
            }
        )
        for stability, label, group in groups
        if group
    ]
