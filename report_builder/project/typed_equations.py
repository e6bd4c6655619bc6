"""The forms that `equations` may take: whole equations, or each variable with its rate."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import NamedTuple

from report_builder.core import limits
from report_builder.core.errors import InputError
from report_builder.model.equation_parser import FaultyEquation, differentiated_names, numbered_equations, with_primes
from report_builder.model.equations import Equation, Notation
from report_builder.model.expressions.names import PRIME, derivative_name, plain_primes, split_derivative
from report_builder.model.expressions.parser import Definition, parse
from report_builder.model.expressions.tree import name
from report_builder.model.raised_orders import with_orders_of
from report_builder.model.statements import statements
from report_builder.project.equation_keys import plain_key, subject_of
from report_builder.project.fields import Invalid, invalid_at
from report_builder.project.schema import TypedEquations

_GROUP = "equations"
_CONDITION = re.compile(r"\w+'*\((?:[-\d./* ]|pi|π)+\)\s*=")

# A key of the mapping, or a position in the list.
Key = str | int


class Unknown(NamedTuple):
    name: str
    order: int
    key: Key


class _Form:
    """The unknowns are known first, because the definitions that the equations use are written in them."""

    unknowns: list[Unknown]

    @property
    def variables(self) -> list[str]:
        return [derivative_name(unknown.name, order) for unknown in self.unknowns for order in range(unknown.order)]


class _Rates(_Form):
    def __init__(self, rates: dict[str, str], time: str) -> None:
        self._rates = rates
        self._time = time
        self._notations: dict[Key, Notation] = {}
        self.unknowns = [self._unknown(key) for key in rates]

    def _unknown(self, key: str) -> Unknown:
        if "=" in key:
            raise Invalid(f"'{key}' is an equation, not a variable.", "Put whole equations in a list.", _GROUP, key)
        text = plain_key(key).removesuffix(f"({self._time})")
        self._notations[key] = "primes"
        # A plain name keeps its spelling, subscripts included.
        if not text.rstrip(PRIME).isidentifier():
            with invalid_at(_GROUP, key):
                text, self._notations[key] = with_primes(with_orders_of(text, [subject_of(key)]), self._time)
        unknown, order = split_derivative(text.strip())
        if order > limits.VARIABLES:
            raise Invalid(f"The order is past the limit of {limits.VARIABLES}.", "Lower it.", _GROUP, key)
        return Unknown(unknown, max(order, 1), key)

    def read(self, parameters: list[str], definitions: Mapping[str, Definition]) -> list[tuple[Key, Equation]]:
        is_first_order = all(unknown.order == 1 for unknown in self.unknowns)
        keyed = []
        for (unknown, order, key), text in zip(self.unknowns, self._rates.values(), strict=True):
            with invalid_at(_GROUP, key):
                spelt = text if is_first_order else with_primes(text, self._time)[0]
                rate = parse(spelt, parameters, variables=self.variables, time=self._time, definitions=definitions)
            notation = "leibniz" if is_first_order else self._notations[key]
            keyed.append((key, Equation(name(derivative_name(unknown, order)), rate, notation)))
        return keyed


class _WholeEquations(_Form):
    def __init__(self, entries: list[str], declared: list[str], time: str) -> None:
        self._time = time
        keyed = [(key, text) for key, entry in enumerate(entries) for text in statements(entry)]
        self._keys = [key for key, _ in keyed]
        self._texts = [text for _, text in keyed]
        for key, text in keyed:
            if _CONDITION.match(plain_primes(text)):
                raise Invalid(f"'{text}' is a condition.", "Move it to the task's conditions.", _GROUP, key)
        with self._located():
            orders = dict(map(split_derivative, differentiated_names(self._texts, declared, time)))
        self.unknowns = [Unknown(unknown, order, 0) for unknown, order in orders.items()]

    def read(self, parameters: list[str], definitions: Mapping[str, Definition]) -> list[tuple[Key, Equation]]:
        with self._located():
            numbered = numbered_equations(self._texts, parameters, self._time, definitions)
        return [(self._keys[index], equation) for index, equation in numbered]

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except FaultyEquation as error:
            raise Invalid(error.cause, error.remedy, _GROUP, self._keys[error.index]) from None
        except InputError as error:
            raise Invalid(error.cause, error.remedy, _GROUP) from None


def typed_equations(typed: TypedEquations, declared: list[str], time: str) -> _Rates | _WholeEquations:
    """`declared` are the names of the parameters and definitions."""
    if isinstance(typed, dict):
        return _Rates(typed, time)
    return _WholeEquations(typed, declared, time)
