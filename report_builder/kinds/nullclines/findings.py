from report_builder.kinds.shared.plane.findings import Plane


class Findings(Plane):
    pass
