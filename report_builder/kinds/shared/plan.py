"""What `plot`, `measure` and `vary` ask of one model."""

from typing import Annotated

from report_builder.core import limits
from report_builder.core.records import Interval, Record
from report_builder.kinds.shared.measures.settings import require_within
from report_builder.kinds.shared.measures.subjects import shown_curves
from report_builder.kinds.shared.quantities.findings import quantities_in
from report_builder.kinds.shared.settings import expression
from report_builder.kinds.shared.variation import Variation
from report_builder.model.expressions.evaluate import check_constants
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import Measure
from report_builder.project.fields import NUMBER_OR_TEXT, Invalid, Several, invalid_at
from report_builder.project.models import DescribedModel

Curves = Several[Annotated[str, NUMBER_OR_TEXT]]


class Plan(Record):
    """The `curves` that are asked for, and the `quantities` that they or the measures name."""

    curves: list[Node]
    # Those that a figure shows as well, because they are measured.
    added_curves: list[Node]
    quantities: list[str]
    variation: Variation


def read_plan(
    described: DescribedModel, plot: list[str], measures: dict[str, Measure], variation: Variation, span: Interval
) -> Plan:
    curves = _read_curves(plot, described)
    measured = [side for measure in measures.values() for side in _sides(measure)]
    for model in variation.models(described.model):
        require_within(measures, model, span)
        with invalid_at("vary"):
            check_constants([*curves, *measured], model.values)
    quantities = quantities_in(described.model, [*curves, *measured])
    added = shown_curves(described.model, curves, measures.values())[len(curves) :]
    return Plan(curves=curves, added_curves=added, quantities=quantities, variation=variation)


def _sides(measure: Measure) -> list[Node]:
    return [side for side in (measure.subject, measure.level) if side]


def _read_curves(typed: list[str], described: DescribedModel) -> list[Node]:
    """Without `plot`, the unknowns."""
    model = described.model
    if len(typed) > limits.VARIABLES:
        raise Invalid(f"A figure holds at most {limits.VARIABLES} curves.", "Move some to another task.", "plot")
    chosen = [expression(text, described, "plot") for text in typed]
    unknowns = [Node("name", text=variable) for variable in model.variables if variable in model.orders]
    return list(dict.fromkeys(chosen)) or unknowns
