"""One entry under `models` to a described model: equations parsed, names resolved, labels attached."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from report_builder.model.equations import Equation
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import PRIME, canonical, is_name, plain_primes
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, constant, declared, invalid_at
from report_builder.project.models import DescribedModel
from report_builder.project.populations import looks_like_populations
from report_builder.project.schema import ModelSection, Time, Variable

_DOTTED_LETTERS = str.maketrans({"ẋ": "x'", "ẏ": "y'", "ż": "z'"})
_SECOND_DERIVATIVE = re.compile(r"''|^d(\^?2|²)\w+/")
_FIRST_DERIVATIVE = re.compile(r"d(?P<variable>\w+)/d(?P<time>\w+)")


class _Declaration(NamedTuple):
    """A name, and the group and key of the model's section that introduce it."""

    name: str
    group: str
    key: str


def read_model(model_name: str, section: ModelSection, time: Time) -> DescribedModel:
    if not section.equations:
        raise Invalid("The model has no equations.", "Add equations: {x: r*x}, one for each variable.")
    formulas = _Formulas(section, time.symbol)
    variables = formulas.variables
    entries = {declared(key, variables, "variables", "variables", key): v for key, v in section.variables.items()}
    model = Model.from_equations(
        formulas.equations,
        parameters=tuple(formulas.parameters.items()),
        time=time.symbol,
        printed_as=_printed_names(section, entries, formulas.names, time.symbol),
        definitions=formulas.definition_nodes(),
    )
    meanings = {declared(key, model.values, "parameters", "meanings", key): v for key, v in section.meanings.items()}
    described = DescribedModel(
        name=model_name,
        title=section.title,
        model=model,
        variables={variable: entries.get(variable) or Variable.model_construct() for variable in variables},
        meanings=meanings,
        time_unit=time.unit,
        populations=bool(section.populations),
    )
    if section.populations is None:
        described = replace(described, populations=looks_like_populations(described))
    return replace(described, model=replace(model, populations=described.populations))


class _Formulas:
    """The parameters, definitions and equations of a section, each read in the names declared before it."""

    def __init__(self, section: ModelSection, time: str) -> None:
        self._time = time
        self.variables = [_variable_of(key, time) for key in section.equations]
        _check_names(self._declarations(section), time)

        self.parameters = {key: constant(value) for key, value in section.parameters.items()}
        self._values = {key: evaluate(value) for key, value in self.parameters.items()}
        self._definitions: dict[str, Definition] = {}
        for key, text in section.definitions.items():
            self._define(key, text)
        rates = {key: self._read(text, "equations", key) for key, text in section.equations.items()}
        for key, rate in rates.items():
            self._check_bound(rate, key)
        self.equations = tuple(map(Equation.of_rate, self.variables, rates.values()))

    @property
    def names(self) -> list[str]:
        return [*self.variables, *self.parameters, *self._definitions]

    def definition_nodes(self) -> tuple[Node, ...]:
        """Each definition applied to its own arguments, as a report shows it."""
        nodes = []
        for defined, definition in self._definitions.items():
            arguments = map(name, definition.arguments)
            nodes.append(Node("defined", (definition.body, *arguments), defined))
        return tuple(nodes)

    def _declarations(self, section: ModelSection) -> list[_Declaration]:
        keyed_variables = zip(self.variables, section.equations, strict=True)
        found = [_Declaration(variable, "equations", key) for variable, key in keyed_variables]
        found += [_Declaration(key, "parameters", key) for key in section.parameters]
        found += [_Declaration(_signature(key)[0], "definitions", key) for key in section.definitions]
        return found

    def _read(self, text: str, group: str, key: str, arguments: Sequence[str] = ()) -> Node:
        names = [*self.parameters, *arguments]
        # An argument hides a parameter of the same name.
        constants = {parameter: value for parameter, value in self._values.items() if parameter not in arguments}
        with invalid_at(group, key):
            node = parse(text, names, variables=self.variables, time=self._time, definitions=self._definitions)
            check_constants([node], constants)
        return node

    def _define(self, key: str, text: str) -> None:
        defined, *arguments = _signature(key)
        body = self._read(text, "definitions", key, arguments)
        used = [variable for variable in (self._time, *self.variables) if variable in body.names()]
        self._definitions[defined] = Definition(tuple(arguments or used), body, declared_as_function=bool(arguments))

    def _check_bound(self, rate: Node, key: str) -> None:
        """A definition that is used without arguments leaves its own in the rate."""
        unbound = set(rate.names()) - {self._time, *self.variables, *self.parameters}
        if unbound:
            raise Invalid(f"{min(unbound)} has no value here.", "Give the definition its arguments.", "equations", key)


def _signature(key: str) -> list[str]:
    """H, x and y for the key H(x, y)."""
    return re.findall(r"[^(), ]+", key) or [key]


def _variable_of(key: str, time: str) -> str:
    """The x of the keys x, x', x'(t), dx/dt and ẋ."""
    text = plain_primes(key).replace(" ", "").translate(_DOTTED_LETTERS)
    if _SECOND_DERIVATIVE.search(text):
        remedy = "Write it as two first-order equations: x: v, and v: the second derivative."
        raise Invalid(f"'{key}' is a second derivative.", remedy, "equations", key)
    quotient = _FIRST_DERIVATIVE.fullmatch(text)
    if not quotient:
        return text.removesuffix(f"({time})").removesuffix(PRIME)
    if canonical(quotient["time"]) != canonical(time):
        cause = f"'{key}' differentiates by {quotient['time']}, but the independent variable is {time}."
        raise Invalid(cause, f"Add time: {{symbol: {quotient['time']}}} at the top of the file.", "equations", key)
    return quotient["variable"]


def _check_names(declarations: Sequence[_Declaration], time: str) -> None:
    roles = {canonical(time): "the independent variable"}
    for text, group, key in declarations:
        if not is_name(text):
            raise Invalid(f"'{text}' is not a name.", "Start with a letter, then use letters, digits or _.", group, key)
        spelling = canonical(text)
        if spelling in roles:
            raise Invalid(f"'{text}' is already {roles[spelling]}.", "Give one of them another name.", group, key)
        roles[spelling] = f"declared under {group}"


def _printed_names(
    section: ModelSection, entries: dict[str, Variable], names: list[str], time: str
) -> tuple[tuple[str, str], ...]:
    """The names that print as others. No two may print alike."""
    printed = {variable: entry.symbol for variable, entry in entries.items() if entry.symbol}
    for key, symbol in section.symbols.items():
        printed[declared(key, names, "model's names", "symbols", key)] = symbol
    _check_names([_Declaration(printed.get(key, key), "symbols", key) for key in names], time)
    return tuple(printed.items())
