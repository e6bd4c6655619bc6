"""The figures of a phase portrait: the plane, and its orbits against time."""

from report_builder.kinds.phase_portrait.findings import Findings
from report_builder.kinds.phase_portrait.settings import PhasePortraitTask
from report_builder.kinds.shared.plane.figures import phase_plane
from report_builder.kinds.shared.runs.figures import components
from report_builder.mathematics.solutions.findings import Curve
from report_builder.plotting.plot import Line, Plot


def plane(task: PhasePortraitTask, findings: Findings, index: int | None) -> Plot:
    typical = _thin_lines(findings.typical, "orbits", "grey")
    # The author's orbits are the subject, so beside them the separatrices are pale.
    separatrices = _thin_lines(findings.separatrices, "separatrices", "mist" if findings.runs else "teal")
    return phase_plane(task, findings, background=typical + separatrices)


def _thin_lines(curves: list[Curve], label: str, colour: str) -> list[Line]:
    return [Line(x=x, y=y, label=label, colour=colour, width=0.8, arrows=1) for x, y in curves]


FIGURES = {"plane": plane, "curves": components}
