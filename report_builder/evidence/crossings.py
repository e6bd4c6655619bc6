"""A numerical search for crossings of nullclines that a derivation in symbols has missed."""

import random
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import root

from report_builder.mathematics.derivations.factoring_findings import Choice, Factoring, SymbolicPoint
from report_builder.mathematics.field import Array, Field
from report_builder.model.expressions.evaluate import evaluate
from report_builder.model.expressions.tree import Node
from report_builder.model.system import Model

# The derivation holds for general values, so it is tried at random ones, among which there is no coincidence:
# such multiples of the model's own, kept to sizes at which doubles serve, and then twice with these sizes.
_NEAR = (0.97, 1.03)
_MODERATE = (1e-3, 1e3)
_SIZES = (0.3, 2.5)
_OTHER_TRIALS = 2
# Starts lie within each of these distances of the origin, so many times.
_REACHES = (1.0, 4.0, 20.0)
_STARTS_PER_REACH = 3
_POWELL_TOLERANCE = 1e-12
# At a simple crossing Newton's next step is below the first of these, and no direction is flatter than the second.
_SETTLED = 1e-9
_FLATTEST = 1e-4
_DIFFERENCE_STEP = 1e-6
# A share of the point's size, with room for the digits that a formula loses in doubles.
_SAME_POINT = 1e-5


def misses_a_crossing(model: Model, factoring: Factoring) -> bool:
    """Whether branches that are said to be solved, or not to meet, cross at a point that is not listed for them."""
    barren = factoring.disjoint + factoring.excluded
    listed: dict[tuple[int, ...], list[SymbolicPoint]] = {tuple(choice): [] for choice in barren}
    for point in factoring.points + factoring.repeating:
        for choice in point.choices:
            listed.setdefault(tuple(choice), []).append(point)

    generator = random.Random(0)
    for trial in _trials(model, generator):
        for branches, points in listed.items():
            for state in _search(trial, factoring, list(branches), generator):
                is_listed = any(_lies_at(point, state, trial) for point in points)
                if not is_listed and _is_well_defined(trial, state):
                    return True
    return False


def _trials(model: Model, generator: random.Random) -> Iterator[Model]:
    """The model near its own values, and then at others of the same signs."""
    near = {}
    for name, value in model.values.items():
        near[name] = float(np.sign(value) * np.clip(abs(value), *_MODERATE)) * generator.uniform(*_NEAR)
    yield model.with_values(near)
    for _ in range(_OTHER_TRIALS if model.parameters else 0):
        others = {name: float(np.sign(value)) * generator.uniform(*_SIZES) for name, value in model.values.items()}
        yield model.with_values(others)


def _search(model: Model, factoring: Factoring, choice: Choice, generator: random.Random) -> list[Array]:
    """The simple common zeros of the chosen factors that Powell's method reaches."""
    factors = Field(replace(model, rates=tuple(factoring.nullclines[index].factor for index in choice)))
    found = []
    with np.errstate(all="ignore"):
        for reach in _REACHES * _STARTS_PER_REACH:
            start = [generator.uniform(-reach, reach) for _ in choice]
            state = root(lambda point: factors(0, point), start, tol=_POWELL_TOLERANCE).x
            if _is_simple_zero(factors, state):
                found.append(state)
    return found


def _is_simple_zero(factors: Field, state: Array) -> bool:
    residual = np.asarray(factors(0, state))
    nudges = _DIFFERENCE_STEP * np.eye(len(state))
    slopes = np.array([np.asarray(factors(0, state + nudge)) - residual for nudge in nudges]).T / _DIFFERENCE_STEP
    if not np.isfinite(slopes).all() or np.linalg.svd(slopes, compute_uv=False).min() < _FLATTEST:
        return False
    # Beside a pole the step is tiny too, but the residual is not.
    return bool(np.abs([*residual, *np.linalg.solve(slopes, residual)]).max() < _SETTLED)


def _is_well_defined(model: Model, state: Array) -> bool:
    """Whether the rates are defined all round `state`, which is known too roughly to be put into them itself."""
    values = model.values | model.state(state.tolist())
    nodes = [node for rate in model.rates for node in rate.expanded().walk()]
    if any(abs(evaluate(node.args[1], values)) < _SAME_POINT for node in nodes if node.op == "div"):
        return False
    rates = Field(model)
    nudges = _SAME_POINT * np.eye(len(state))
    with np.errstate(all="ignore"):
        return all(np.isfinite(rates(0, state + nudge)).all() for nudge in (*nudges, *-nudges))


def _lies_at(point: SymbolicPoint, state: Array, model: Model) -> bool:
    def vector(nodes: list[Node]) -> Array:
        return np.array([evaluate(node, model.values) for node in nodes])

    offset = state - vector(point.coordinates)
    if point.period:
        period = vector(point.period)
        offset -= np.round(offset @ period / (period @ period)) * period
    return bool(np.abs(offset).max() <= _SAME_POINT * (1 + np.abs(state).max()))
