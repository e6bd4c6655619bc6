"""The `models` of a project: equations parsed, names resolved, labels attached."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from report_builder.core.errors import InputError
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import canonical, is_name
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, constant, declared
from report_builder.project.schema import ModelSection, Time, Variable

_GROUP_SIZES = {"dozen": 12.0, "hundred": 100.0, "thousand": 1e3, "million": 1e6, "billion": 1e9}


@dataclass(frozen=True)
class DescribedModel:
    """A model together with the words that describe it."""

    name: str
    title: str
    model: Model
    variables: dict[str, Variable]
    meanings: dict[str, str]
    time_unit: str
    populations: bool

    def with_parameters(self, changes: dict[str, str]) -> "DescribedModel":
        values = dict(self.model.parameters)
        for typed, value in changes.items():
            values[declared(typed, values, "model's parameters", "parameters", typed)] = constant(value)
        model = replace(self.model, parameters=tuple(values.items()))
        with _at("parameters"):
            check_constants(model.rates, model.values)
        return replace(self, model=model)

    def unit_size(self, variable: str) -> float | None:
        entry = self.variables[variable]
        words = (word.removesuffix("s") for word in entry.unit.lower().split())
        return entry.per or next((_GROUP_SIZES[word] for word in words if word in _GROUP_SIZES), None)

    def head_count(self, variable: str, value: float) -> str:
        """'84 deer' for 7 dozen, if the unit is a small group and the count is whole; otherwise empty."""
        size, label = self.unit_size(variable) or 0, self.variables[variable].label
        count = value * size
        whole = 1 < size <= 100 and count >= 2 and abs(count - round(count)) < 1e-9 * count
        return f"{round(count):,} {label}" if whole and label else ""

    def amount(self, variable: str, typed: Any) -> float:
        """A starting value: a number, or a count such as '6 lions' converted to the variable's unit."""
        match = re.fullmatch(r"(.*[\d.])\s+([^\W\d]{2,}(?: [^\W\d]+)*)", str(typed).strip())
        if not match or match[2] == "pi":
            return evaluate(constant(typed))
        count, words = evaluate(constant(match[1])), [word.removesuffix("s") for word in match[2].lower().split()]
        entry, size = self.variables[variable], self.unit_size(variable)
        unit, label = ([w.removesuffix("s") for w in text.lower().split()] for text in (entry.unit, entry.label))
        if size and words[0] in _GROUP_SIZES:
            return count * _GROUP_SIZES[words[0]] / size
        if words == unit:
            return count
        if set(words) <= {*label, *unit[1:], "individual", "animal"} and (size or not unit):
            return count / (size or 1)
        raise Invalid(
            f"'{typed}' cannot be converted to the unit of {variable}.",
            f"Give a plain number, or add variables: {{{variable}: {{label: {match[2]}, unit: dozens}}}}.",
        )


@contextmanager
def _at(*path: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Invalid(error.cause, error.remedy, *path) from None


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
        with _at(group, key):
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
