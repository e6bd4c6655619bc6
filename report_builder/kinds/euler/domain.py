"""The root or logarithm that stops a run when its argument turns negative."""

from dataclasses import replace

from report_builder.core.records import Interval
from report_builder.kinds.euler.runs import StepRun
from report_builder.kinds.euler.settings import EulerTask, with_values
from report_builder.kinds.euler.study import Study
from report_builder.mathematics.field import Field
from report_builder.mathematics.solutions.fixed_step import march
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

_NEED_A_POSITIVE_ARGUMENT = ("sqrt", "ln", "log", "log10")


def stopped_runs(task: EulerTask, studies: list[Study]) -> list[tuple[Model, StepRun]]:
    """Those that leave the domain, each with its own model."""
    return [(with_values(task, run.parameters).model, run) for study in studies for run in study.runs_out_of_domain]


def undefined_part(stopped: list[tuple[Model, StepRun]], span: Interval) -> Node | None:
    """The one part of the rates that stops all these runs: with its argument's sign ignored, each takes its step."""
    parts = {part for model, _ in stopped for part in restricted_parts(model)}
    if len(parts) != 1:
        return None
    [part] = parts
    argument, *others = part.args
    unsigned = Node(part.op, (Node("call", (argument,), "abs"), *others), part.text)
    return part if all(goes_on(model, run, span, part, unsigned) for model, run in stopped) else None


def restricted_parts(model: Model) -> set[Node]:
    nodes = (node for rate in model.rates for node in rate.expanded().walk())
    return {node for node in nodes if _is_restricted(node) and set(node.args[0].names()) - set(model.values)}


def goes_on(model: Model, run: StepRun, span: Interval, part: Node, stand_in: Node) -> bool:
    """Whether the step that the run could not take succeeds with `stand_in` in place of `part`."""

    def mended(node: Node) -> Node:
        return stand_in if node == part else Node(node.op, tuple(map(mended, node.args)), node.text)

    field = Field(replace(model, rates=tuple(mended(rate.expanded()) for rate in model.rates), equations=()))
    last_step = (run.end_time, min(run.end_time + run.step, span[1]))
    times, _ = march(field, run.method, list(run.final.values()), last_step, run.step)
    return len(times) > 1


def _is_restricted(node: Node) -> bool:
    if node.op == "pow":
        return not node.args[1].text.isdigit()
    return node.op == "call" and node.text in _NEED_A_POSITIVE_ARGUMENT
