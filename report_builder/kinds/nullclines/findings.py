"""What a nullclines task finds: a phase plane without orbits."""

from report_builder.kinds.shared.plane.findings import Plane


class Findings(Plane):
    pass
