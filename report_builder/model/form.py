"""What the form of a model's equations says, before anything is solved.

Each finding is an identity in exact arithmetic. False and "other" mean only that it was not established.
"""

import math
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from report_builder.core import limits
from report_builder.core.records import Record
from report_builder.model.expressions.quotients import Monomial, NoQuotient, Polynomial, Quotient, quotient
from report_builder.model.expressions.tree import ZERO, Node, name
from report_builder.model.system import Model


class Growth(Record):
    """The law of one variable while all the others are zero: x' = rate x, or x' = rate x (1 - x/capacity)."""

    law: Literal["grows", "decays", "constant", "logistic", "other"]
    rate: float | None = None
    capacity: float | None = None

    @property
    def known(self) -> bool:
        return self.law != "other"

    @property
    def twofold_time(self) -> float | None:
        """The time in which a population that is too small for crowding doubles or halves."""
        return math.log(2) / abs(self.rate) if self.rate else None


def growth_alone(model: Model, variable: str) -> Growth:
    try:
        terms = _rate(model, variable, present=(variable,)).polynomial
    except NoQuotient:
        terms = None
    linear, square = _monomial(**{variable: 1}), _monomial(**{variable: 2})
    if terms is None or not set(terms) <= {linear, square} or not _fit_floats(terms):
        return Growth(law="other")
    rate = terms.get(linear, Fraction(0))
    crowding = -terms.get(square, Fraction(0))
    if rate > 0 and crowding > 0:
        return Growth(law="logistic", rate=float(rate), capacity=float(rate) / float(crowding))
    if crowding:
        return Growth(law="other")
    if not rate:
        return Growth(law="constant", rate=0)
    return Growth(law="grows" if rate > 0 else "decays", rate=float(rate))


def eats(model: Model, predator: str, prey: str) -> bool:
    """Whether all that the two do to each other is proportional to their product, and only the predator gains."""
    return _encounter_effect(model, predator, prey) > 0 and _encounter_effect(model, prey, predator) < 0


def has_rate(model: Model, variable: str, formula: Node) -> bool:
    """Whether the rate equals `formula` whatever the parameters are."""
    return variable in model.variables and are_equal(model.rates[model.variables.index(variable)], formula)


@lru_cache(maxsize=256)
def are_equal(first: Node, second: Node) -> bool:
    try:
        return not (quotient(first, {}) - quotient(second, {})).top
    except NoQuotient:
        return False


def is_positive(model: Model, term: Node) -> bool:
    """Whether `term` is positive wherever the variables are, as its coefficients all have one sign."""
    try:
        found = quotient(term, dict(model.parameters))
    except NoQuotient:
        return False
    terms = [*found.top.items(), *found.bottom.items()]
    factors = {factor for monomial, _ in terms for factor, _ in monomial}
    signs = {coefficient > 0 for _, coefficient in terms}
    return bool(found.top) and len(signs) == 1 and factors <= set(map(name, model.variables))


def share_rate(model: Model, other: Model, variable: str) -> bool:
    """Whether, at their values, both give `variable` one rate while the variables that `other` lacks are zero."""
    try:
        return not (_rate(model, variable, other.variables) - _rate(other, variable, other.variables)).top
    except NoQuotient:
        return False


def _rate(model: Model, variable: str, present: tuple[str, ...]) -> Quotient:
    """The rate in numbers, with every variable that is not `present` at zero."""
    if variable not in model.variables:
        raise NoQuotient
    absent = {other: ZERO for other in model.variables if other not in present}
    return quotient(model.rates[model.variables.index(variable)], dict(model.parameters) | absent)


def _encounter_effect(model: Model, variable: str, other: str) -> Fraction:
    """c, if all that the other variables add to the rate of `variable` is c times its product with `other`; else 0."""
    try:
        added = (_rate(model, variable, model.variables) - _rate(model, variable, (variable,))).polynomial
    except NoQuotient:
        return Fraction(0)
    encounters = _monomial(**{variable: 1, other: 1})
    return added[encounters] if added and set(added) == {encounters} else Fraction(0)


def _monomial(**powers: int) -> Monomial:
    return frozenset((name(variable), power) for variable, power in powers.items())


def _fit_floats(terms: Polynomial) -> bool:
    return all(1 / limits.MAGNITUDE < abs(coefficient) < limits.MAGNITUDE for coefficient in terms.values())
