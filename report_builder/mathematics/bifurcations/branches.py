"""The branches of a bifurcation diagram, followed by Newton's method between the critical values."""

from itertools import groupby, pairwise

import numpy as np

from report_builder.core.records import Interval, Region
from report_builder.mathematics.bifurcations.findings import Branch
from report_builder.mathematics.field import Array, on_arrays
from report_builder.mathematics.stability.equilibria import find_equilibria
from report_builder.mathematics.symbolic.algebra import Algebra
from report_builder.model.system import Model

_SAMPLES = 61


def trace_branches(model: Model, parameter: str, interval: Interval, region: Region, cuts: list[float]) -> list[Branch]:
    system = Algebra(model, symbolic=False, free=parameter)
    size = len(model.variables)
    nodes = [*model.rates, *(system.tidy(entry) for row in system.jacobian for entry in row)]
    evaluate = on_arrays(nodes, [parameter, *model.variables], model.values)
    low, high = np.array([region.get(variable, (-np.inf, np.inf)) for variable in model.variables]).T

    def correct(value: float, state: Array) -> tuple[Array, bool | None] | None:
        for _ in range(30):
            found = evaluate(value, *state)
            matrix = found[size:].reshape(size, size)
            try:
                step = np.linalg.solve(matrix, found[:size])
                state = state - step
                if np.abs(step).max() <= 1e-9 * np.abs(state).max() + 1e-14:
                    roots = np.linalg.eigvals(matrix)
                    top = roots.real.max()
                    return state, None if abs(top) <= 1e-9 * np.abs(roots).max() else bool(top < 0)
            except np.linalg.LinAlgError:
                break
        return None

    def follow(values: Array, seed: int, state: Array) -> dict[int, tuple[Array, bool | None]]:
        path: dict[int, tuple[Array, bool | None]] = {}
        for direction, end in ((1, len(values)), (-1, -1)):
            for index in range(seed, end, direction):
                last, earlier, oldest = (path.get(index - back * direction) for back in (1, 2, 3))
                guess = state if index == seed or not last else last[0]
                if index != seed and last and earlier and oldest:
                    guess = 3 * (last[0] - earlier[0]) + oldest[0]
                found = correct(values[index], guess)
                if not found or (found[0] < low - 1e-9).any() or (found[0] > high + 1e-9).any():
                    break
                # A correction far larger than the last move has jumped to another branch.
                move = np.abs(last[0] - earlier[0]).max() if last and earlier else np.inf
                if np.abs(found[0] - guess).max() > 3 * move + 1e-7 * np.abs(guess).max() + 1e-12:
                    break
                path[index] = found
        return path

    branches = []
    for first, last in pairwise(sorted({*interval, *cuts})):
        # Crowded at the ends, where a branch turns like a square root.
        values = first + (last - first) * (1 - np.cos(np.linspace(0.01, np.pi - 0.01, _SAMPLES))) / 2
        paths: list[dict[int, tuple[Array, bool | None]]] = []
        for seed in (_SAMPLES // 2, 9, _SAMPLES - 10):
            values[seed] = float(f"{values[seed]:.9g}")
            for point in find_equilibria(model.with_values({parameter: values[seed]}), region).points:
                if not any(seed in path and np.allclose(path[seed][0], point.values, 1e-6, 1e-12) for path in paths):
                    paths.append(follow(values, seed, np.array(point.values)))
        for path in paths:
            for stable, group in groupby(sorted(path.items()), key=lambda item: item[1][1]):
                indices = [index for index, _ in group]
                states = np.array([path[index][0] for index in indices]).T
                branches.append(Branch(stable=stable, values=values[indices].tolist(), states=states.tolist()))
    return branches
