"""Points, worded as the page templates word them."""

from report_builder.document.templating.phrases import plural
from report_builder.document.templating.printing import printable


def points_number(points: float | None) -> str:
    return "" if points is None else str(printable(points))


def points_text(points: float) -> str:
    return f"{points_number(points)} {plural(points, 'point')}"
