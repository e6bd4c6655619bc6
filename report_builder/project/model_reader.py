"""One entry under `models` to a described model: equations parsed, names resolved, labels attached."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from report_builder.model.equation_parser import implied_time
from report_builder.model.equations import Equation
from report_builder.model.expressions.evaluate import check_constants, evaluate
from report_builder.model.expressions.names import canonical, is_name, split_derivative
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tree import Node, name
from report_builder.model.system import Model
from report_builder.project.fields import Invalid, constant, declared, invalid_at
from report_builder.project.models import DescribedModel
from report_builder.project.populations import looks_like_populations
from report_builder.project.quantity_reader import read_quantities
from report_builder.project.schema import ModelSection, Quantity, Time, Variable
from report_builder.project.typed_equations import typed_equations

# Letters that a reader takes for the independent variable, where they have no other meaning.
_USUAL_TIMES = ("x", "s", "r", "z", "theta", "tau")


class _Declaration(NamedTuple):
    """A name, and the group and key of the model's section that introduce it."""

    name: str
    group: str
    key: str | int


def read_model(model_name: str, section: ModelSection, project_time: Time) -> DescribedModel:
    if not section.equations:
        raise Invalid("The model has no equations.", "Add one such as equations: x' = r*x.")
    time = _time_of(section, project_time)
    try:
        formulas = _Formulas(section, time.symbol)
    except Invalid as fault:
        raise _with_advice_on_quantities(fault, section) or _with_advice_on_time(fault, section) from None
    variables = formulas.variables
    labelled = [*variables, *section.quantities]
    entries = {declared(key, labelled, "variables", "variables", key): v for key, v in section.variables.items()}
    entries |= {key: _words_of(entry, entries.get(key)) for key, entry in section.quantities.items()}
    printed_as = _printed_names(section, entries, formulas.names, time.symbol)
    with invalid_at("equations"):
        model = Model.from_equations(
            formulas.equations,
            parameters=tuple(formulas.parameters.items()),
            time=time.symbol,
            printed_as=printed_as,
            definitions=formulas.definition_nodes(),
        )
        model.check_values()
    model = replace(model, quantities=read_quantities(section.quantities, model, formulas.definitions))
    variables = list(model.variables)
    meanings = {declared(key, model.values, "parameters", "meanings", key): v for key, v in section.meanings.items()}
    described = DescribedModel(
        name=model_name,
        title=section.title,
        model=model,
        variables={variable: entries.get(variable) or Variable.model_construct() for variable in variables},
        meanings=meanings,
        time_unit=time.unit,
        populations=bool(section.populations),
        quantities={key: entries[key] for key in section.quantities},
    )
    if section.populations is None:
        described = replace(described, populations=looks_like_populations(described))
    return replace(described, model=replace(model, populations=described.populations))


def _words_of(quantity: Quantity, as_variable: Variable | None) -> Variable:
    """A quantity is labelled beside its formula, or under `variables`."""
    own = quantity.model_dump(exclude={"formula"}, exclude_unset=True)
    return (as_variable or Variable.model_construct()).model_copy(update=own)


def _time_of(section: ModelSection, project_time: Time) -> Time:
    """The model's own, else the project's, else the one that the equations name. A unit stays with its symbol."""
    own = section.time or Time.model_construct()
    stated = [time.symbol for time in (own, project_time) if "symbol" in time.model_fields_set]
    with invalid_at("equations"):
        symbol = stated[0] if stated else implied_time(section.equations) or own.symbol
    if not is_name(symbol):
        raise Invalid(f"'{symbol}' is not a name.", "Use a letter such as t.", "time")
    is_another = "symbol" in own.model_fields_set and symbol != project_time.symbol
    return Time(symbol=symbol, unit=own.unit or ("" if is_another else project_time.unit))


def _with_advice_on_quantities(fault: Invalid, section: ModelSection) -> Invalid | None:
    for key in section.quantities:
        if fault.cause == f"Unknown symbol '{key}'.":
            cause = f"{key} is a quantity, which the equations and definitions cannot use."
            return Invalid(cause, f"Move {key} to definitions.", *fault.path)
    return None


def _with_advice_on_time(fault: Invalid, section: ModelSection) -> Invalid:
    """Where an unknown symbol is all that is wrong, and it could be the independent variable, say how to make it so."""
    if not fault.cause.startswith("Unknown symbol"):
        return fault
    for symbol in _USUAL_TIMES:
        with suppress(Invalid):
            _Formulas(section, symbol)
            remedy = f"If {symbol} is the independent variable, add time: {symbol}. "
            return Invalid(fault.cause, remedy + "A new symbol needs a value under parameters.", *fault.path)
    return fault


class _Formulas:
    """The parameters, definitions and equations of a section, each read in the names declared before it."""

    def __init__(self, section: ModelSection, time: str) -> None:
        self._time = time
        constants = [_Declaration(key, "parameters", key) for key in section.parameters]
        constants += [_Declaration(_signature(key)[0], "definitions", key) for key in section.definitions]
        typed = typed_equations(section.equations, [constant.name for constant in constants], time)
        self._unknowns = [_Declaration(unknown.name, "equations", unknown.key) for unknown in typed.unknowns]
        self._quantities = [_Declaration(key, "quantities", key) for key in section.quantities]
        _check_names([*self._unknowns, *constants, *self._quantities], time)
        self.variables = typed.variables

        self.parameters = {key: constant(value) for key, value in section.parameters.items()}
        self._values = {key: evaluate(value) for key, value in self.parameters.items()}
        self.definitions: dict[str, Definition] = {}
        for key, text in section.definitions.items():
            self._define(key, text)
        keyed = typed.read(list(self.parameters), self.definitions)
        for position, equation in keyed:
            self._check(equation, position)
        self.equations = tuple(equation for _, equation in keyed)

    @property
    def names(self) -> list[str]:
        varying = [declaration.name for declaration in (*self._unknowns, *self._quantities)]
        return [*varying, *self.parameters, *self.definitions]

    def definition_nodes(self) -> tuple[Node, ...]:
        """Each definition applied to its own arguments, as a report shows it."""
        nodes = []
        for defined, definition in self.definitions.items():
            arguments = map(name, definition.arguments)
            nodes.append(Node("defined", (definition.body, *arguments), defined))
        return tuple(nodes)

    def _read(self, text: str, group: str, key: str, arguments: Sequence[str] = ()) -> Node:
        names = [*self.parameters, *arguments]
        # An argument hides a parameter of the same name.
        constants = {parameter: value for parameter, value in self._values.items() if parameter not in arguments}
        with invalid_at(group, key):
            node = parse(text, names, variables=self.variables, time=self._time, definitions=self.definitions)
            check_constants([node], constants)
        return node

    def _define(self, key: str, text: str) -> None:
        defined, *arguments = _signature(key)
        body = self._read(text, "definitions", key, arguments)
        used = [variable for variable in (self._time, *self.variables) if variable in body.names()]
        self.definitions[defined] = Definition(tuple(arguments or used), body, declared_as_function=bool(arguments))

    def _check(self, equation: Equation, key: str | int) -> None:
        with invalid_at("equations", key):
            check_constants([equation.left, equation.right], self._values)
        # A definition that is used without arguments leaves its own in the equation.
        used = {split_derivative(text)[0] for text in equation.names()}
        unbound = used - {self._time, *self.variables, *self.parameters}
        if unbound:
            raise Invalid(f"{min(unbound)} has no value here.", "Give the definition its arguments.", "equations", key)


def _signature(key: str) -> list[str]:
    """H, x and y for the key H(x, y)."""
    return re.findall(r"[^(), ]+", key) or [key]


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
