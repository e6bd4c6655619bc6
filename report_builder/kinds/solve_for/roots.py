"""What follows for a solution from the task alone."""

from report_builder.kinds.shared.scans.findings import Point
from report_builder.kinds.solve_for.findings import Meeting
from report_builder.kinds.solve_for.settings import SolveForTask, gap_at
from report_builder.mathematics.scans.demand_findings import Derivation
from report_builder.model.expressions.folding import with_values
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model


def meeting_of(task: SolveForTask, beside: list[Point]) -> Meeting:
    sides = [gap > 0 for point in beside if abs(gap := gap_at(task, point)) > 0]
    if len(sides) < 2:
        return "ends"
    return "touches" if sides[0] == sides[1] else "crosses"


def model_in_signs(task: SolveForTask, value: float) -> Model:
    return task.model.with_values({task.prepared.parameter: value}).signs_only()


def in_numbers(task: SolveForTask, derivation: Derivation, formula: Node) -> Node:
    return with_values(formula, dict(task.model.parameters) | derivation.letters)
