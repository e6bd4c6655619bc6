"""The starts and the span of a task as they were typed, for a question, which has no findings to take them from."""

from functools import partial

from report_builder.document.templating import phrases
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import Node
from report_builder.project.conditions import WithSteps
from report_builder.project.tasks import AnyTask

# A value that so many digits give exactly is printed as a decimal.
_SHORT_DECIMAL = 6


def typed_starts(task: AnyTask) -> list[dict[str, Node]]:
    """Of each start, the values that no short decimal gives, such as pi or 1/3."""
    return [{name: typed for name, typed in start.items() if _is_long(typed)} for start in printed_starts(task)]


def printed_starts(task: AnyTask) -> list[dict[str, Node]]:
    """A parameter keeps its letter if the task varies it, or if its value answers an earlier question."""
    free = task.settings.free_parameters(task.model) if task.settings.starts_follow_parameters else []
    lettered = {*free, *task.described.borrowed}
    if not lettered:
        return list(task.exact.starts)
    fixed = {name: value for name, value in task.model.parameters if name not in lettered}
    return [{key: node.replace(fixed) for key, node in start.items()} for start in task.exact.lettered_starts]


def typed_time(task: AnyTask) -> Node | None:
    """The beginning of the span, if it is such a value."""
    span = task.exact.span
    return span[0] if span and _is_long(span[0]) else None


def span_tex(task: AnyTask) -> list[str]:
    """The two ends, with 2 pi as 2 pi."""
    return [_tex(end) for end in task.exact.span or ()]


def step_tex(task: AnyTask) -> dict[float, str]:
    """Each step size by its value, with pi/4 as pi/4."""
    steps = task.settings.steps if isinstance(task.settings, WithSteps) else []
    return dict(zip(steps, map(_tex, task.exact.steps), strict=True))


def start_tex(task: AnyTask) -> list[str | None]:
    """Each start as a number or a point, or None where its decimals say it all."""
    points = [list(start.values()) for start in printed_starts(task)]
    tex = partial(_tex, symbols=task.model.symbols)
    return [phrases.as_point(list(map(tex, point))) if any(map(_is_long, point)) else None for point in points]


def _tex(typed: Node, symbols: dict[str, str] | None = None) -> str:
    is_formula = _is_long(typed) and typed.op != "number"
    return latex(typed, symbols or {}, inline=True) if is_formula else phrases.given(evaluate(typed))


def _is_long(typed: Node) -> bool:
    if typed.names():
        return True
    value = evaluate(typed)
    return float(f"{value:.{_SHORT_DECIMAL}g}") != value
