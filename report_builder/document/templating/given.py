"""A task's conditions as LaTeX, whether it gave them as conditions or as starts."""

from typing import Protocol, runtime_checkable

from report_builder.document.templating.typed import printed_starts
from report_builder.mathematics.textbook.problem import starting_from
from report_builder.model.conditions import Condition, ConditionTerm
from report_builder.model.expressions.latex import latex
from report_builder.model.expressions.tree import ONE, Node, name, product
from report_builder.model.system import Model
from report_builder.project.tasks import AnyTask


@runtime_checkable
class WithConditions(Protocol):
    """What a kind that takes conditions has prepared."""

    @property
    def conditions(self) -> list[Condition]: ...


def given_tex(task: AnyTask) -> list[list[str]]:
    """For each set of conditions, each condition."""
    if isinstance(task.prepared, WithConditions) and task.prepared.conditions:
        cases = [tuple(task.prepared.conditions)]
    else:
        span = task.exact.span
        cases = [starting_from(span[0], start) for start in printed_starts(task)] if span else []
    return [[_condition_tex(condition, task.model) for condition in case] for case in cases]


def _condition_tex(condition: Condition, model: Model) -> str:
    # Each y(a) stands in the sum as a name, so that coefficients and signs print as in any formula.
    stand_ins = {f"value{index}": _value_tex(term, model) for index, term in enumerate(condition.terms)}
    terms = tuple(_multiple(term.coefficient, name(key)) for key, term in zip(stand_ins, condition.terms, strict=True))
    left = latex(Node("add", terms) if len(terms) > 1 else terms[0], model.symbols | stand_ins, inline=True)
    return f"{left} = {model.tex(condition.value, inline=True)}"


def _value_tex(term: ConditionTerm, model: Model) -> str:
    return f"{model.symbols[term.variable]}({model.tex(term.at, inline=True)})"


def _multiple(coefficient: Node, of: Node) -> Node:
    if coefficient.op == "neg":
        return Node("neg", (_multiple(coefficient.args[0], of),))
    return of if coefficient == ONE else product([coefficient, of])
