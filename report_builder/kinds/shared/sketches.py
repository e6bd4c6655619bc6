"""Which panels a reader of the HTML can draw solutions on: those where a point is a whole initial condition."""

from collections.abc import Iterable

from report_builder.core.records import State
from report_builder.kinds.shared.variation import Variation
from report_builder.model.expressions.code import plain
from report_builder.model.expressions.tree import Node
from report_builder.model.measures import lone_name
from report_builder.model.system import Model
from report_builder.plotting.plot import Sketch

# The models whose solutions a panel shows, by what tells them apart.
Models = dict[str, Model]


def in_plane(models: Model | Models) -> Sketch | None:
    """For a panel of the second variable against the first."""
    named = _named(models)
    is_whole = all(len(model.variables) == 2 and model.autonomous for model in named.values())
    return Sketch(models=named) if named and is_whole else None


def against_time(models: Model | Models, curves: Iterable[Node] = ()) -> Sketch | None:
    """For a panel against time, of the variables or else of the `curves`."""
    named = _named(models)
    shown = set(map(lone_name, curves))
    is_whole = all(len(model.variables) == 1 and shown <= set(model.variables) for model in named.values())
    return Sketch(models=named) if named and is_whole else None


def varied(model: Model, variation: Variation, members: Iterable[State]) -> Models:
    """The model for each set of values of the varied parameters."""
    models = {}
    for values in members:
        typed = variation.typed(values)
        label = ", ".join(f"{model.printed_name(name)} = {plain(value)}" for name, value in typed.items())
        models[label] = variation.model_for(model, values)
    return models


def _named(models: Model | Models) -> Models:
    return {"": models} if isinstance(models, Model) else models
