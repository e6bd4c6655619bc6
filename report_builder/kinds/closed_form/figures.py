"""The particular solutions against time."""

from report_builder.kinds.shared.runs.figures import components

FIGURES = {"curves": components}
