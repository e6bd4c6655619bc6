"""The `models` of a project: equations parsed, names resolved, labels attached."""

import re
from collections.abc import Sequence
from dataclasses import replace

from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import canonical, is_name
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, constant, declared, invalid_at
from report_builder.project.models import DescribedModel
from report_builder.project.schema import ModelSection, Time, Variable


def variable_of(key: str, time: str) -> str:
    """The x of the keys x, x', x'(t), dx/dt and ẋ."""
    text = re.sub("[’′´‘]", "'", key).replace(" ", "").replace("ẋ", "x'").replace("ẏ", "y'").replace("ż", "z'")
    if re.search(r"''|″|^d(\^?2|²)\w+/", text):
        remedy = "Write it as two first-order equations: x: v, and v: the second derivative."
        raise Invalid(f"'{key}' is a second derivative.", remedy, "equations", key)
    if match := re.fullmatch(r"d(\w+)/d(\w+)", text):
        if canonical(match[2]) != canonical(time):
            cause = f"'{key}' differentiates by {match[2]}, but the independent variable is {time}."
            raise Invalid(cause, f"Add time: {{symbol: {match[2]}}} at the top of the file.", "equations", key)
        return match[1]
    return text.removesuffix(f"({time})").removesuffix("'")


def _check_names(named: Sequence[tuple[str, tuple[str, ...]]], time: str) -> None:
    seen = {canonical(time): "the independent variable"}
    for text, path in named:
        if not is_name(text):
            raise Invalid(f"'{text}' is not a name.", "Start with a letter, then use letters, digits or _.", *path)
        if canonical(text) in seen:
            raise Invalid(f"'{text}' is already {seen[canonical(text)]}.", "Give one of them another name.", *path)
        seen[canonical(text)] = f"declared under {path[0]}"


def read_model(model_name: str, section: ModelSection, time: Time) -> DescribedModel:
    if not section.equations:
        raise Invalid("The model has no equations.", "Add equations: {x: r*x}, one for each variable.")
    keys = [(variable_of(key, time.symbol), key) for key in section.equations]
    heads = {key: [part for part in re.split(r"[(), ]+", key) if part] or [key] for key in section.definitions}
    _check_names(
        [(variable, ("equations", key)) for variable, key in keys]
        + [(key, ("parameters", key)) for key in section.parameters]
        + [(head[0], ("definitions", key)) for key, head in heads.items()],
        time.symbol,
    )
    variables = tuple(variable for variable, _ in keys)
    parameters = {key: constant(value) for key, value in section.parameters.items()}
    values = {key: evaluate(value) for key, value in parameters.items()}
    definitions: dict[str, Definition] = {}

    def read(group: str, key: str, extra: tuple[str, ...] = ()) -> Node:
        with invalid_at(group, key):
            text = getattr(section, group)[key]
            node = parse(text, [*parameters, *extra], variables=variables, time=time.symbol, definitions=definitions)
            check_constants([node], {key: value for key, value in values.items() if key not in extra})
            return node

    for key, (defined, *formal) in heads.items():
        body = read("definitions", key, tuple(formal))
        used = [variable for variable in (time.symbol, *variables) if variable in body.names()]
        definitions[defined] = Definition(tuple(formal or used), body, bool(formal))
    rates = tuple(read("equations", key) for _, key in keys)
    for rate, (_, key) in zip(rates, keys, strict=True):
        if unbound := set(rate.names()) - {time.symbol, *variables, *parameters}:
            raise Invalid(f"{min(unbound)} has no value here.", "Give the definition its arguments.", "equations", key)

    entries = {declared(key, variables, "variables", "variables", key): v for key, v in section.variables.items()}
    everything = [*variables, *parameters, *definitions]
    printed = {variable: entry.symbol for variable, entry in entries.items() if entry.symbol}
    printed |= {declared(key, everything, "model's names", "symbols", key): v for key, v in section.symbols.items()}
    _check_names([(printed.get(key, key), ("symbols", key)) for key in everything], time.symbol)
    shown = tuple(Node("defined", (d.body, *map(name, d.arguments)), key) for key, d in definitions.items())
    model = Model(variables, rates, tuple(parameters.items()), time.symbol, tuple(printed.items()), shown)
    described = DescribedModel(
        name=model_name,
        title=section.title,
        model=model,
        variables={variable: entries.get(variable) or Variable.model_construct() for variable in variables},
        meanings={declared(k, parameters, "parameters", "meanings", k): v for k, v in section.meanings.items()},
        time_unit=time.unit,
        populations=False,
    )
    guess = any(map(described.unit_size, variables)) or _nothing_from_nothing(model)
    return replace(described, populations=guess if section.populations is None else section.populations)


def _nothing_from_nothing(model: Model) -> bool:
    """Whether the variables interact and each rate vanishes with its own, the mark of a population model."""
    probe = {key: 0.37 + 0.11 * index for index, key in enumerate((model.time, *model.variables))} | model.values
    interacting = any(len(set(rate.names()) & set(model.variables)) > 1 for rate in model.rates)
    return interacting and all(
        evaluate(rate, probe | {variable: 0.0}) == 0 and not any(node.op == "call" for node in rate.walk())
        for variable, rate in zip(model.variables, model.rates, strict=True)
    )
