"""What the measures come to for one value of a parameter."""

from report_builder.core.records import Record
from report_builder.kinds.shared.runs.run import Run
from report_builder.mathematics.measures.findings import Measured


class Trial(Record):
    measures: dict[str, Measured]
    stiff: bool
    # The solution, if it dies out, comes to rest or breaks off within its span, or does not stay bounded and alive
    # for a steady amplitude.
    short_run: Run | None = None
