"""The rate of a function of the state, by differences along the field and with no algebra."""

import math
import random
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from report_builder.core.records import State
from report_builder.evidence.probe import probe_of
from report_builder.mathematics import precise
from report_builder.mathematics.precise import Real
from report_builder.mathematics.quantities.findings import Witness
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# The relative step of a central difference, whose error is then 80 digits down.
_STEP = 1e-40
# A sum of such differences is zero if it is below this share of its terms, or of the quantity that was differenced.
_CANCELLED = 1e-50
# A formula that rises and bends by more than this share over a step, as exp(exp(x)) can, is too steep to difference.
_STEEPEST = 1e-26
# A printed formula may hold a double.
_AGREEMENT = 1e-11
# The sizes of the points of each batch lie within this many powers of ten of 1.
_DECADES = (0.5, 1, 2, 4)
_POINTS_IN_A_BATCH = 20
# Each parameter grows by a different share, from this up to twice this.
_PARAMETER_NUDGE = 0.013


class Change(NamedTuple):
    """A rate, the summed size of the terms that make it, and the error that differencing may have left in it."""

    value: Real
    size: Real
    error: Real

    @property
    def sign(self) -> int:
        return precise.sign(self.value) if abs(self.value) > self.error else 0

    def is_near(self, claimed: Real) -> bool:
        return bool(abs(self.value - claimed) <= _AGREEMENT * self.size + self.error)


class Formula:
    """A tree in a model's names, as a function of a point that holds the state and the time."""

    def __init__(self, model: Model, tree: Node) -> None:
        self._model = model
        self._probe = probe_of([tree], model)

    def __call__(self, point: dict[str, Real]) -> Real:
        return self._probe([point[name] for name in self._model.variables], time=point[self._model.time])[0]


class Along:
    """How one formula changes along a model's solutions."""

    def __init__(self, model: Model, formula: Node) -> None:
        self.model = model = model.without_impulses()
        self._formula = Formula(model, formula)
        self._used = set(formula.names())
        self._field = probe_of(model.rates, model)

    def change(self, point: State) -> Change | None:
        """None where the formula or the equations have no value."""
        model = self.model
        rates = self._field([point[name] for name in model.variables], time=point[model.time])
        height = self._formula(point)
        speeds = dict(zip(model.variables, rates, strict=True)) | {model.time: 1}
        used = {name: speed for name, speed in speeds.items() if name in self._used}
        terms = [self._slope(point, name) * speed for name, speed in used.items()]
        if not all(map(precise.mp.isfinite, [height, *rates, *terms])):
            return None
        size = sum(map(abs, terms))
        rounding = sum(abs(height * speed / (point[name] or 1)) for name, speed in used.items())
        return Change(sum(terms), size, _CANCELLED * (size + rounding))

    def _slope(self, point: State, name: str) -> Real:
        middle = precise.mp.mpf(point[name])
        step = _STEP * (abs(middle) or 1)
        behind, here, ahead = (self._formula(point | {name: middle + move}) for move in (-step, 0, step))
        rise, bend = ahead - behind, ahead + behind - 2 * here
        is_too_steep = abs(rise) > _STEEPEST * abs(here) and abs(bend) > _STEEPEST * abs(rise) > 0
        return precise.mp.nan if is_too_steep else rise / (2 * step)

    def changes(self) -> Iterator[tuple[State, Change]]:
        for point in scattered_points(self.model):
            if change := self.change(point):
                yield point, change

    def signs(self) -> set[int]:
        return {change.sign for _, change in self.changes()} - {0}

    def is_constant(self) -> bool:
        """As nearly as printed formulas agree."""
        return all(change.is_near(0) for _, change in self.changes())

    def has_rates(self, claims: Iterable[Node]) -> bool:
        formulas = [Formula(self.model, claim) for claim in claims]
        return all(change.is_near(formula(point)) for point, change in self.changes() for formula in formulas)

    def bears_out(self, witness: Witness) -> bool:
        """Whatever the variables that the witness leaves out."""
        if self.model.populations and min(witness.at.values(), default=0) < 0:
            return False
        changes = (self.change(point | witness.at) for point in scattered_points(self.model)[::4])
        return all(change.is_near(witness.rate) for change in changes if change)


def scattered_points(model: Model) -> list[State]:
    """States of many sizes, each with a time after zero. Those of populations are positive, as is half of the rest."""
    chance = random.Random(1)
    points = []
    for decades in _DECADES:
        for index in range(_POINTS_IN_A_BATCH):
            signs = (1,) if model.populations or index % 2 else (1, -1)
            state = {name: chance.choice(signs) * 10 ** chance.uniform(-decades, decades) for name in model.variables}
            points.append(state | {model.time: 10 ** chance.uniform(-decades, decades)})
    return points


def with_other_values(model: Model) -> Model:
    """Parameters of the same signs, between which no relation holds: a test of what is claimed in symbols."""
    chance = random.Random(2)
    return model.with_values(
        {name: x * (1 + _PARAMETER_NUDGE * (1 + chance.random())) for name, x in model.values.items()}
    )


def are_same(model: Model, first: Node, second: Node) -> bool:
    one, other = Formula(model, first), Formula(model, second)
    pairs = ((one(point), other(point)) for point in scattered_points(model))
    return all(abs(a - b) <= _AGREEMENT * max(abs(a), abs(b)) for a, b in pairs if math.isfinite(a))
