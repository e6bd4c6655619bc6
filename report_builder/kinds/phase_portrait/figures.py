from report_builder.kinds.shared.plane.figures import phase_plane
from report_builder.kinds.shared.runs.figures import components

FIGURES = {"plane": phase_plane, "curves": components}
