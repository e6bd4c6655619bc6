"""What a build has made, before any of it is written."""

from dataclasses import dataclass, field

from report_builder.core.errors import ReportBuilderError
from report_builder.kinds.shared.findings import TaskFindings
from report_builder.project.tasks import AnyTask


@dataclass
class Product:
    """`failure` is an error that spoils only one format, to be raised after the rest has been written."""

    results: dict[str, TaskFindings]
    tasks: dict[str, AnyTask] = field(default_factory=dict)
    files: dict[str, bytes] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    failure: ReportBuilderError | None = None
