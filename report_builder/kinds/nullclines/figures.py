from report_builder.kinds.shared.plane.figures import phase_plane

FIGURES = {"plane": phase_plane}
